using System.Runtime.CompilerServices;
using Plotly.NET;

namespace Spillover.Display;

/// <summary>A view that shows a value as a figure.</summary>
internal abstract class FigureView<T> : View
    where T : class
{
    // The kernel asks for each MIME type in turn, and the figure should be drawn once.
    private readonly ConditionalWeakTable<T, FigureOutput> outputs = [];

    private string? notebookFolder;

    public sealed override Type Type => typeof(T);

    public sealed override IReadOnlyList<string> MimeTypes => NotebookSetup.InJupyter
        ? [HtmlType, FigureOutput.PngType, PlainType]
        : [HtmlType, FigureOutput.PngType, PlainType, FigureOutput.DataType];

    // A cell may change the working folder later.
    public sealed override void StartNotebook() => notebookFolder = Environment.CurrentDirectory;

    public sealed override string Format(object value, string mimeType)
    {
        if (NotebookSetup.InJupyter && notebookFolder is not null)
        {
            PlotlyScript.WriteBeside(notebookFolder);
        }

        var output = outputs.GetValue((T)value, shown => new(Draw(shown), shown as GenericChart));
        return mimeType switch
        {
            HtmlType => output.ToHtml(withScript: NotebookSetup.InJupyter),
            PlainType => output.ToPlain(),
            FigureOutput.PngType => output.Png,
            _ => output.ToJson(),
        };
    }

    protected abstract Figure Draw(T value);
}
