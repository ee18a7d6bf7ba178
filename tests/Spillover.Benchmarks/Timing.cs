using System.Diagnostics;

namespace Spillover.Benchmarks;

/// <summary>
/// Times in seconds. Other work on the machine can only add to a time, so the least of several is kept.
/// </summary>
internal static class Timing
{
    public const int Rounds = 3;

    /// <summary>Long enough for the JIT to have replaced its first, quick code.</summary>
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(1.5);

    /// <summary>Quick rounds are repeated for this long, since three could all fall within one slow spell.</summary>
    private static readonly TimeSpan ShortestRace = TimeSpan.FromSeconds(10);

    public static T WarmUp<T>(Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        var result = work();
        while (clock.Elapsed < WarmUpTime)
        {
            result = work();
        }

        return result;
    }

    /// <summary>
    /// The processor time of the whole process, so that the collector and the scheduling of work count too.
    /// </summary>
    public static double Processor(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    public static double Elapsed(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// The least time of each contestant. They take turns, so that a slow spell does not fall on one alone.
    /// </summary>
    public static double[] Least(params Func<double>[] contestants)
    {
        var least = Array.ConvertAll(contestants, _ => double.PositiveInfinity);
        var clock = Stopwatch.StartNew();
        for (var round = 0; round < Rounds || clock.Elapsed < ShortestRace; round++)
        {
            least = [.. least.Zip(contestants, (best, measure) => Math.Min(best, measure()))];
        }

        return least;
    }
}
