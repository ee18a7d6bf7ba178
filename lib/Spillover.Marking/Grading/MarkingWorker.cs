using System.Diagnostics;
using System.Text.Json;
using Spillover.Hosting;

namespace Spillover.Marking;

/// <summary>What the child is to run, where, and the file in which it reports.</summary>
internal sealed record MarkingJob(List<Step> Steps, string Seed, HashSet<string> Reserved, string Folder, string Report)
{
    /// <summary>A file that the child makes when it is ready for another job.</summary>
    public string Finished => Report + ".finished";
}

/// <summary>How a step ended.</summary>
/// <param name="Error">Null if it ran to its end.</param>
/// <param name="Seconds">When, from the first step's start.</param>
/// <param name="Given">The student's values in the exercises that it set up, or empty.</param>
/// <param name="IsUndecided">Whether it is a check that could not tell if the answer is right.</param>
internal sealed record StepResult(string? Error, double Seconds = 0, string Given = "", bool IsUndecided = false);

/// <summary>The child's side of a <see cref="MarkingProcess"/>: runs each job in a new kernel.</summary>
internal static class MarkingWorker
{
    public const int OutOfMemoryCode = 12;

    /// <summary>Never returns: the parent ends the process.</summary>
    public static void Serve()
    {
        CodeAssistance.Forgo();
        foreach (var line in WorkerInput.Lines(parentGone: () => Process.GetCurrentProcess().Kill()))
        {
            var job = JsonSerializer.Deserialize<MarkingJob>(line)!;
            Run(job);
            File.WriteAllText(job.Finished, "");
        }
    }

    private static void Run(MarkingJob job)
    {
        Classroom.StartMarking(job.Seed);
        using var kernel = new MarkingKernel(job.Folder, job.Reserved);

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

            var given = kernel.Events.SetUp.Where(exercise => exercise.Given.Count > 0)
                .Select(exercise => exercise.Given);
            var result =
                new StepResult(error, clock.Elapsed.TotalSeconds, string.Join("; ", given), kernel.Events.IsUndecided);
            File.AppendAllText(job.Report, JsonSerializer.Serialize(result) + "\n");
        }
    }
}
