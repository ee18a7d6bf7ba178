using System.Text.Json;
using Spillover.Hosting;

namespace Spillover.Notebooks;

/// <summary>A cell for a worker to run on some cores. If a folder is given, it starts a new notebook there.</summary>
internal sealed record WorkerRequest(string Code, string? Folder, int Cores);

/// <summary>The child's side of a <see cref="NotebookProcess"/>: each request is a line of JSON.</summary>
internal static class NotebookWorker
{
    /// <summary>Never returns, since a cell's threads could otherwise keep the process alive.</summary>
    public static void Serve()
    {
        CodeAssistance.Forgo();
        var output = Console.OpenStandardOutput();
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
            reply.WriteTo(output);
        }
    }
}
