using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Cli;

/// <summary>What a cell is for, as nbgrader's metadata says.</summary>
/// <param name="Id">The grade_id, or null.</param>
/// <param name="IsAnswer">The student fills it in.</param>
/// <param name="IsGraded">It carries points.</param>
/// <param name="IsLocked">The student is not to change it.</param>
/// <param name="IsCheck">It earns its points by running without error. Other graded cells are marked by the lecturer.</param>
/// <param name="Points">NaN if they are missing or not a number.</param>
internal sealed record CellRole(string? Id, bool IsAnswer, bool IsGraded, bool IsLocked, bool IsCheck, double Points)
{
    public static CellRole Of(Cell cell)
    {
        var nbgrader = (cell.Node["metadata"] as JsonObject)?["nbgrader"] as JsonObject ?? [];
        bool Flag(string name) => nbgrader[name]?.GetValueKind() == JsonValueKind.True;
        var (answer, graded) = (Flag("solution"), Flag("grade") || Flag("task"));
        return new(
            nbgrader["grade_id"].AsText(),
            answer,
            graded,
            !answer && (graded || Flag("locked")),
            cell.IsCode && Flag("grade") && !answer,
            nbgrader["points"] is JsonValue points && points.TryGetValue(out double number) ? number : double.NaN);
    }
}
