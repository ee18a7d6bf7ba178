using System.CommandLine;

namespace Spillover.Cli;

internal sealed class EquilibriaCommand : CliCommand
{
    private readonly ModelOptions model = new();
    private readonly Option<bool> json = Flags.Json();

    public EquilibriaCommand()
        : base("equilibria", "List the nonnegative equilibria, with their stability.", "spillover equilibria quaglia --set mu1=10 --json")
    {
        model.AddTo(this);
        Add(json);
    }

    public override ExitCode Run(Invocation call)
    {
        var equilibria = model.Load(call).Equilibria();
        call.Output.Write(call.Get(json) ? AsJson(equilibria) : AsTable(equilibria));
        if (!equilibria.IsComplete)
        {
            call.Error.WriteLine($"The list may be incomplete. {equilibria.WhyIncomplete}");
        }

        return ExitCode.Success;
    }

    private static string AsJson(EquilibriumSet equilibria) => Json.Format(new
    {
        Complete = equilibria.IsComplete,
        Equilibria = equilibria.Select(each => new { each.State, each.Stability, each.LeadingReal }),
    });

    private static string AsTable(EquilibriumSet equilibria) => TextTable.Format(
        [.. equilibria.Model.States, "stability", "leading real part"],
        equilibria.Select(each => (object?[])[.. each.State.Numbers, each.Stability, each.LeadingReal]));
}
