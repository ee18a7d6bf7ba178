namespace Spillover.Cli;

/// <summary>One student's marks, and what happened while they were worked out.</summary>
internal sealed class MarkSheet(Assignment assignment, SubmissionFile file)
{
    /// <summary>How often a submission is run. After a run is stopped, the next leaves out the cell that was to blame.</summary>
    public const int MaxRuns = 3;

    public const string Marked = "marked";

    public SubmissionFile File => file;

    public string Status { get; private set; } = Marked;

    public string Seed { get; private set; } = "";

    public List<string> Notes { get; } = [];

    /// <summary>Null if the file could not be read.</summary>
    public Submission? Submission { get; private set; }

    /// <summary>Each step of the submission with its error, which is null if it ran to its end.</summary>
    public List<(Step Step, string? Error)> Outcomes { get; } = [];

    public double Total => assignment.Graded.Sum(place => PointsAt(place) ?? 0);

    /// <summary>What a graded cell earned, or null if it is for the lecturer to mark.</summary>
    public double? PointsAt(int place) => assignment.Roles[place] is { IsCheck: true } check
        ? Outcomes.Exists(outcome => outcome is ({ Kind: StepKind.Check }, null) && outcome.Step.Place == place) ? check.Points : 0
        : null;

    /// <summary>Reads and runs the submission. Whatever is wrong with it ends up in the status and the notes.</summary>
    /// <param name="seed">The seed that the student was given, or null to trust the one in the file.</param>
    /// <param name="limits">For each run.</param>
    /// <param name="cancellation">Ends the child process too.</param>
    public void Mark(string? seed, MarkingLimits limits, CancellationToken cancellation)
    {
        try
        {
            var notebook = Notebook.Load(file.Path);
            ChooseSeed(seed, notebook);
            Submission = new(assignment, notebook);
        }
        catch (Exception exception) when (
            exception is InputException or IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            Status = "unreadable";
            Notes.Add(exception.Message.Replace(file.Path, Path.GetFileName(file.Path)));
            return;
        }

        Notes.AddRange(Submission.Notes);
        Outcomes.AddRange(Submission.Steps.Select(step => (step, (string?)"Marking stopped before this cell.")));
        Run(limits, cancellation);
        if (Outcomes.Find(outcome => outcome is ({ Kind: StepKind.Lecturer }, not null)) is ({ } broken, var error) && Status == Marked)
        {
            Notes.Add($"{Describe(broken)} failed: {error}");
        }
    }

    private void ChooseSeed(string? given, Notebook notebook)
    {
        var (recorded, used) = (StudentCopy.RecordedSeed(notebook), StudentCopy.SeedInCode(notebook));
        Seed = given ?? recorded ?? used ?? "";
        if ((used ?? "") != Seed)
        {
            var (found, applied) = (used is null ? "no seed" : $"the seed '{used}'", Seed.Length == 0 ? "none" : $"'{Seed}'");
            Notes.Add($"The notebook uses {found}, but was marked with {applied}.");
        }
    }

    private void Run(MarkingLimits limits, CancellationToken cancellation)
    {
        var remaining = Enumerable.Range(0, Outcomes.Count).ToList();
        for (var run = 0; run < MaxRuns && remaining.Count > 0; run++)
        {
            var (results, stop) =
                MarkingProcess.Run(assignment, remaining.ConvertAll(index => Outcomes[index].Step), Seed, limits, cancellation);
            foreach (var (index, result) in remaining.Zip(results))
            {
                Outcomes[index] = (Outcomes[index].Step, result.Error);
            }

            if (stop is null)
            {
                return;
            }

            var culprit = Outcomes[remaining[stop.Step]].Step;
            Outcomes[remaining[stop.Step]] = (culprit, $"This cell {stop.Reason}.");
            Status = Status == Marked ? stop.Status : Status;
            Notes.Add($"{Describe(culprit)} {stop.Reason}.");
            remaining.RemoveAt(stop.Step);
            if (culprit.Kind == StepKind.Lecturer)
            {
                return;
            }
        }
    }

    private string Describe(Step step) => step.Kind switch
    {
        StepKind.Lecturer => $"Cell {step.Place + 1} of the master",
        StepKind.Check => $"The check {assignment.Roles[step.Place].Id}",
        _ => $"The student's code for {assignment.Roles.Skip(step.Place + 1).First(role => role.IsCheck).Id}",
    };
}
