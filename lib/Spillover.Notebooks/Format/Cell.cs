using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>A cell of a notebook: a view of its JSON.</summary>
internal sealed class Cell
{
    private Cell(JsonObject node) => Node = node;

    public JsonObject Node { get; }

    public bool IsCode => Node["cell_type"].AsText() == "code";

    public bool IsMarkdown => Node["cell_type"].AsText() == "markdown";

    public JsonObject Metadata => Node.ObjectAt("metadata");

    /// <summary>For a cell of an exercise: only a student's copy says whether each may be edited.</summary>
    public bool IsFromStudentCopy => Metadata.ContainsKey("editable");

    public string Source
    {
        get => Node["source"].AsText()!;
        set => Node["source"] = NotebookJson.Lines(value);
    }

    public IReadOnlyList<Output> Outputs =>
        [.. (Node["outputs"] as JsonArray ?? []).OfType<JsonObject>().Select(node => new Output(node))];

    /// <summary>The cell in this JSON, or null if it holds none.</summary>
    public static Cell? From(JsonNode? node) =>
        node is JsonObject cell && cell["cell_type"].AsText() is not null && cell["source"].AsText() is not null
            ? new(cell)
            : null;

    /// <summary>A new cell, whose type is "code" or "markdown".</summary>
    public static Cell Of(string type, string source) =>
        new(new JsonObject { ["cell_type"] = type, ["metadata"] = new JsonObject() }) { Source = source };

    public bool HasTag(string tag) => (Metadata["tags"] as JsonArray ?? []).Any(item => item.AsText() == tag);

    /// <summary>Replaces the outputs of a code cell. No outputs and no count mark it as not run.</summary>
    public void SetOutputs(IEnumerable<Output> outputs, int? executionCount)
    {
        Node["outputs"] = new JsonArray([.. outputs.Select(output => output.Node.DeepClone())]);
        Node["execution_count"] = executionCount;
    }
}
