namespace Spillover.Cli;

/// <summary>The marks of a class, for the lecturer.</summary>
internal static class MarksTable
{
    /// <summary>A row for each student, and a column for each graded cell, which is empty if the lecturer is to mark it.</summary>
    public static string Csv(Assignment assignment, List<MarkSheet> sheets)
    {
        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        var ids = assignment.Graded.Select(place => assignment.Roles[place].Id);
        csv.WriteRow(["student", "total", "possible", .. ids, "status", "seed", "file", "feedback", "notes"]);
        foreach (var sheet in sheets)
        {
            csv.WriteRow(
            [
                sheet.File.Student, sheet.Total, assignment.Possible, .. assignment.Graded.Select(place => (object?)sheet.PointsAt(place)),
                sheet.Status, sheet.Seed, sheet.File.Path, sheet.File.Feedback, Notes(sheet, sheets),
            ]);
        }

        return text.ToString();
    }

    public static string Summary(Assignment assignment, List<MarkSheet> sheets) => TextTable.Format(
        ["student", "total", "of", "status", "notes"],
        sheets.Select(sheet =>
            (object[])[OneLine(sheet.File.Student), sheet.Total, assignment.Possible, sheet.Status, Notes(sheet, sheets)]));

    // Adds the signs of copying, which are for the lecturer to weigh and so stay out of the feedback.
    private static string Notes(MarkSheet sheet, List<MarkSheet> sheets)
    {
        var read = sheets.FindAll(other => other.Submission is not null);
        var twin = read.Find(other => other != sheet && other.Seed == sheet.Seed);
        var suspicion = !read.Contains(sheet) || read.TrueForAll(other => other.Seed == sheet.Seed) ? null
            : sheet.Seed.Length == 0 ? "It has no seed, though others do."
            : twin is not null ? $"It has the same seed as {twin.File.Student}."
            : null;
        var copied = sheet.Submission?.Verbatim() is [_, ..] ids
            ? $"The code is the master's, word for word: {string.Join(", ", ids)}."
            : null;
        return OneLine(string.Join(" ", sheet.Notes.Concat([suspicion, copied]).OfType<string>()));
    }

    // A control character from a file could move the cursor of the lecturer's terminal.
    private static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
