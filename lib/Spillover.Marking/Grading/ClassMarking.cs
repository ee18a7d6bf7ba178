using System.Collections.Concurrent;

namespace Spillover.Marking;

/// <summary>Marks a class, several students at once, and reports its progress.</summary>
internal sealed class ClassMarking(Assignment assignment, MarkingPool pool, RunContext context)
{
    /// <summary>The assignment with the exercises that most of the copies set.</summary>
    public static Assignment WhatWasSet(Notebook master, List<SubmissionFile> files, TextWriter remarks)
    {
        // Reading a master rewrites the paths in its cells, so each reading gets its own.
        Assignment With(string? selection) => new(master.Copy(master.Path), selection);
        var whole = With(null);
        var ids = whole.Roles.Select(role => role.Id).ToHashSet();
        var commonest = files
            .Select(file => file.Notebook is null ? null : StudentCopy.RecordedSelection(file.Notebook))
            .OfType<string>().Where(selection => selection == "" || selection.Split(',').All(ids.Contains))
            .CountBy(selection => selection).OrderByDescending(count => count.Value).FirstOrDefault().Key;
        if (string.IsNullOrEmpty(commonest))
        {
            return whole;
        }

        var set = With(commonest);
        var numbers = string.Join(", ", set.Questions.Select(question => question.Number));
        remarks.WriteLine($"Marking the exercises that the copies set: {numbers}.");
        return set;
    }

    /// <param name="entries">The rows of the marks.</param>
    /// <param name="threads">How many at once, or null for as many as cores and memory allow.</param>
    public List<MarkSheet> Mark(List<Entry> entries, int? threads)
    {
        var room = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / pool.Limits.Bytes - 1;
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? (int)Math.Clamp(room, 1, Environment.ProcessorCount),
            CancellationToken = context.Cancellation,
        };
        var sheets = MarkEach(entries, options, wholeLecture: false);
        if (!sheets.Exists(sheet => sheet.LostMarks) || !NeedsWholeLecture())
        {
            return sheets;
        }

        context.Error.WriteLine("The exercises rely on more of the lecture than they name, so all of it is run.");
        return MarkEach(entries, options, wholeLecture: true);
    }

    // What the exercises use is read from names. The master's own solutions show whether that missed something.
    private bool NeedsWholeLecture()
    {
        var own = new Submission(assignment, assignment.Master);
        if (own.Steps().SequenceEqual(own.Steps(wholeLecture: true)))
        {
            return false;
        }

        var file =
            new SubmissionFile("", SubmissionName.Parse("master", ""), "", default) { Notebook = assignment.Master };
        double? Score(bool wholeLecture) => new MarkSheet(assignment, new(Student.Called(""), file, null))
            .Mark(pool, wholeLecture, context.Cancellation).Total;
        var score = Score(wholeLecture: false);
        return score < assignment.Possible && score < Score(wholeLecture: true);
    }

    private List<MarkSheet> MarkEach(List<Entry> entries, ParallelOptions options, bool wholeLecture)
    {
        var sheets = entries.ConvertAll(entry => new MarkSheet(assignment, entry));
        var handedIn = sheets.FindAll(sheet => sheet.Entry.File is not null);
        var done = 0;
        Report(done, handedIn.Count);
        Parallel.ForEach(Partitioner.Create(handedIn, EnumerablePartitionerOptions.NoBuffering), options, sheet =>
        {
            sheet.Mark(pool, wholeLecture, context.Cancellation);
            lock (handedIn)
            {
                Report(++done, handedIn.Count);
            }
        });
        context.Status("");
        return sheets;
    }

    private void Report(int done, int count)
    {
        var line = $"Marked {done} of {count}";
        context.Status(line);
        if (!context.ErrorIsTerminal)
        {
            context.Error.WriteLine(line);
        }
    }
}
