using System.CommandLine;

namespace Spillover.Cli;

internal sealed class EquilibriaCommand : CliCommand
{
    private readonly ModelOptions model = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> negative = Flags.AllowNegative();

    public EquilibriaCommand()
        : base("equilibria", "List the nonnegative equilibria, with their stability.",
            "spillover equilibria quaglia --set mu1=10 --json")
    {
        model.AddTo(this);
        AddOptions(negative, json);
    }

    public override ExitCode Run(Invocation call)
    {
        var equilibria = model.Load(call).Equilibria(call.Get(negative));
        call.Output.Write(call.Get(json) ? Json.Format(AsJson(equilibria)) : AsTables(equilibria));
        if (!equilibria.IsComplete)
        {
            call.Error.WriteLine($"The list may be incomplete. {equilibria.WhyIncomplete}");
        }

        if (equilibria.NegativeHint is { } hint)
        {
            call.Error.WriteLine(hint);
        }

        if (equilibria.AtStartTotals is { IsComplete: false } atTotals)
        {
            call.Error.WriteLine($"The list at the start's totals may be incomplete. {atTotals.WhyIncomplete}");
        }

        return ExitCode.Success;
    }

    private static Dictionary<string, object> AsJson(EquilibriumSet equilibria)
    {
        var fields = new Dictionary<string, object>
        {
            ["complete"] = equilibria.IsComplete,
            ["equilibria"] = equilibria.Select(each => new { each.State, each.Stability, each.LeadingReal }),
        };
        if (equilibria.AtStartTotals is { } atTotals)
        {
            fields["totals"] = atTotals.Totals.Select(total => new { total.Weights, total.Value });
            fields["atTotals"] = AsJson(atTotals);
        }

        return fields;
    }

    private static string AsTables(EquilibriumSet equilibria) => equilibria.AtStartTotals is { } atTotals
        ? AsTable(equilibria)
            + $"\nAt the conserved totals of the start, {string.Join(" and ", atTotals.Totals)}:\n"
            + AsTable(atTotals)
        : AsTable(equilibria);

    private static string AsTable(EquilibriumSet equilibria) => TextTable.Format(
        [.. equilibria.Model.States, "stability", "leading real part"],
        equilibria.Select(each => (object?[])[.. each.State.Numbers, each.Stability, each.LeadingReal]));
}
