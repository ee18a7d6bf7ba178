using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.CodeAnalysis.Text;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;
using Microsoft.DotNet.Interactive.PackageManagement;
using InteractiveKernel = Microsoft.DotNet.Interactive.Kernel;

namespace Spillover.Hosting;

/// <summary>
/// The C# kernel of .NET Interactive, fed a cell at a time. The book, marking and Jupyter all run their cells here.
/// It carries on after a cell fails or is interrupted.
/// </summary>
internal sealed class CSharpHost : IDisposable
{
    private readonly CompositeKernel kernel;
    private readonly SourceMap sources = new();
    private readonly Func<string, string> prepare;
    private CancellationToken interruption;
    private ScriptVariable? scriptsToken;
    private CellError? error;

    /// <param name="prepare">Rewrites each cell before it runs.</param>
    public CSharpHost(Func<string, string>? prepare = null)
    {
        this.prepare = prepare ?? (code => code);

        // A number written into a model's text needs a decimal point, and a notebook should print alike everywhere.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;

        CSharp = new CSharpKernel().UseWho().UseValueSharing().UseNugetDirective(AddPackages);
        CSharp.AddMiddleware(RunStoppably);
        kernel = new CompositeKernel { { CSharp, ["c#", "C#"] }, new HtmlKernel() }.UseImportMagicCommand();
        kernel.DefaultKernelName = CSharp.Name;
        kernel.AddDirective(new("#!time") { Description = "Says how long the cell took." }, Time);
        kernel.RegisterCommandHandler<RequestInput>(Prompt);
        kernel.SetDefaultTargetKernelNameForCommand(typeof(RequestInput), kernel.Name);

        // Debug information gives an exception its line. The import gives cells display() and HTML().
        OptionsOf(CSharp) = OptionsOf(CSharp)
            .WithEmitDebugInformation(true)
            .WithFileEncoding(Encoding.UTF8)
            .AddImports(typeof(InteractiveKernel).FullName!);
    }

    public CSharpKernel CSharp { get; }

    /// <summary>Whether a cell has loaded a NuGet package, which stays loaded as long as the process lives.</summary>
    public bool HasPackages { get; private set; }

    /// <summary>Answers a cell's <c>GetInputAsync</c>, given the prompt and whether the answer is secret.</summary>
    public Func<string, bool, string> Input { get; set; } =
        (_, _) => throw new InvalidOperationException("A cell can ask for input only in an editor.");

    /// <summary>Runs a cell, and returns why it failed, or null.</summary>
    /// <param name="code">The cell.</param>
    /// <param name="show">Takes each output as it comes, on any thread. It should be quick.</param>
    /// <param name="interruption">Stops the cell.</param>
    public CellError? Run(string code, Action<CellOutput> show, CancellationToken interruption = default)
    {
        Heed(interruption);
        error = null;
        sources.StartCell(code);

        // The command's own result leaves out the events of an #!import, its failure among them.
        using (kernel.KernelEvents.Subscribe(happened => Observe(happened, show)))
        {
            Send(new SubmitCode(prepare(code)));
        }

        return error;
    }

    /// <summary>Puts a question, such as a request for completions, to the kernel. Null if it has no answer.</summary>
    public TAnswer? Ask<TAnswer>(KernelCommand question)
        where TAnswer : KernelEvent => Send(question).Events.OfType<TAnswer>().FirstOrDefault();

    public void Dispose() => kernel.Dispose();

    // The kernel offers no way to set its compiler's options, or just to run some code. Its version is pinned, and is
    // the last.
    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    [SuppressMessage("Design", "CA1068", Justification = "The signature is the kernel's.")]
    private static extern Task RunAsync(
        CSharpKernel kernel, string code, CancellationToken cancellation, Func<Exception, bool> catches);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_scriptOptions")]
    private static extern ref ScriptOptions OptionsOf(CSharpKernel kernel);

    // Not with the token: the kernel would return at once and leave the cell running.
    private KernelCommandResult Send(KernelCommand command) =>
        Task.Run(() => kernel.SendAsync(command, CancellationToken.None), CancellationToken.None)
            .GetAwaiter().GetResult();

    private void Heed(CancellationToken token)
    {
        interruption = CancellationToken.None;
        if (token.CanBeCanceled && scriptsToken is null)
        {
            Send(new SubmitCode(Checkpoints.Declaration));
            scriptsToken = CSharp.ScriptState.GetVariable(Checkpoints.Variable);
        }

        scriptsToken?.Value = token;
        interruption = token;
    }

    private void Observe(KernelEvent happened, Action<CellOutput> show)
    {
        error ??= happened switch
        {
            CommandFailed { Exception: { } exception } => CellError.Of(exception, sources),
            CommandFailed failed => CellError.Of(failed.Message),
            ErrorProduced produced => CellError.Of(produced.Message),
            _ => null,
        };

        if (CellOutput.From(happened) is { } output)
        {
            try
            {
                // An abort waits for a finally block to end, so an interruption cannot leave the receiver half changed.
            }
            finally
            {
                show(output);
            }
        }
    }

    private static Task Time(KernelCommand command, KernelInvocationContext context)
    {
        var clock = Stopwatch.StartNew();
        context.OnComplete(ending => ending.DisplayAs($"Wall time: {clock.Elapsed.TotalSeconds:F3} s", "text/plain"));
        return Task.CompletedTask;
    }

    private Task Prompt(RequestInput request, KernelInvocationContext context)
    {
        context.Publish(new InputProduced(Input(request.Prompt, request.IsPassword), request));
        return Task.CompletedTask;
    }

    private Task AddPackages(CSharpKernel target, IReadOnlyList<ResolvedPackageReference> packages)
    {
        HasPackages = true;
        target.AddAssemblyReferences(packages.SelectMany(package => package.AssemblyPaths));
        return Task.CompletedTask;
    }

    // Two commands can take long: code, and the anonymous one that restores packages.
    private Task RunStoppably(KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
    {
        if (command is not SubmitCode && command.GetType().Name != "AnonymousKernelCommand")
        {
            return next(command, context);
        }

        if (command is SubmitCode submission)
        {
            submission.Handler = (_, _) => Execute(submission, context);
        }

        var threads = new CellThreads();
        var work = threads.Start(() => next(command, context));
        try
        {
            Task.WaitAny([work], interruption);
            interruption.ThrowIfCancellationRequested();
        }
        catch (OperationCanceledException)
        {
            // Failing the cell cancels the token that its code can see.
            error = CellError.Interrupted;
            context.Fail(context.Command, message: error.Message);
            error = threads.Stop() ? CellError.Interrupted : CellError.StillRunning;
            return Task.CompletedTask;
        }

        return work;
    }

    // The kernel's own handler would then compile the code a second time, for warnings that no front end here shows.
    private async Task Execute(SubmitCode submission, KernelInvocationContext context)
    {
        var edits = interruption.CanBeCanceled ? Checkpoints.For(submission.Code) : [];
        OptionsOf(CSharp) = OptionsOf(CSharp).WithFilePath(sources.Add(submission.Code, edits));
        var code = SourceText.From(submission.Code).WithChanges(edits).ToString();
        Exception? failure;
        try
        {
            await RunAsync(CSharp, code, context.CancellationToken, catches: _ => true);
            failure = CSharp.ScriptState.Exception;
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        if (context.CancellationToken.IsCancellationRequested)
        {
            return;
        }

        // The whole cell fails, or the rest of an imported script would run.
        if (failure is not null)
        {
            context.Fail(context.Command, failure);
        }
        else if (CSharp.ScriptState.ReturnValue is { } value)
        {
            context.Publish(new ReturnValueProduced(value, submission, FormattedValue.CreateManyFromObject(value)));
        }
    }
}
