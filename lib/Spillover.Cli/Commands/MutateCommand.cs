using System.CommandLine;
using System.Text.Json;

namespace Spillover.Cli;

/// <summary>Tests the checks themselves: each notebook is run once, and then asked for its mutants.</summary>
internal sealed class MutateCommand : CliCommand
{
    private readonly Argument<string[]> notebookPaths = new("NOTEBOOK")
    {
        Description = "The notebooks whose claims are tested.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> json = Flags.Json();

    public MutateCommand()
        : base("mutate", "Put wrong edits into the formulas of claims, and list those that their checks miss.",
            "spillover mutate notebooks/02-quaglia.ipynb")
    {
        Add(notebookPaths);
        Add(json);
    }

    public override ExitCode Run(Invocation call)
    {
        var notebooks = Array.ConvertAll(call.Get(notebookPaths)!, Notebook.Load);
        var mutants = notebooks.SelectMany(notebook => MutantsOf(notebook, call)).ToList();
        call.Output.Write(call.Get(json) ? Json.Format(mutants) : Report(mutants));
        return mutants.Exists(mutant => mutant.Fate == MutantFate.Missed) ? ExitCode.Failed : ExitCode.Success;
    }

    private static List<MutantResult> MutantsOf(Notebook notebook, Invocation call)
    {
        var file = Path.GetTempFileName();
        try
        {
            var source = $"System.IO.File.WriteAllText({JsonSerializer.Serialize(file)}, "
                + "System.Text.Json.JsonSerializer.Serialize(Spillover.Claims.Mutate()));";
            notebook.Cells.Add(Cell.Of("code", source));
            return new NotebookRunner([notebook], keepGoing: false, call).Execute(threads: 1) is [var failure, ..]
                ? throw new SolverException(failure)
                : JsonSerializer.Deserialize<List<MutantResult>>(File.ReadAllText(file))!;
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static string Report(List<MutantResult> mutants)
    {
        var listed = mutants.Where(mutant => mutant.Fate is not (MutantFate.Caught or MutantFate.Proved))
            .OrderBy(mutant => mutant.Fate)
            .Select(mutant => $"{mutant.Fate.Word()}: {mutant.Claim}, {mutant.Edit}\n  {mutant.Detail}\n\n");
        var counts = Enum.GetValues<MutantFate>()
            .Select(fate => (object?[])[fate, mutants.Count(mutant => mutant.Fate == fate)]);
        return string.Concat(listed) + TextTable.Format(["fate", "mutants"], counts);
    }
}
