using System.Text.Json.Nodes;
using Spillover.Hosting;

namespace Spillover.Notebooks;

/// <summary>An output of a code cell: printed text, an error, or a value in one or more MIME types.</summary>
internal sealed record Output(JsonObject Node)
{
    /// <summary>The printed text, the error's message, or the value as plain text.</summary>
    public string? Text => (Node["text"] ?? Node["evalue"]).AsText() ?? this[View.PlainType];

    public bool IsError => Node["output_type"].AsText() == "error";

    /// <summary>The value in a MIME type that is held as text, or null.</summary>
    public string? this[string mimeType] => Node["data"]?[mimeType].AsText();

    public static Output Printed(string stream, string text) => new(new JsonObject
    {
        ["output_type"] = "stream",
        ["name"] = stream,
        ["text"] = NotebookJson.Lines(text.ReplaceLineEndings("\n")),
    });

    public static Output Error(string message) => new(new JsonObject
    {
        ["output_type"] = "error",
        ["ename"] = "Error",
        ["evalue"] = message,
        ["traceback"] = new JsonArray(message),
    });

    public static Output Display(params IEnumerable<(string MimeType, string Value)> values)
    {
        var data = new JsonObject();
        foreach (var (mimeType, value) in values)
        {
            data[mimeType] = mimeType switch
            {
                FigureOutput.PngType => value,
                _ when mimeType.EndsWith("json", StringComparison.Ordinal) => Displayed.ParseOrKeep(value),
                _ => NotebookJson.Lines(value.ReplaceLineEndings("\n")),
            };
        }

        return new(new JsonObject
        {
            ["output_type"] = "display_data",
            ["data"] = data,
            ["metadata"] = new JsonObject(),
        });
    }

    /// <summary>
    /// The value in a JSON MIME type, or null. Jupyter's kernel stores it as a string of JSON, and we as JSON itself.
    /// </summary>
    public JsonNode? Structured(string mimeType) =>
        this[mimeType] is { Length: > 0 } text ? Displayed.ParseOrKeep(text) : Node["data"]?[mimeType];
}
