using System.CommandLine;

namespace Spillover.Cli;

/// <summary>Marks submissions against a master, or rehearses the master alone.</summary>
internal sealed class GradeCommand : CliCommand
{
    private const int DefaultSeconds = 120, DefaultMegabytes = 2048;

    // The kernel needs nearly this much before it runs anything.
    private const int LeastMegabytes = 512;

    private readonly Argument<string> master = Flags.Master();

    private readonly Argument<string[]> submissions = new("SUBMISSION")
    {
        Description = "Students' notebooks, or folders or zips to search for them.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> outFolder =
        Flags.Text("--out", "DIR", "Where marks.csv and feedback/ go.", "marks");
    private readonly Option<string> seed = Flags.Text("--seed", "S",
        $"The seed given to assign, in which {ClassSeeds.Placeholder} stands for each student's id. "
            + "Default: the one in each file.");
    private readonly Option<string> exercises = Flags.Text("--exercises", "LIST",
        "The exercises to mark, as in 1,3-5. Default: those that most of the copies set.");
    private readonly RosterOptions roster = new();
    private readonly Option<double?> timeout =
        Flags.Number("--timeout", "SECONDS", $"The time for a run of a submission. Default: {DefaultSeconds}.");
    private readonly Option<int?> memory =
        Flags.Count("--memory", "MB", $"The memory for a submission. Default: {DefaultMegabytes}.");
    private readonly Option<int?> threads =
        Flags.Count("--threads", "N", "How many to mark at once. Default: as many as cores and memory allow.");
    private readonly Option<bool> rehearse =
        new("--rehearse") { Description = "Try the master's own solutions and trial answers, with no submissions." };
    private readonly Option<bool> worker = Flags.Worker();

    public GradeCommand()
        : base(
            "grade",
            "Mark students' notebooks. This runs their code with your permissions: it is not a sandbox.",
            "spillover grade notebooks/01-pilyugin.ipynb download.zip --roster class.csv --seed 2027",
            "spillover grade notebooks/01-pilyugin.ipynb --rehearse")
    {
        Add(master);
        Add(submissions);
        AddOptions(outFolder, seed, exercises, timeout, memory, threads, rehearse, worker);
        roster.AddTo(this);
    }

    public override ExitCode Run(Invocation call)
    {
        if (call.Get(worker))
        {
            MarkingWorker.Serve();
        }

        var paths = call.Get(submissions)!;
        var folder = call.Get(outFolder)!;
        var limits = new MarkingLimits(call.Get(timeout) ?? DefaultSeconds, call.Get(memory) ?? DefaultMegabytes);
        Require(call.Get(rehearse) == (paths.Length == 0), "Give either submissions or --rehearse.");
        Require(limits.Seconds > 0, "--timeout must be positive.");
        Require(limits.Megabytes >= LeastMegabytes,
            $"--memory must be at least {LeastMegabytes}, or the kernel cannot start.");
        Require(folder.Length > 0, "--out must not be empty.");
        var notebook = Notebook.Load(call.Get(master)!);
        if (call.Get(rehearse))
        {
            return Rehearse(new(notebook, call.Get(exercises)), call);
        }

        var list = roster.Load(call);
        var files = new Download(notebook.Name, hasRoster: list is not null).Read(paths);
        var assignment = call.Get(exercises) is { } chosen
            ? new Assignment(notebook, chosen)
            : ClassMarking.WhatWasSet(notebook, files, call.Error);
        var entries = Matching.Entries(assignment, files, list, call.Get(seed));
        Directory.CreateDirectory(folder);
        using var pool = new MarkingPool(limits);
        var sheets = new ClassMarking(assignment, pool, call).Mark(entries, call.Get(threads));
        MarksFolder.Write(folder, assignment, list, sheets, call.Output);
        return ExitCode.Success;
    }

    private static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new InputException(refusal);
        }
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
            var copyable = string.Join(", ", rehearsal.Copyable);
            call.Output.WriteLine($"\nA seed does not stop the published answer from passing: {copyable}.");
        }

        if (rehearsal.NeedsWholeLecture)
        {
            call.Error.WriteLine("warning: the exercises rely on a cell of the lecture that they do not name, so a "
                + $"worksheet would not work. Give that cell the tag '{Assignment.WorksheetTag}'.");
        }

        rehearsal.Faults.ForEach(fault => call.Error.WriteLine($"error: {fault}"));
        return rehearsal.Faults.Count == 0 ? ExitCode.Success : ExitCode.Failed;
    }
}
