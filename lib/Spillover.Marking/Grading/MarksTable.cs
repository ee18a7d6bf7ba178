namespace Spillover.Marking;

/// <summary>The marks of a class, as tables for the lecturer and for the learning platform.</summary>
internal sealed class MarksTable(Assignment assignment, Roster? roster, List<MarkSheet> sheets)
{
    /// <summary>Where each feedback page goes, below the output folder: a name that is safe on any system.</summary>
    public Dictionary<MarkSheet, string> Pages { get; } = NamePages(sheets);

    /// <summary>
    /// A row for each student, and a column for each graded cell, which is empty if a person is to mark it.
    /// </summary>
    public string Csv()
    {
        string[] ours =
        [
            "total", "possible", .. assignment.Graded.Select(place => assignment.Roles[place].Id!),
            "status", "seed", "file", "feedback", "notes",
        ];
        HashSet<string> taken = ["student", "", .. ours];
        string Own(string heading) =>
            (taken.Contains(heading) ? $"roster {heading}".Trim() : heading).UniqueAmong(taken);
        var theirs = (roster?.Columns ?? []).Select(Own).ToList();
        return Text(["student", .. theirs, .. ours], sheets.Select(sheet => (object?[])
        [
            sheet.Entry.Student.Id,
            .. theirs.Select((_, column) => sheet.Entry.Student.Fields.ElementAtOrDefault(column)),
            sheet.Total, assignment.Possible, .. assignment.Graded.Select(place => (object?)sheet.PointsAt(place)),
            sheet.Status, sheet.Seed, sheet.Entry.File?.Path, Pages.GetValueOrDefault(sheet), Notes(sheet),
        ]));
    }

    /// <summary>
    /// The class list's columns that say who a student is, and one of totals, for those whose status is "marked".
    /// Canvas would make an assignment of any other column.
    /// </summary>
    public string Import()
    {
        var columns = roster!.Columns;
        var width = 1 + Array.FindLastIndex(columns,
            heading => RosterColumns.IsKnown(heading) || heading == roster.IdColumn || heading == "Section");
        var rows = sheets.Where(sheet => sheet.Status == MarkSheet.Marked && sheet.Entry.Student.Fields.Length > 0)
            .Select(sheet => (object?[])[.. sheet.Entry.Student.Fields[..width], sheet.Total]);
        return Text([.. columns[..width], assignment.Master.Name], rows);
    }

    public string Summary()
    {
        var rows = sheets.Select(sheet => (object?[])
            [OneLine(sheet.Entry.Student.ToString()), sheet.Total, assignment.Possible, sheet.Status, Notes(sheet)]);
        var counts = sheets.CountBy(sheet => sheet.Status).Select(count => $"{count.Value} {count.Key}");
        var table = TextTable.Format(["student", "total", "of", "status", "notes"], rows);
        return $"{table}\nIn all: {string.Join(", ", counts)}.\n";
    }

    private static Dictionary<MarkSheet, string> NamePages(List<MarkSheet> sheets)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return sheets.Where(sheet => sheet.Entry.File is not null)
            .ToDictionary(sheet => sheet, sheet => $"feedback/{Folding.PageName(sheet.Entry.Student.Id, taken)}.html");
    }

    private static string Text(object?[] header, IEnumerable<object?[]> rows)
    {
        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        foreach (var row in rows.Prepend(header))
        {
            csv.WriteRow(row);
        }

        return text.ToString();
    }

    // A control character from a file could move the cursor of the lecturer's terminal.
    private static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    // Adds the signs of copying, which are for the lecturer to weigh and so stay out of the feedback.
    private string Notes(MarkSheet sheet)
    {
        List<string?> notes = [.. sheet.Doubts, .. sheet.Notes, .. sheet.Entry.Remarks];
        if (sheet.Submission is { } submission)
        {
            notes.Add(SeedSuspicion(sheet));
            notes.Add(Listed("The code is the master's, word for word", submission.Verbatim()));
            var byHand = assignment.Roles.Where(role => role.IsByHand)
                .Select(role => $"{role.Id} (up to {role.Points})");
            notes.Add(Listed("To be marked by hand", [.. byHand]));
        }

        return OneLine(string.Join(" ", notes.OfType<string>()));

        static string? Listed(string words, List<string> items) =>
            items.Count == 0 ? null : $"{words}: {string.Join(", ", items)}.";
    }

    private string? SeedSuspicion(MarkSheet sheet)
    {
        var read = sheets.FindAll(other => other.Submission is not null);
        if (read.TrueForAll(other => other.Seed == sheet.Seed))
        {
            return null;
        }

        if (sheet.Seed.Length == 0)
        {
            return "It has no seed, though others do.";
        }

        var twin = read.Find(other => other != sheet && other.Seed == sheet.Seed);
        return twin is null ? null : $"It has the same seed as {twin.Entry.Student}.";
    }
}
