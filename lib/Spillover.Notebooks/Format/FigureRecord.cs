using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>A figure as a cell displayed it: its image, its Plotly chart and its data.</summary>
internal sealed class FigureRecord(JsonObject figure, string png)
{
    public string Name => Text("name");

    public string CaptionHtml => Html.Label(Text("caption"));

    public string Alt => Text("alt");

    /// <summary>
    /// The size at which to show the image, which has more pixels than this so as to be sharp on dense screens.
    /// </summary>
    public (double Width, double Height) Size => ((double)figure["width"]!, (double)figure["height"]!);

    public JsonNode? Plotly => figure["plotly"];

    public byte[] Csv => figure["csv"]!.GetValue<JsonElement>().GetBytesFromBase64();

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

        var caption = Markup.Label(Text("caption"));
        var words = Markup.Paragraph(Markup.Join(" ", caption, Markup.Aside(Markup.Label(Text("stillNote")))));
        var beneath =
            Output.Display((View.MarkdownType, words.Markdown.TrimEnd()), (View.PlainType, words.Plain.TrimEnd()));
        return words.IsEmpty ? [image] : [image, beneath];
    }

    private string Text(string name) => figure[name].AsText() ?? "";
}
