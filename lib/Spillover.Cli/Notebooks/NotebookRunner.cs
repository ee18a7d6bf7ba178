using System.Diagnostics;

namespace Spillover.Cli;

/// <summary>Executes whole notebooks, each in a fresh kernel.</summary>
internal static class NotebookRunner
{
    /// <summary>Replaces every cell's outputs, showing progress, and returns a message for each cell that failed.</summary>
    public static List<string> Execute(Notebook notebook, bool keepGoing, Invocation call)
    {
        var failures = new List<string>();
        var cells = notebook.Cells.FindAll(cell => cell.IsCode);
        cells.ForEach(cell => cell.SetOutputs([], executionCount: null));
        var clock = Stopwatch.StartNew();
        using var session = new KernelSession(notebook.Folder);
        foreach (var (index, cell) in cells.Index().TakeWhile(_ => keepGoing || failures.Count == 0))
        {
            call.Status($"{notebook.Name}: cell {notebook.Cells.IndexOf(cell) + 1} of {notebook.Cells.Count}");
            var result = session.Run(cell.Source, call.Cancellation);
            cell.SetOutputs(result.Outputs, index + 1);
            if (result.Error is not null)
            {
                failures.Add($"{notebook.Locate(cell)}: {result.Error}");
            }
        }

        notebook.Metadata.ObjectAt("spillover")["code"] = Fingerprint.OfCode(notebook);
        call.Status("");
        var outcome = failures.Count == 0 ? $"ran {cells.Count} code cells in" : "failed after";
        call.Error.WriteLine($"{notebook.Name}: {outcome} {clock.Elapsed.TotalSeconds:F1} s");
        return failures;
    }
}
