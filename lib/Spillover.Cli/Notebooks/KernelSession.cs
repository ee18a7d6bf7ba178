using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Directives;
using Microsoft.DotNet.Interactive.Events;

namespace Spillover.Cli;

/// <summary>What a cell displayed, and why it failed if it did.</summary>
internal sealed record CellResult(IReadOnlyList<Output> Outputs, string? Error);

/// <summary>
/// The C# kernel of .NET Interactive, hosted in this process and fed a cell at a time. It carries on after a cell fails.
/// The working folder and the formatters belong to the process, so only one session may be open at a time.
/// </summary>
internal sealed class KernelSession : IDisposable
{
    private readonly string previousFolder = Environment.CurrentDirectory;
    private readonly CompositeKernel kernel;

    /// <param name="folder">Where the cells' relative paths start.</param>
    public KernelSession(string folder)
    {
        Environment.CurrentDirectory = folder;
        CSharp = new CSharpKernel().UseKernelHelpers().UseWho().UseValueSharing();

        // The compiler handles #r, but unless the kernel knows the directive it drops those that follow another.
        var reference = new KernelActionDirective("#r") { Parameters = { new("--path") { AllowImplicitName = true } } };
        CSharp.AddDirective(reference, (_, _) => Task.CompletedTask);
        kernel = new CompositeKernel { { CSharp, ["c#", "C#"] } }.UseImportMagicCommand();
        kernel.DefaultKernelName = CSharp.Name;
    }

    public CSharpKernel CSharp { get; }

    public CellResult Run(string code, CancellationToken cancellation = default)
    {
        var events = new List<KernelEvent>();

        // The command's own result leaves out the events of an #!import, its failure among them.
        using (kernel.KernelEvents.Subscribe(happened => { lock (events) { events.Add(happened); } }))
        {
            var command = new SubmitCode(WorkbookFiles.WithSetupWrittenOut(code));
            Task.Run(() => kernel.SendAsync(command, cancellation), cancellation).Wait(cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        var error = events.Select(ErrorOf).FirstOrDefault(message => message is not null);
        var outputs = OutputsOf(events.OfType<DisplayEvent>());
        return new(error is null ? outputs : [.. outputs, Output.Error(error)], error);
    }

    public void Dispose()
    {
        kernel.Dispose();
        Environment.CurrentDirectory = previousFolder;
    }

    private static string? ErrorOf(KernelEvent happened) => happened switch
    {
        CommandFailed { Exception: { } exception and not CodeSubmissionCompilationErrorException } => Describe(exception),
        CommandFailed failed => failed.Message.Trim(),
        ErrorProduced error => error.Message.Trim(),
        _ => null,
    };

    // Our own exceptions are written for the reader; for any other, the type is part of the story.
    private static string Describe(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => Describe(inner),
        _ when exception.GetType().Namespace == nameof(Spillover) => exception.Message,
        _ => $"{exception.GetType().Name}: {exception.Message}",
    };

    private static List<Output> OutputsOf(IEnumerable<DisplayEvent> events)
    {
        var shown = new List<List<DisplayEvent>>();
        foreach (var next in events.Where(next => next is not ErrorProduced))
        {
            if (next is DisplayedValueUpdated && shown.Find(earlier => earlier[0].ValueId == next.ValueId) is { } updated)
            {
                updated[0] = next;
            }
            else if (StreamOf(next) is { } stream && shown is [.., var last] && StreamOf(last[0]) == stream)
            {
                last.Add(next);
            }
            else
            {
                shown.Add([next]);
            }
        }

        return [.. shown.Select(Joined).OfType<Output>()];
    }

    private static Output? Joined(List<DisplayEvent> parts)
    {
        var values = parts.SelectMany(part => part.FormattedValues).Where(value => !value.SuppressDisplay).ToList();
        return StreamOf(parts[0]) is { } stream ? Output.Printed(stream, string.Concat(values.Select(value => value.Value)))
            : values.All(value => string.IsNullOrWhiteSpace(value.Value)) ? null
            : Output.Display(values.Select(value => (value.MimeType, value.Value)));
    }

    private static string? StreamOf(DisplayEvent happened) => happened switch
    {
        StandardOutputValueProduced => "stdout",
        StandardErrorValueProduced => "stderr",
        _ => null,
    };
}
