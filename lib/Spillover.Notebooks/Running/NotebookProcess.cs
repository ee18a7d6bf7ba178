using System.Text.Json;

namespace Spillover.Notebooks;

/// <summary>
/// A child process that runs cells. A kernel takes over its process's working folder and console, so notebooks that
/// run side by side need a process each. One process serves several in turn, since its compiler is slow to warm up.
/// </summary>
internal sealed class NotebookProcess : WorkerProcess, IDisposable
{
    private readonly CancellationTokenRegistration killer;
    private readonly BufferedStream replies;

    public NotebookProcess(CancellationToken cancellation)
        : base(["run"])
    {
        killer = cancellation.Register(Kill);
        replies = new(Child.StandardOutput.BaseStream);
    }

    /// <summary>Whether a cell has ended the process.</summary>
    public bool HasCrashed { get; private set; }

    /// <summary>False once a package is loaded, since the next notebook might want another version of it.</summary>
    public bool IsReusable { get; private set; } = true;

    public CellResult Run(WorkerRequest request)
    {
        if (Exchange(request) is { } reply)
        {
            IsReusable = !reply.HasPackages;
            return new([.. reply.Outputs.Select(node => new Output(node))], reply.Error, reply.Trace);
        }

        HasCrashed = true;
        IsReusable = false;
        Child.WaitForExit();
        var error = HasOverflowed
            ? $"The cell {StackOverflow}."
            : $"The cell ended the kernel, with exit code {Child.ExitCode}. {LastWords.Split('\n')[0]}".Trim();
        return new([Output.Error(error)], error, []);
    }

    public void Dispose()
    {
        killer.Dispose();

        // Asked rather than killed, so that it removes its temporary files.
        Child.StandardInput.BaseStream.Dispose();
        replies.Dispose();
        Child.Dispose();
    }

    private WorkerReply? Exchange(WorkerRequest request)
    {
        try
        {
            Child.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        }
        catch (IOException)
        {
            // A thread that an earlier cell left running has ended the process.
            return null;
        }

        return WorkerReply.ReadFrom(replies);
    }
}
