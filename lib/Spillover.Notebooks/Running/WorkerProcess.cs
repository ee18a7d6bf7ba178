using System.Diagnostics;

namespace Spillover.Notebooks;

/// <summary>A command of this tool in a process of its own, which runs cells for a notebook or for marking.</summary>
internal abstract class WorkerProcess
{
    /// <summary>The hidden option that makes a command serve its parent process.</summary>
    public const string Option = "--worker";

    protected const string StackOverflow = "overflowed the stack, as a function does that calls itself without end";

    // Enough for the runtime's reason for a crash.
    private const int LastWordsLength = 2000;

    // A program that a cell started can hold the stream open after the worker has ended.
    private static readonly TimeSpan LastWordsWait = TimeSpan.FromSeconds(5);

    private readonly Task<string> lastWords;

    protected WorkerProcess(string[] command, Action<ProcessStartInfo>? adjust = null)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "Spillover.Cli.dll");
        var start = new ProcessStartInfo(Dotnet.Host, [tool, .. command, Option])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Dotnet.KernelEnvironment())
        {
            start.Environment[name] = value;
        }

        adjust?.Invoke(start);
        Child = Process.Start(start)!;
        lastWords = ReadStart(Child.StandardError);
    }

    protected Process Child { get; }

    /// <summary>Once the process has ended, the start of what it wrote to standard error.</summary>
    protected string LastWords => lastWords.Wait(LastWordsWait) ? lastWords.Result : "";

    protected bool HasOverflowed => LastWords.Contains("Stack overflow");

    protected void Kill() => Child.Kill(entireProcessTree: true);

    private static async Task<string> ReadStart(StreamReader stream)
    {
        var start = new char[LastWordsLength];
        var length = await stream.ReadBlockAsync(start);
        _ = stream.BaseStream.CopyToAsync(Stream.Null);
        return new(start, 0, length);
    }
}
