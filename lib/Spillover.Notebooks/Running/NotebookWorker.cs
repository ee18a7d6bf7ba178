using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>A cell for a worker to run on some cores. If a folder is given, it starts a new notebook there.</summary>
internal sealed record WorkerRequest(string Code, string? Folder, int Cores);

/// <summary>A <see cref="CellResult"/> on its way back from a worker.</summary>
internal sealed record WorkerReply(JsonObject[] Outputs, string? Error, IReadOnlyList<string> Trace, bool HasPackages);

/// <summary>The child's side of a <see cref="NotebookProcess"/>: each request and each reply is a line.</summary>
internal static class NotebookWorker
{
    /// <summary>Starts each reply, since a program that a cell runs writes to the same output.</summary>
    public const string ReplyMark = "\u0001reply ";

    /// <summary>Never returns, since a cell's threads could otherwise keep the process alive.</summary>
    public static void Serve(TextWriter output)
    {
        KernelSession? session = null;
        foreach (var line in WorkerInput.Lines(parentGone: () => Environment.Exit(0)))
        {
            var request = JsonSerializer.Deserialize<WorkerRequest>(line)!;
            if (request.Folder is not null)
            {
                session?.Dispose();
                session = new(request.Folder);
            }

            SweepDriver.DefaultThreads = request.Cores;
            var result = session!.Run(request.Code);
            var reply = new WorkerReply(
                [.. result.Outputs.Select(shown => shown.Node)], result.Error, result.Trace, session.HasPackages);
            output.WriteLine($"\n{ReplyMark}{JsonSerializer.Serialize(reply)}");
            output.Flush();
        }
    }
}
