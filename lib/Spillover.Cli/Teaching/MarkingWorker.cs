using System.Diagnostics;
using System.Text.Json;

namespace Spillover.Cli;

/// <summary>What the child is to run, and the file in which it reports.</summary>
internal sealed record MarkingJob(List<Step> Steps, string Seed, HashSet<string> Reserved, string Report);

/// <summary>How a step ended: its error, if any, and when, in seconds from the first step's start.</summary>
internal sealed record StepResult(string? Error, double Seconds);

/// <summary>The child's side of a <see cref="MarkingProcess"/>: runs the steps, and reports each as it ends.</summary>
internal static class MarkingWorker
{
    public const string Option = "--worker";

    public const int OutOfMemoryCode = 12;

    /// <summary>Never returns, since a student's threads could otherwise keep the process alive.</summary>
    public static void Serve()
    {
        var input = Console.In;
        var job = JsonSerializer.Deserialize<MarkingJob>(input.ReadLine()!)!;
        Console.SetIn(TextReader.Null);

        // The input closes if the parent dies, and then nothing else would stop a loop.
        new Thread(() => { input.ReadToEnd(); Process.GetCurrentProcess().Kill(); }) { IsBackground = true }.Start();

        Classroom.StartMarking(job.Seed);
        var kernel = new MarkingKernel(Environment.CurrentDirectory, job.Reserved);

        // The first cell loads the compiler. The file then tells the parent to start the clock.
        kernel.Run(new(StepKind.Student, 0, "{ }"));
        File.WriteAllText(job.Report, "");
        var clock = Stopwatch.StartNew();
        foreach (var step in job.Steps)
        {
            var error = kernel.Run(step);
            if (kernel.RanOutOfMemory)
            {
                Environment.Exit(OutOfMemoryCode);
            }

            File.AppendAllText(job.Report, JsonSerializer.Serialize(new StepResult(error, clock.Elapsed.TotalSeconds)) + "\n");
        }

        Environment.Exit(0);
    }
}
