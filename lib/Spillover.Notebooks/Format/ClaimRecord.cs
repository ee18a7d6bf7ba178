using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Spillover.Notebooks;

/// <summary>The verdict on one claim, as a cell displayed it.</summary>
internal sealed record ClaimRecord(
    string Id, string Verdict, string Evidence, string Detail, bool Ours, string Statement)
{
    public static IReadOnlyList<string> Verdicts { get; } = ["holds", "misprint", "fails", "note"];

    /// <summary>The place in the paper of a misprint or failure.</summary>
    public string? Where { get; init; }

    public string? Found { get; init; }

    public string? Consequence { get; init; }

    public bool Proved { get; init; }

    public string Domain { get; init; } = "";

    /// <summary>Where a statement that holds is not true, a line each; null if nowhere is known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenReading)]
    public string? Exceptions { get; init; }

    /// <summary>What was proved, in SMT-LIB. A saved notebook no longer has it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? Smt { get; init; }

    /// <summary>The id of the first claim with the same error.</summary>
    public string? Repeats { get; init; }

    /// <summary>A misprint's formulas as TeX, with the symbols that differ highlighted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public IReadOnlyList<TexForms> Forms { get; init; } = [];

    /// <summary>The headings of a tally. Our own results are counted apart from the printed claims.</summary>
    public static IReadOnlyList<string> Columns { get; } = [.. Verdicts, "ours"];

    public static IEnumerable<(string Column, int Count)> Tally(IEnumerable<ClaimRecord> claims) =>
        Columns.Select(column => (column, claims.Count(claim => (claim.Ours ? "ours" : claim.Verdict) == column)));

    /// <summary>
    /// Each claim of a notebook once, in order of first appearance, with its last verdict and the cell that gave it.
    /// </summary>
    public static List<(ClaimRecord Claim, Cell Cell)> In(Notebook notebook) =>
    [
        .. notebook.Cells
            .SelectMany(NodesIn, (cell, node) => (Claim: From(node), Cell: cell))
            .GroupBy(shown => shown.Claim.Id, (_, displays) => displays.Last()),
    ];

    /// <summary>The JSON of each claim in a cell's outputs, each of which holds one claim or a list.</summary>
    public static IEnumerable<JsonObject> NodesIn(Cell cell) => cell.Outputs
        .Select(output => output.Structured(ClaimMarkup.MimeType))
        .SelectMany(value => value is JsonArray list ? list.ToArray() : [value]).OfType<JsonObject>();

    private static ClaimRecord From(JsonObject claim) => claim.Deserialize<ClaimRecord>(Json.Options)! with
    {
        Exceptions = claim["exceptions"] is JsonArray { Count: > 0 } lines ? string.Join('\n', lines) : null,
    };

    public sealed record TexForms(string Printed, string Corrected);
}
