using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>A figure as a cell displayed it: its image, its Plotly chart and its data.</summary>
internal sealed class FigureRecord(JsonObject figure, string png)
{
    public string Name => figure["name"].AsText() ?? "";

    public string CaptionHtml => figure["captionHtml"].AsText() ?? "";

    public string Alt => figure["alt"].AsText() ?? "";

    /// <summary>
    /// The size at which to show the image, which has more pixels than this so as to be sharp on dense screens.
    /// </summary>
    public (double Width, double Height) Size => ((double)figure["width"]!, (double)figure["height"]!);

    public JsonNode? Plotly => figure["plotly"];

    public string Csv => figure["csv"].AsText() ?? "";

    public byte[] Png => Convert.FromBase64String(png);

    public static FigureRecord? From(Output output) =>
        output.Structured(FigureOutput.DataType) is JsonObject figure
            && output[FigureOutput.PngType] is { } png ? new(figure, png) : null;

    /// <summary>
    /// Cuts each figure of a notebook down to its image and caption, which show with scripts off and take little room.
    /// </summary>
    public static void KeepOnlyImages(Notebook notebook)
    {
        foreach (var cell in notebook.Cells.Where(cell => cell.IsCode))
        {
            cell.SetOutputs(cell.Outputs.SelectMany(output => From(output)?.AsImage() ?? [output]),
                (int?)cell.Node["execution_count"]);
        }
    }

    private List<Output> AsImage()
    {
        var image = Output.Display((FigureOutput.PngType, png), (View.PlainType, Alt));
        image.Node["metadata"] = new JsonObject
        {
            [FigureOutput.PngType] = new JsonObject { ["width"] = Size.Width, ["alt"] = Alt },
            ["spillover"] = new JsonObject { ["figure"] = Name, ["fingerprint"] = Fingerprint.OfFigure(Plotly) },
        };

        // An older library, in a student's copy, gives the caption only as plain text.
        var caption = Label(figure.ContainsKey("captionLabel") ? "captionLabel" : "caption");
        var words = Markup.Paragraph(Markup.Join(" ", caption, Markup.Aside(Label("stillNote"))));
        var beneath =
            Output.Display((View.MarkdownType, words.Markdown.TrimEnd()), (View.PlainType, words.Plain.TrimEnd()));
        return words.IsEmpty ? [image] : [image, beneath];
    }

    private Markup Label(string name) => Markup.Label(figure[name].AsText() ?? "");
}
