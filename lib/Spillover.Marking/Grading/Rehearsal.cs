namespace Spillover.Marking;

/// <summary>
/// Tries an assignment before it is handed out, by filling in student copies from the master's own solutions and trial
/// answers and marking them. All the code is the lecturer's, so it runs in this process.
/// </summary>
internal sealed class Rehearsal(Assignment assignment, RunContext context)
{
    private readonly List<int> checks = [.. assignment.Graded.Where(place => assignment.Roles[place].IsCheck)];

    /// <summary>What was handed in, under which seed, and the points that it earned out of those at stake.</summary>
    public List<(string Trial, string Seed, double Earned, double AtStake)> Trials { get; } = [];

    public List<string> Faults { get; } = [];

    /// <summary>
    /// The checks that the published answers pass under a seed, as they will where no given value matters.
    /// </summary>
    public List<string> Copyable { get; } = [];

    /// <summary>Whether the exercises rely on a cell of the lecture in a way that its names do not show.</summary>
    public bool NeedsWholeLecture { get; private set; }

    public void Run(IReadOnlyList<string> seeds)
    {
        try
        {
            MarkMaster();
            var published = Classroom.Answers!;
            var untouched = StudentCopy.Of(assignment, seeds[0]);
            var blank = Mark("an untouched copy", seeds[0], untouched, checks);
            checks.ForEach(check => MustFail(blank, [check]));
            var copied = Mark("the published answers", seeds[0], untouched, checks, published);
            Copyable.AddRange(checks.Where(check => copied.Errors[check] is null)
                .Select(check => assignment.Roles[check].Id!));
            foreach (var seed in seeds)
            {
                MustPass(Mark("the solutions", seed, Filled(seed, _ => ""), checks), checks);
                TryRecorded(seed, right: true);
                TryRecorded(seed, right: false);
            }
        }
        finally
        {
            Classroom.StopMarking();
            context.Status("");
        }
    }

    private void MarkMaster()
    {
        var result = Mark("the master", "", assignment.Master, checks);
        if (Faults.Count > 0 || result.Errors.Values.Any(error => error is not null))
        {
            Trials.Clear();
            Faults.Clear();
            NeedsWholeLecture = true;
            result = Mark("the master", "", assignment.Master, checks);
        }

        MustPass(result, checks);
        NeedsWholeLecture &= Faults.Count == 0;
    }

    private void TryRecorded(string seed, bool right)
    {
        var lines = assignment.Master.Cells.Select((cell, place) =>
            assignment.Roles[place].IsAnswer ? Markers.Trials(cell.Source, right) : []).ToList();
        for (var round = 0; round < lines.Max(each => each.Count); round++)
        {
            var tried = lines.Index().Where(each => round < each.Item.Count)
                .Select(each => ChecksOf(each.Index, each.Item[round])).ToList();
            var copy = Filled(seed, place => lines[place].ElementAtOrDefault(round) ?? "");
            var result = Mark($"{(right ? "ALSO RIGHT" : "WRONG")} line {round + 1}", seed, copy,
                [.. tried.SelectMany(each => each).Distinct()]);
            Action<Result, List<int>> require = right ? MustPass : MustFail;
            tried.ForEach(each => require(result, each));
        }
    }

    /// <summary>
    /// The checks that name an exercise which the line answers, or else those between its cell and the next answer.
    /// </summary>
    private List<int> ChecksOf(int answer, string line) => ScriptText.Answered(line) is [_, ..] exercises
        ? checks.FindAll(check => check > answer && assignment.Scripts[check]!.Mentioned.Intersect(exercises).Any())
        : checks.FindAll(check => assignment.Roles.FindLastIndex(check, role => role.IsAnswer) == answer);

    private Notebook Filled(string seed, Func<int, string> lastLine)
    {
        var copy = StudentCopy.Of(assignment, seed);
        foreach (var cell in copy.Cells.Where(cell => CellRole.Of(cell).IsAnswer))
        {
            var place = assignment.Roles.FindIndex(role => role.Id == CellRole.Of(cell).Id);
            cell.Source = $"{assignment.Master.Cells[place].Source}\n{lastLine(place)}";
        }

        return copy;
    }

    private Result Mark(
        string trial, string seed, Notebook notebook, List<int> atStake, Dictionary<string, object>? answers = null)
    {
        var result = new Result(seed.Length == 0 ? trial : $"{trial} and seed '{seed}'", []);
        context.Status($"Marking {result.Trial}");
        Classroom.StartMarking(seed, answers);
        using var folder = new MarkingFolder(assignment);
        using var kernel = new MarkingKernel(folder.Work, assignment.ReservedNames);
        foreach (var step in new Submission(assignment, notebook).Steps(NeedsWholeLecture))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var error = kernel.Run(step);
            if (step.Kind == StepKind.Check)
            {
                result.Errors[step.Place] = error;
            }
            else if (error is not null)
            {
                Fault(result, step.Place, $"it fails: {error}");
            }
        }

        double Points(IEnumerable<int> places) => places.Sum(place => assignment.Roles[place].Points);
        Trials.Add((trial, seed, Points(atStake.Where(check => result.Errors[check] is null)), Points(atStake)));
        return result;
    }

    private void MustPass(Result result, List<int> places) =>
        places.FindAll(check => result.Errors[check] is not null)
            .ForEach(check => Fault(result, check, $"it earns nothing: {result.Errors[check]}"));

    private void MustFail(Result result, List<int> places)
    {
        if (places.Count > 0 && places.TrueForAll(check => result.Errors[check] is null))
        {
            Fault(result, places[0], "it earns its points");
        }
    }

    private void Fault(Result result, int place, string words) =>
        Faults.Add($"{assignment.Master.Locate(assignment.Master.Cells[place])}: with {result.Trial}, {words}");

    /// <param name="Trial">What was handed in.</param>
    /// <param name="Errors">By the place of each check, its error, or null if it passed.</param>
    private sealed record Result(string Trial, Dictionary<int, string?> Errors);
}
