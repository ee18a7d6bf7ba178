using System.CommandLine;

namespace Spillover.Cli;

/// <summary>Writes a copy of a notebook for a student or for each of a class, in a folder from which it runs.</summary>
internal sealed class AssignCommand : CliCommand
{
    private readonly Argument<string> master = Flags.Master();
    private readonly Option<string> outFolder = Flags.Text("--out", "DIR", "Where the copies and the library go.");
    private readonly Option<string> seed = Flags.Text("--seed", "S",
        "Any text, from which the student's values are drawn. With --roster, the seed of the class.");
    private readonly Option<bool> worksheet =
        new("--worksheet") { Description = "Give the exercises alone, with only the set-up that they need." };
    private readonly Option<string> exercises =
        Flags.Text("--exercises", "LIST", "A worksheet of just these exercises, as in 1,3-5.");
    private readonly RosterOptions roster = new();

    public AssignCommand()
        : base(
            "assign",
            "Write students' copies of a notebook, without its solutions and hidden checks.",
            "spillover assign notebooks/01-pilyugin.ipynb --roster class.csv --seed 2027 --exercises 1-3 --out handout",
            "spillover assign notebooks/01-pilyugin.ipynb --out handout/s1042 --seed s1042")
    {
        Add(master);
        outFolder.Required = true;
        AddOptions(outFolder, seed, worksheet, exercises);
        roster.AddTo(this);
    }

    public override ExitCode Run(Invocation call)
    {
        var folder = call.Get(outFolder)!;
        var given = call.Get(seed);
        if (folder.Length == 0 || given is "")
        {
            throw new InputException($"{(given is "" ? seed : outFolder).Name} must not be empty.");
        }

        var assignment = new Assignment(Notebook.Load(call.Get(master)!), call.Get(exercises));
        var list = roster.Load(call);
        if ((given is not null || list is not null) && !assignment.CanBeSeeded)
        {
            throw new InputException(
                $"A seed needs a cell with '#!import setup.csx', and {assignment.Master.Path} has none.");
        }

        var isWorksheet = call.Get(worksheet) || call.Get(exercises) is not null;
        if (list is null)
        {
            var name = Path.GetFileName(assignment.Master.Path);
            Handout.Replaceable(Path.Combine(folder, name));
            Handout.Write(folder, assignment, [StudentCopy.Of(assignment, given ?? "", isWorksheet)], name);
            var target = Path.GetFullPath(Path.Combine(folder, name));
            call.Output.WriteLine($"The student copy is {target}. Hand out its whole folder.");
            call.Output.WriteLine("For a class, give --roster, and the students will share one copy of the library.");
            return ExitCode.Success;
        }

        if (Path.GetRelativePath(assignment.Master.Folder, folder) == ".")
        {
            throw new InputException($"--out {folder} holds the master, with its solutions. Choose another folder.");
        }

        var seeds = ClassSeeds.ForClass(given ?? assignment.Master.Name);
        var copies = Handout.Deal(folder, assignment, list, seeds, call.Error)
            .ConvertAll(each => StudentCopy.Of(assignment, each.Seed, isWorksheet, each.File));
        Handout.Write(folder, assignment, copies, $"{assignment.Master.Name}-YOUR-ID.ipynb");
        call.Output.WriteLine($"""
            {Path.GetFullPath(folder)} has {copies.Count} notebooks, named by the column '{list.IdColumn}'.
            Each student needs their own, such as {copies[0].Path}, beside the rest of the folder, which all share.
            """);
        return ExitCode.Success;
    }
}
