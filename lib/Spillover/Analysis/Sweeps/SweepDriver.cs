using System.Collections.Concurrent;
using System.Diagnostics;

namespace Spillover.Analysis;

/// <summary>
/// Shares the cells of a sweep among threads, and hands them back in order. No cell's answer depends on another cell.
/// </summary>
internal sealed class SweepDriver
{
    /// <summary>A block is large enough to repay handing it to a thread, and small enough for the cache.</summary>
    private const int MostCellsInBlock = 1024, MostValuesInBlock = 1 << 15;

    /// <summary>Blocks are delivered in order, so threads need work in hand while a slow one is awaited.</summary>
    private const int BlocksInFlightPerThread = 16;

    /// <summary>Bounds the memory of the blocks in flight, whatever is asked for.</summary>
    private const int MostThreads = 256;

    private static readonly TimeSpan FirstReport = TimeSpan.FromSeconds(1), BetweenReports = TimeSpan.FromSeconds(0.25);

    private readonly Scenarios scenarios;
    private readonly SweepOptions options;
    private readonly Func<Action<CellBlock, CancellationToken>> makeSolver;
    private int roughCells;

    /// <summary>Checks everything that can be checked before work starts.</summary>
    public SweepDriver(Scenarios scenarios, double? time, SweepOptions options)
    {
        this.scenarios = scenarios;
        this.options = options;
        if (options.Threads < 1)
        {
            throw new InputException(
                FormattableString.Invariant($"The number of threads must be at least 1, but is {options.Threads}."));
        }

        var tolerance = Tolerance.Of(options.RelativeTolerance, options.AbsoluteTolerance);
        if (time is { } end)
        {
            Simulation.CheckedEnd(end);
            makeSolver = () => FinalStates(Ensemble.Create(scenarios.Model.Compiled, end, tolerance, options.Width));
        }
        else
        {
            scenarios.Model.RequireAutonomous(AttractorSearch.Name);
            var conservation = Conservation.Of(scenarios.Model, scenarios.Varied);
            var solved = conservation is null ? scenarios : scenarios.For(conservation.Restoring);
            Totals = conservation?.Totals ?? [];
            makeSolver = () => new CellAttractors(solved, options).Solve;
        }
    }

    /// <summary>All the cores, unless this process shares them with others of ours.</summary>
    public static int DefaultThreads { get; set; } = Environment.ProcessorCount;

    /// <summary>The totals that every cell conserves, at which attractors are sought.</summary>
    public IReadOnlyList<ConservedTotal> Totals { get; } = [];

    /// <summary>After a run, why some cells are less accurate than the tolerance asks; else null.</summary>
    public string? Warning => roughCells == 0
        ? null
        : FormattableString.Invariant($"In {roughCells} of {scenarios.Count} cells the solution spirals in on ")
            + "a switch, and is less accurate than rtol. Simulating one says from when.";

    /// <param name="prepare">Called with each solved block, on several threads at once.</param>
    /// <param name="deliver">Called next with each block, in order, on the caller's thread.</param>
    public void Run(Action<CellBlock> prepare, Action<CellBlock>? deliver = null)
    {
        var threads = Math.Min(options.Threads ?? DefaultThreads, MostThreads);
        var capacity = BlockCapacity(threads);
        var solvers = new ConcurrentBag<Action<CellBlock, CancellationToken>>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        var schedulers = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads);
        var workers = new TaskFactory(schedulers.ConcurrentScheduler);
        var inFlight = new Queue<Task<CellBlock>>();
        var next = 0;
        var solved = 0;

        void Submit(CellBlock block, int first) => inFlight.Enqueue(workers.StartNew(() =>
        {
            var solve = solvers.TryTake(out var idle) ? idle : makeSolver();
            block.Load(first);
            solve(block, stop.Token);
            solvers.Add(solve);
            prepare(block);
            Interlocked.Add(ref solved, block.Count);
            return block;
        }, stop.Token));

        var clock = Stopwatch.StartNew();
        var reportDue = FirstReport;
        try
        {
            for (; next < scenarios.Count && inFlight.Count < BlocksInFlightPerThread * threads; next += capacity)
            {
                Submit(new(scenarios, capacity), next);
            }

            while (inFlight.TryPeek(out var oldest))
            {
                if (Task.WaitAny([oldest], BetweenReports) == 0)
                {
                    var block = inFlight.Dequeue().GetAwaiter().GetResult();
                    deliver?.Invoke(block);
                    if (next < scenarios.Count)
                    {
                        Submit(block, next);
                        next += capacity;
                    }
                }

                if (clock.Elapsed >= reportDue && solved < scenarios.Count)
                {
                    options.Progress?.Invoke((double)solved / scenarios.Count);
                    reportDue = clock.Elapsed + BetweenReports;
                }
            }
        }
        finally
        {
            // However the sweep ends, no worker outlives it and no progress bar is left showing.
            stop.Cancel();
            Task stragglers = Task.WhenAll(inFlight);
            stragglers.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            if (reportDue != FirstReport)
            {
                options.Progress?.Invoke(1);
            }
        }
    }

    /// <summary>
    /// Small enough that a small sweep of slow cells is still shared evenly, and a whole number of the widest lanes.
    /// </summary>
    private int BlockCapacity(int threads)
    {
        var valuesInCell = scenarios.Model.States.Count + scenarios.Model.Parameters.Count;
        var most = Math.Min(MostCellsInBlock, MostValuesInBlock / valuesInCell);
        var evenShare = scenarios.Count / (threads * BlocksInFlightPerThread);
        return Math.Max(1, Math.Min(most, evenShare) / Wide.Count) * Wide.Count;
    }

    private Action<CellBlock, CancellationToken> FinalStates(Ensemble ensemble)
    {
        double[] starts = [];
        return (block, cancellation) =>
        {
            if (starts.Length < block.States.Length)
            {
                starts = [.. Enumerable.Repeat(scenarios.Model.Start.Numbers, block.Count).SelectMany(start => start)];
            }

            var rough = ensemble.Run(
                block.Parameters, starts.AsSpan(0, block.States.Length), block.States, cancellation);
            Interlocked.Add(ref roughCells, rough);
            for (var row = 0; row < block.Count; row++)
            {
                block.Kinds[row] = double.IsNaN(block.StateAt(row)[0]) ? CellKind.Unsettled : CellKind.Final;
            }
        };
    }
}
