using System.CommandLine;

namespace Spillover.Cli;

/// <summary>Writes a student's copy of a notebook, in a folder from which it runs.</summary>
internal sealed class AssignCommand : CliCommand
{
    private readonly Argument<string> master = new("NOTEBOOK") { Description = "The master, with its solutions and hidden checks." };
    private readonly Option<string> outFolder =
        new("--out") { HelpName = "DIR", Description = "Where the copy and the library go.", Required = true };
    private readonly Option<string> seed =
        new("--seed") { HelpName = "S", Description = "Any text, from which this student's values are drawn." };

    public AssignCommand()
        : base(
            "assign",
            "Write a student copy of a notebook, without its solutions and hidden checks.",
            "spillover assign notebooks/01-pilyugin.ipynb --out handout/s1042 --seed s1042")
    {
        Add(master);
        Add(outFolder);
        Add(seed);
    }

    public override ExitCode Run(Invocation call)
    {
        var (folder, given) = (call.Get(outFolder)!, call.Get(seed));
        if (folder.Length == 0 || given is "")
        {
            throw new InputException($"{(given is "" ? seed : outFolder).Name} must not be empty.");
        }

        var assignment = new Assignment(Notebook.Load(call.Get(master)!));
        var copy = StudentCopy.Of(assignment, given ?? "");
        var target = Path.Combine(folder, Path.GetFileName(assignment.Master.Path));
        if (File.Exists(target) && !StudentCopy.IsUntouched(Notebook.Load(target)))
        {
            throw new InputException($"{target} is not an untouched student copy, so it is not overwritten. Choose another folder.");
        }

        if (given is not null && StudentCopy.SeedInCode(copy) is null)
        {
            throw new InputException($"--seed needs a cell with '#!import setup.csx', and {assignment.Master.Path} has none.");
        }

        NotebookLibrary.WriteTo(folder);
        assignment.CopyFilesTo(folder, forStudents: true);
        copy.Save(target);
        call.Output.WriteLine($"The student copy is {Path.GetFullPath(target)}. Hand out its whole folder.");
        return ExitCode.Success;
    }
}
