using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Spillover.Cli;

/// <summary>The time and memory allowed for one run of a submission.</summary>
internal sealed record MarkingLimits(double Seconds, int Megabytes)
{
    public long Bytes => (long)Megabytes << 20;
}

/// <summary>Why a run ended early: a word for the marks table, the step to blame, and words that complete "This cell ...".</summary>
internal sealed record Stop(string Status, int Step, string Reason);

/// <summary>
/// Runs a submission in a child process, and ends it when it passes a limit. This guards against accidents, and is not a sandbox.
/// The job goes to the child's standard input. Results come back a line at a time in a file, where no printing can mix with them.
/// </summary>
internal static class MarkingProcess
{
    // Starting the kernel does not count against the student, and has a limit of its own.
    private const int StartSeconds = 300;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(25);

    /// <summary>The results of the steps that ended, and why the others did not.</summary>
    public static (List<StepResult> Results, Stop? Stop) Run(
        Assignment assignment, List<Step> steps, string seed, MarkingLimits limits, CancellationToken cancellation)
    {
        using var scratch = new MarkingFolder(assignment);
        var report = Path.Combine(scratch.Root, "results.jsonl");
        using var child = Start(scratch.Work, limits);
        var lastWords = Task.Run(() => FirstWords(child.StandardError), CancellationToken.None);
        _ = child.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
        _ = Send(child, new(steps, seed, assignment.ReservedNames, report));

        var (clock, started, tooLarge, tooSlow) = (Stopwatch.StartNew(), false, false, false);
        using (cancellation.Register(() => child.Kill(entireProcessTree: true)))
        {
            while (!tooLarge && !tooSlow && !child.WaitForExit(Glance))
            {
                if (!started && File.Exists(report))
                {
                    (clock, started) = (Stopwatch.StartNew(), true);
                }

                (tooLarge, tooSlow) =
                    (MemoryOf(child) > limits.Bytes, clock.Elapsed.TotalSeconds > (started ? limits.Seconds : StartSeconds));
            }

            child.Kill(entireProcessTree: true);
            child.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        if (!started && !File.Exists(report))
        {
            throw new SolverException($"The kernel did not start, so nothing was marked. Try a larger --memory. {lastWords.Result}".Trim());
        }

        var results = Read(report).Take(steps.Count).ToList();
        return (results, results.Count == steps.Count ? null
            : tooSlow ? new("timeout", Slowest(results, limits), $"was stopped at the time limit of {limits.Seconds} s")
            : tooLarge || child.ExitCode == MarkingWorker.OutOfMemoryCode
                ? new("out of memory", results.Count, $"passed the memory limit of {limits.Megabytes} MB")
            : new("crashed", results.Count, lastWords.Wait(Glance * 20, cancellation) && lastWords.Result.Contains("Stack overflow")
                ? "overflowed the stack, as a function does that calls itself without end"
                : $"ended the program with exit code {child.ExitCode}"));
    }

    private static Process Start(string folder, MarkingLimits limits)
    {
        var installation = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        var host = Path.Combine(installation, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return Process.Start(new ProcessStartInfo(host, [typeof(MarkingProcess).Assembly.Location, "grade", "-", MarkingWorker.Option])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                // The runtime holds managed memory to the limit exactly; watching the process covers the rest.
                ["DOTNET_GCHeapHardLimit"] = limits.Bytes.ToString("X"),

                // A killed process would leave its diagnostic pipes behind.
                ["DOTNET_EnableDiagnostics"] = "0",
            },
        })!;
    }

    // Not awaited: if the child dies before it has read the job, its exit is what gets reported.
    private static Task Send(Process child, MarkingJob job) => child.StandardInput.WriteLineAsync(JsonSerializer.Serialize(job));

    private static async Task<string> FirstWords(StreamReader stream)
    {
        var start = new char[MarkingKernel.MaxErrorLength];
        var length = await stream.ReadBlockAsync(start);
        await stream.BaseStream.CopyToAsync(Stream.Null);
        return new(start, 0, length);
    }

    private static long MemoryOf(Process child)
    {
        try
        {
            child.Refresh();
            return child.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just ended.
        }
    }

    /// <summary>The clock can run out in an innocent step that follows a slow one.</summary>
    private static int Slowest(List<StepResult> results, MarkingLimits limits)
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
            // The child was ended in mid-line, or its code deleted the file. The steps that are missing count as a crash.
        }

        return results;
    }
}
