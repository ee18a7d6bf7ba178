using System.Text.Json.Nodes;

namespace Spillover.Marking;

/// <summary>
/// For the lecturer: each question that a person marks, its mark scheme, and the class's answers. It is a notebook so
/// that formulas are typeset and one student's markup cannot hide the next's. It has no cell that runs.
/// </summary>
internal static class ByHandNotebook
{
    public const string FileName = "by-hand.ipynb";

    public static Notebook Of(Assignment assignment, List<MarkSheet> sheets)
    {
        List<Cell> cells = [Markdown("# To be marked by hand\n\nThis has the mark schemes, and is not for students.")];
        foreach (var place in assignment.Graded.Where(place => assignment.Roles[place].IsByHand))
        {
            cells.Add(Markdown($"## {assignment.TitleAt(place)}: up to {assignment.Roles[place].Points}"));
            var question = assignment.QuestionAt(place).Places.Select(each => assignment.Master.Cells[each]);
            cells.AddRange(question.Where(cell => cell.IsMarkdown)
                .Select(cell => Markdown(Markers.Unmarked(cell.Source).Trim(), cell)));
            foreach (var sheet in sheets.Where(sheet => sheet.Submission is not null))
            {
                var work = sheet.Submission!.WorkFor(place);
                cells.Add(Markdown($"### {Markup.Text(sheet.Entry.Student.ToString()).Markdown}"));
                cells.AddRange(work.Count > 0 ? work.Select(Quoted) : [Markdown("Nothing is written here.")]);
            }
        }

        return Notebook.Of(FileName, cells);
    }

    // Markdown shows lines that are indented by four spaces as code.
    private static Cell Quoted(Cell cell) =>
        cell.IsMarkdown ? Markdown(cell.Source, cell) : Markdown("    " + cell.Source.ReplaceLineEndings("\n    "));

    /// <param name="text">What the cell says.</param>
    /// <param name="original">A cell whose pasted pictures it shows, or null.</param>
    private static Cell Markdown(string text, Cell? original = null)
    {
        var cell = Cell.Of("markdown", text);
        if (original?.Node["attachments"] is JsonObject pictures)
        {
            cell.Node["attachments"] = pictures.DeepClone();
        }

        return cell;
    }
}
