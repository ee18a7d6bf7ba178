using System.Collections.Concurrent;
using System.Diagnostics;

namespace Spillover.Notebooks;

/// <summary>Executes notebooks side by side, each in a fresh kernel, and reports on them in the order given.</summary>
/// <param name="notebooks">Their outputs are replaced.</param>
/// <param name="keepGoing">Whether a notebook runs on after one of its cells fails.</param>
/// <param name="context">Where progress is shown.</param>
internal sealed class NotebookRunner(IReadOnlyList<Notebook> notebooks, bool keepGoing, RunContext context)
{
    // A worker that ran two of the papers' notebooks took 0.9 GB. The rest is a margin, and room for the book.
    private const long BytesForEachWorker = 1500L << 20;

    private readonly Dictionary<Notebook, (string Summary, List<string> Failures)> results = [];
    private readonly ConcurrentQueue<Notebook> unannounced = [];
    private int reported, busyWorkers;

    /// <summary>As many notebooks as the cores and the memory allow at once.</summary>
    public static int DefaultThreads => (int)Math.Clamp(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesForEachWorker, 1, Environment.ProcessorCount);

    /// <summary>Is told of each notebook once its outputs are final and a core is free, on any thread.</summary>
    public Action<Notebook>? Finished { get; init; }

    /// <summary>Returns a message for each cell that failed.</summary>
    public List<string> Execute(int threads)
    {
        var queue = new RunQueue(notebooks, inOrder: threads == 1);
        var workers = Enumerable.Range(0, Math.Min(threads, notebooks.Count))
            .Select(_ => Task.Factory.StartNew(() => Work(queue), TaskCreationOptions.LongRunning));
        Task.WaitAll(workers, context.Cancellation);
        return [.. notebooks.SelectMany(notebook => results[notebook].Failures)];
    }

    private void Work(RunQueue queue)
    {
        NotebookProcess? worker = null;
        while (queue.Take() is { } notebook)
        {
            try
            {
                Interlocked.Increment(ref busyWorkers);
                worker ??= new(context.Cancellation);
                Execute(notebook, worker);
                unannounced.Enqueue(notebook);
            }
            finally
            {
                Interlocked.Decrement(ref busyWorkers);
                queue.Finish(notebook);
            }

            if (!worker.IsReusable)
            {
                worker.Dispose();
                worker = null;
            }

            if (busyWorkers + 1 < Environment.ProcessorCount)
            {
                Announce();
            }
        }

        worker?.Dispose();
        Announce();
    }

    private void Announce()
    {
        while (unannounced.TryDequeue(out var notebook))
        {
            Finished?.Invoke(notebook);
        }
    }

    private void Execute(Notebook notebook, NotebookProcess worker)
    {
        var failures = new List<string>();
        var cells = notebook.Cells.FindAll(cell => cell.IsCode);
        cells.ForEach(Reset);
        var clock = Stopwatch.StartNew();
        foreach (var (index, cell) in cells.Index())
        {
            ShowProgress(notebook, cell);

            // A sweep that took the other workers' cores would hold back the notebooks that cannot share theirs.
            var cores = Math.Max(1, Environment.ProcessorCount - (busyWorkers - 1));
            var result = worker.Run(new(cell.Source, index == 0 ? notebook.Folder : null, cores));
            context.Cancellation.ThrowIfCancellationRequested();
            cell.SetOutputs(result.Outputs, index + 1);
            if (result.Error is not null)
            {
                failures.Add(string.Join('\n', result.Trace.Prepend($"{notebook.Locate(cell)}: {result.Error}")));
                if (!keepGoing || worker.HasCrashed)
                {
                    break;
                }
            }
        }

        notebook.Metadata.ObjectAt("spillover")["code"] = Fingerprint.OfCode(notebook);
        var outcome = failures.Count == 0 ? $"ran {cells.Count} code cells in" : "failed after";
        Report(notebook, $"{notebook.Name}: {outcome} {clock.Elapsed.TotalSeconds:F1} s", failures);
    }

    private static void Reset(Cell cell)
    {
        cell.SetOutputs([], executionCount: null);

        // The book folds a cell by its tag, and JupyterLab by this.
        if (cell.HasTag("hide-input"))
        {
            cell.Metadata.ObjectAt("jupyter")["source_hidden"] = true;
        }
    }

    private void ShowProgress(Notebook notebook, Cell cell)
    {
        lock (results)
        {
            var place = $"cell {notebook.Cells.IndexOf(cell) + 1} of {notebook.Cells.Count}";
            context.Status($"{results.Count} of {notebooks.Count} notebooks done; {notebook.Name}: {place}");
        }
    }

    private void Report(Notebook notebook, string summary, List<string> failures)
    {
        lock (results)
        {
            results[notebook] = (summary, failures);
            context.Status("");
            for (; reported < notebooks.Count && results.TryGetValue(notebooks[reported], out var next); reported++)
            {
                context.Error.WriteLine(next.Summary);
            }
        }
    }
}
