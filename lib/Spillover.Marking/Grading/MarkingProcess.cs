using System.Diagnostics;
using System.Text.Json;

namespace Spillover.Marking;

/// <summary>The time and memory allowed for one run of a submission.</summary>
internal sealed record MarkingLimits(double Seconds, int Megabytes)
{
    public long Bytes => (long)Megabytes << 20;
}

/// <summary>
/// Why a run ended early: a word for the marks table, the step to blame, and words that complete "This cell ...".
/// </summary>
internal sealed record Stop(string Status, int Step, string Reason)
{
    public const string Timeout = "timeout";
}

/// <summary>
/// A child process that runs submissions, one at a time, and is ended when one passes a limit. This guards against
/// accidents, and is not a sandbox. A job goes to the child's standard input. Results come back a line at a time in a
/// file, where no printing can mix with them.
/// </summary>
internal sealed class MarkingProcess : WorkerProcess, IDisposable
{
    // Starting the kernel does not count against the student, and has a limit of its own.
    private const int StartSeconds = 300;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    private readonly MarkingLimits limits;

    public MarkingProcess(MarkingLimits limits)
        : base(["grade", "-"], start => Confine(start, limits))
    {
        this.limits = limits;
        _ = Child.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
    }

    /// <summary>Whether it can take another submission, and leave that one half of the memory allowed.</summary>
    public bool HasRoom => !Child.HasExited && Memory() < limits.Bytes / 2;

    /// <summary>The results of the steps that ended, and why the others did not.</summary>
    public (List<StepResult> Results, Stop? Stop) Run(
        Assignment assignment, List<Step> steps, string seed, CancellationToken cancellation)
    {
        using var scratch = new MarkingFolder(assignment);
        var job = new MarkingJob(steps, seed, assignment.ReservedNames, scratch.Work,
            Path.Combine(scratch.Root, "results.jsonl"));

        // Not awaited: if the child dies before it has read the job, its exit is what gets reported.
        _ = Child.StandardInput.WriteLineAsync(JsonSerializer.Serialize(job));
        var (started, tooLarge, tooSlow) = Watch(job, cancellation);
        if (!File.Exists(job.Finished))
        {
            End();
        }

        cancellation.ThrowIfCancellationRequested();
        var results = Read(job.Report).Take(steps.Count).ToList();
        if (!started && !File.Exists(job.Report))
        {
            throw new SolverException(
                $"The kernel did not start, so nothing was marked. Try a larger --memory. {LastWords}".Trim());
        }

        if (results.Count == steps.Count)
        {
            return (results, null);
        }

        End();
        return (results, tooSlow
            ? new(Stop.Timeout, Slowest(results), $"was stopped at the time limit of {limits.Seconds} s")
            : Death(results.Count, tooLarge));
    }

    public void Dispose()
    {
        End();
        Child.Dispose();
    }

    private void End()
    {
        Kill();
        Child.WaitForExit();
    }

    private (bool Started, bool TooLarge, bool TooSlow) Watch(MarkingJob job, CancellationToken cancellation)
    {
        using var ending = cancellation.Register(Kill);
        var clock = Stopwatch.StartNew();
        var started = false;
        while (!Child.WaitForExit(Glance) && !File.Exists(job.Finished))
        {
            if (!started && File.Exists(job.Report))
            {
                started = true;
                clock.Restart();
            }

            var tooLarge = Memory() > limits.Bytes;
            var tooSlow = clock.Elapsed.TotalSeconds > (started ? limits.Seconds : StartSeconds);
            if (tooLarge || tooSlow)
            {
                return (started, tooLarge, tooSlow);
            }
        }

        return (started, false, false);
    }

    private Stop Death(int step, bool tooLarge)
    {
        if (tooLarge || Child.ExitCode == MarkingWorker.OutOfMemoryCode)
        {
            return new("out of memory", step, $"passed the memory limit of {limits.Megabytes} MB");
        }

        return new("crashed", step, HasOverflowed
            ? StackOverflow
            : $"ended the program with exit code {Child.ExitCode}");
    }

    private static void Confine(ProcessStartInfo start, MarkingLimits limits)
    {
        start.WorkingDirectory = Path.GetTempPath();

        // The runtime holds managed memory to the limit exactly; watching the process covers the rest.
        start.Environment["DOTNET_GCHeapHardLimit"] = limits.Bytes.ToString("X");
    }

    private long Memory()
    {
        try
        {
            Child.Refresh();
            return Child.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just ended.
        }
    }

    /// <summary>The clock can run out in an innocent step that follows a slow one.</summary>
    private int Slowest(List<StepResult> results)
    {
        double[] ends = [0, .. results.Select(result => result.Seconds), limits.Seconds];
        return Enumerable.Range(0, results.Count + 1).MaxBy(step => ends[step + 1] - ends[step]);
    }

    private static List<StepResult> Read(string report)
    {
        var results = new List<StepResult>();
        try
        {
            foreach (var line in File.ReadLines(report))
            {
                results.Add(JsonSerializer.Deserialize<StepResult>(line) ?? throw new JsonException());
            }
        }
        catch (Exception exception) when (exception is JsonException or IOException)
        {
            // The child was ended in mid-line, or its code deleted the file. The steps that are missing count as
            // a crash.
        }

        return results;
    }
}
