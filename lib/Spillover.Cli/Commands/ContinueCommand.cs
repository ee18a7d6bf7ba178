using System.CommandLine;

namespace Spillover.Cli;

internal sealed class ContinueCommand : CliCommand
{
    private readonly ModelOptions model = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> log = new("--log") { Description = "Treat the axis, or both axes, as logarithmic." };
    private readonly Option<bool> negative = Flags.AllowNegative();
    private readonly Option<bool> cycles =
        new("--cycles") { Description = "Follow the cycles from each Hopf point too." };
    private readonly Option<string[]> vary =
        Flags.Repeated(
            "--vary", "p=A:B", "A parameter and its range. Give two for the curves of bifurcations in their plane.");

    public ContinueCommand()
        : base(
            "continue",
            "Follow equilibria and cycles through a range of one parameter, or their bifurcations through two.",
            "spillover continue pilyugin-rosenzweig-macarthur --vary Dx=0.01:100 --log --cycles",
            "spillover continue pilyugin-rosenzweig-macarthur --vary Dx=0.01:100:log --vary K=0.1:3")
    {
        model.AddTo(this);
        vary.Required = true;
        AddOptions(vary, log, negative, cycles, json);
    }

    public override ExitCode Run(Invocation call)
    {
        var ranges = Array.ConvertAll(call.Get(vary)!, text => ReadRange(text, call.Get(log)));
        var failures = ranges switch
        {
            [var only] => InOneParameter(call, only),
            [_, _] when call.Get(cycles) => throw new InputException(
                "--cycles follows cycles in one parameter. Give --vary once, and --set the other."),
            [var first, var second] => InTwoParameters(call, first, second),
            _ => throw new InputException($"--vary may be given once or twice, not {ranges.Length} times."),
        };
        return failures.Count == 0 ? ExitCode.Success : ExitCode.Failed;
    }

    private static Varied ReadRange(string text, bool log)
    {
        var (name, parts) = Flags.ParseNamed(text, "--vary", "p=A:B", "p=A:B:log");
        if (parts is [_, _, not "log"])
        {
            throw new InputException(
                $"--vary expects p=A:B or p=A:B:log, but got '{text}'. The steps are chosen automatically.");
        }

        var from = Flags.ParseNumber(parts[0], $"The start of {name}");
        var to = Flags.ParseNumber(parts[1], $"The end of {name}");
        return new((name, from, to), log || parts.Length == 3);
    }

    private IReadOnlyList<string> InOneParameter(Invocation call, Varied varied)
    {
        var (name, from, to) = varied.Range;
        var diagram = model.Load(call).Continue(name, from, to, varied.Log, call.Get(negative), call.Cancellation);
        diagram = call.Get(cycles) ? diagram.WithCycles(call.Cancellation) : diagram;
        call.Output.Write(call.Get(json) ? DiagramJson.Of(diagram) : DiagramTables.Of(diagram));
        call.Remark(diagram.Notes);
        return diagram.Failures;
    }

    private IReadOnlyList<string> InTwoParameters(Invocation call, Varied x, Varied y)
    {
        var diagram = model.Load(call)
            .BifurcationCurves(x.Range, y.Range, x.Log, y.Log, call.Get(negative), call.Cancellation);
        call.Output.Write(call.Get(json) ? DiagramJson.Of(diagram) : DiagramTables.Of(diagram));
        call.Remark(diagram.Notes);
        return diagram.Failures;
    }

    private sealed record Varied((string Name, double From, double To) Range, bool Log);
}
