using System.Collections.Concurrent;
using System.CommandLine;

namespace Spillover.Cli;

/// <summary>Marks submissions against a master, or rehearses the master alone.</summary>
internal sealed class GradeCommand : CliCommand
{
    private const int DefaultSeconds = 120, DefaultMegabytes = 2048;

    // The kernel needs nearly this much before it runs anything.
    private const int LeastMegabytes = 512;

    private const string StudentPlaceholder = "{student}";

    private readonly Argument<string> master = new("NOTEBOOK") { Description = "The master, with its solutions and hidden checks." };

    private readonly Argument<string[]> submissions = new("SUBMISSION")
    {
        Description = "Students' notebooks, or folders to search for them.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> outFolder = new("--out")
    {
        HelpName = "DIR",
        Description = "Where marks.csv and feedback/ go.",
        DefaultValueFactory = _ => "marks",
    };

    private readonly Option<string> seed = new("--seed")
    {
        HelpName = "S",
        Description = $"The seed that was handed out, with {StudentPlaceholder} for each student's name. Default: the one in each file.",
    };

    private readonly Option<double?> timeout =
        Flags.Number("--timeout", "SECONDS", $"The time for a run of a submission. Default: {DefaultSeconds}.");
    private readonly Option<int?> memory = Flags.Count("--memory", "MB", $"The memory for a submission. Default: {DefaultMegabytes}.");
    private readonly Option<int?> threads =
        Flags.Count("--threads", "N", "How many to mark at once. Default: as many as cores and memory allow.");
    private readonly Option<bool> rehearse =
        new("--rehearse") { Description = "Try the master's own solutions and trial answers, with no submissions." };
    private readonly Option<bool> worker = new(MarkingWorker.Option) { Hidden = true };

    public GradeCommand()
        : base(
            "grade",
            "Mark students' notebooks. This runs their code with your permissions: it is not a sandbox.",
            "spillover grade notebooks/01-pilyugin.ipynb handed-in --seed {student} --out marks",
            "spillover grade notebooks/01-pilyugin.ipynb --rehearse")
    {
        Add(master);
        Add(submissions);
        Array.ForEach<Option>([outFolder, seed, timeout, memory, threads, rehearse, worker], Add);
    }

    public override ExitCode Run(Invocation call)
    {
        if (call.Get(worker))
        {
            MarkingWorker.Serve();
        }

        var (paths, folder) = (call.Get(submissions)!, call.Get(outFolder)!);
        var limits = new MarkingLimits(call.Get(timeout) ?? DefaultSeconds, call.Get(memory) ?? DefaultMegabytes);
        var refusal = call.Get(rehearse) == paths.Length > 0 ? "Give either submissions or --rehearse."
            : limits.Seconds <= 0 ? "--timeout must be positive."
            : limits.Megabytes < LeastMegabytes ? $"--memory must be at least {LeastMegabytes}, or the kernel cannot start."
            : folder.Length == 0 ? "--out must not be empty."
            : null;
        var assignment = refusal is null ? new Assignment(Notebook.Load(call.Get(master)!)) : throw new InputException(refusal);
        if (call.Get(rehearse))
        {
            return Rehearse(assignment, call);
        }

        var sheets = SubmissionFile.Find(paths, assignment.Master.Name).ConvertAll(file => new MarkSheet(assignment, file));
        Directory.CreateDirectory(folder);
        MarkAll(sheets, limits, call);
        sheets.ForEach(sheet => AtomicFile.Write(Path.Combine(folder, sheet.File.Feedback), FeedbackPage.Of(assignment, sheet)));
        AtomicFile.Write(Path.Combine(folder, "marks.csv"), MarksTable.Csv(assignment, sheets));
        call.Output.Write(MarksTable.Summary(assignment, sheets));
        call.Output.WriteLine($"\nThe marks are in {Path.GetFullPath(Path.Combine(folder, "marks.csv"))}");
        return ExitCode.Success;
    }

    private void MarkAll(List<MarkSheet> sheets, MarkingLimits limits, Invocation call)
    {
        var fit = (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / limits.Bytes - 1, 1, Environment.ProcessorCount);
        var options = new ParallelOptions { MaxDegreeOfParallelism = call.Get(threads) ?? fit, CancellationToken = call.Cancellation };
        var (pattern, done) = (call.Get(seed), 0);
        call.Status($"Marked 0 of {sheets.Count}");
        Parallel.ForEach(Partitioner.Create(sheets, EnumerablePartitionerOptions.NoBuffering), options, sheet =>
        {
            sheet.Mark(pattern?.Replace(StudentPlaceholder, sheet.File.Student), limits, call.Cancellation);
            call.Status($"Marked {Interlocked.Increment(ref done)} of {sheets.Count}");
        });
        call.Status("");
    }

    private ExitCode Rehearse(Assignment assignment, Invocation call)
    {
        var rehearsal = new Rehearsal(assignment, call);
        rehearsal.Run(call.Get(seed) is { } only ? [only] : ["first", "second"]);
        call.Output.Write(TextTable.Format(
            ["handed in", "seed", "marks", "of"],
            rehearsal.Trials.Select(each => (object[])[each.Trial, each.Seed, each.Earned, each.AtStake])));
        if (rehearsal.Copyable.Count > 0)
        {
            call.Output.WriteLine($"\nA seed does not stop the published answer from passing: {string.Join(", ", rehearsal.Copyable)}.");
        }

        rehearsal.Faults.ForEach(fault => call.Error.WriteLine($"error: {fault}"));
        return rehearsal.Faults.Count == 0 ? ExitCode.Success : ExitCode.Failed;
    }
}
