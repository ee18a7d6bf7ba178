using System.Text;
using System.Text.Json;
using Plotly.NET;

namespace Spillover.Display;

/// <summary>A figure in the forms that notebooks and the book take.</summary>
/// <param name="figure">Gives the static image, the caption and the data.</param>
/// <param name="chart">The interactive form, if it is not the figure's own.</param>
internal sealed class FigureOutput(Figure figure, GenericChart? chart = null)
{
    public const string PngType = "image/png";
    public const string DataType = "application/vnd.spillover.figure+json";

    private readonly Scene scene = new(figure);
    private string? png;

    /// <summary>The static image, in base 64.</summary>
    public string Png => png ??= Convert.ToBase64String(PngRenderer.Render(scene));

    private bool HasSlider => !figure.Content.Steps.IsEmpty;

    private string Interaction => HasSlider ? "The slider" : "The interactive chart";

    private string Still => HasSlider
        ? $"A still image, at {figure.Content.SliderLabel} = {figure.Content.Steps[figure.Content.Shown]}."
        : "A still image.";

    /// <summary>
    /// An image shows in every viewer, trusted or not. The script swaps it for the interactive chart where it can.
    /// </summary>
    public string ToHtml(bool withScript)
    {
        var image = $"<img src=\"data:image/png;base64,{Png}\" alt=\"{Html.Escape(figure.Alt)}\" "
            + $"width=\"{scene.Width}\" style=\"max-width:100%\">";

        // A label's Markdown is HTML too, and keeps MathJax from reading its dollar signs.
        var caption = figure.Caption.Length == 0
            ? ""
            : $"<figcaption>{Markup.Label(figure.Caption).Markdown}</figcaption>";
        if (!withScript)
        {
            return $"<figure>{image}{caption}</figure>";
        }

        var id = $"figure-{Guid.NewGuid():N}";
        var needs = $"{Interaction} needs a trusted notebook, with {PlotlyScript.Address} beside it.";
        var note = Markup.Label($"{Still} {needs}").Markdown;
        return $"""
            <figure style="margin:0"><div id="{id}" style="max-width:{scene.Width}px">{image}
            <div style="{Markup.AsideStyle}">{note}</div></div>{caption}</figure>
            {PlotlyScript.Upgrade(id, PlotlyJson())}
            """;
    }

    public string ToPlain() => $"Figure: {figure.Alt} {LabelText.Plain(figure.Caption)}".TrimEnd();

    public string ToJson()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteString("name", figure.Name);
            json.WriteString("caption", figure.Caption);
            json.WriteString("stillNote", $"{Still} {Interaction} appears when the cell is run.");
            json.WriteString("alt", figure.Alt);
            json.WriteNumber("width", scene.Width);
            json.WriteNumber("height", scene.Height);
            json.WritePropertyName("plotly");
            json.WriteRawValue(PlotlyJson(), skipInputValidation: true);

            // As text, the ends of a map's many lines would be escaped and unescaped at every stage.
            json.WriteBase64String("csv", Encoding.UTF8.GetBytes(figure.ToCsv()));
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    private string PlotlyJson() => GenericChart.toFigureJson(chart ?? PlotlyRenderer.Render(scene));
}
