namespace Spillover.Display;

/// <summary>Shows an equilibrium as a row, a cycle as its ranges and multipliers, and otherwise why the orbit is unsettled.</summary>
internal sealed class AttractorView : View<Attractor>
{
    private const int MostStates = 12, MostMultipliers = 8;

    protected override string ToHtml(Attractor value) => value.Kind switch
    {
        AttractorKind.Equilibrium => Html.Paragraph("The orbit comes to rest at an <b>equilibrium</b>.")
            + EquilibriumListView.Table([value.Equilibrium]) + Invasion(value),
        AttractorKind.Cycle => Cycle(value) + Invasion(value),
        _ => Html.Paragraph($"<b>Unsettled.</b> {Html.Escape(value.Reason!)}"),
    };

    private static string Cycle(Attractor cycle)
    {
        var states = cycle.Model.States;
        var rows = states.Take(MostStates).Select(Expr.Symbol).Select(state => (IEnumerable<string>)
            [Html.Math(cycle.Model.ToLatex(state)), Html.Number(cycle.Range(state).Min), Html.Number(cycle[state]),
                Html.Number(cycle.Range(state).Max)]);

        // Multipliers are known to about seven decimal places, so smaller ones are shown as 0.
        var moduli =
            cycle.Multipliers.Take(MostMultipliers).Select(multiplier => Html.Number(Math.Round(multiplier.Magnitude, 6), digits: 7));
        return Html.Paragraph($"The orbit approaches a <b>cycle</b> of period {Html.Number(cycle.Period)}. "
                + $"Its Floquet multipliers have moduli {string.Join(", ", moduli)}{(states.Count > MostMultipliers ? ", …" : ".")}")
            + Html.Table(["State", "Least", "Mean", "Greatest"], rows)
            + (states.Count > MostStates ? Html.Paragraph($"The first {MostStates} of {states.Count} states are shown.") : "");
    }

    private static string Invasion(Attractor attractor) => attractor.IsInvadable
        ? Html.Paragraph("It attracts only while the species that started at 0 stay out: a few individuals could invade.")
        : "";
}
