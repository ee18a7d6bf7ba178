namespace Spillover.Display;

/// <summary>
/// Shows an equilibrium as a row, a cycle as its ranges and multipliers, and otherwise why the orbit is unsettled.
/// </summary>
internal sealed class AttractorView : View<Attractor>
{
    private const int MostStates = 12, MostMultipliers = 8;

    /// <summary>Multipliers are known to about seven decimal places, so the last of those is not shown.</summary>
    private const int MultiplierPlaces = 6;

    protected override Markup Describe(Attractor value) =>
        Outcome(value) + Markup.Paragraph(string.Concat(ConservedTotal.Remarks(value.Totals)));

    /// <summary>A table of the least, mean and greatest values round a cycle, for the first few states.</summary>
    public static Markup Ranges(Model model, int most, Func<Expr, double> mean, Func<Expr, (double, double)> range)
    {
        Markup[] Row(Expr state)
        {
            var (least, greatest) = range(state);
            return
                [Markup.Math(state, model), Markup.Number(least), Markup.Number(mean(state)), Markup.Number(greatest)];
        }

        var rows = model.States.Take(most).Select(Expr.Symbol).Select(Row);
        return Markup.Table(["State", "Least", "Mean", "Greatest"], rows)
            + Markup.FirstOf(most, model.States.Count, "states");
    }

    private static Markup Outcome(Attractor value) => value.Kind switch
    {
        AttractorKind.Equilibrium => Markup.Paragraph($"The orbit comes to rest at an {Markup.Bold("equilibrium")}.")
            + EquilibriumListView.Table([value.Equilibrium]) + Thresholds(value) + Invasion(value),
        AttractorKind.Cycle => Cycle(value) + Invasion(value),
        _ => Markup.Paragraph($"{Markup.Bold("Unsettled.")} {value.Reason}"),
    };

    private static Markup Cycle(Attractor cycle)
    {
        var moduli = Markup.Listing(cycle.Multipliers, MostMultipliers, each => Modulus(each.Magnitude));
        Markup text = $"The orbit approaches a {Markup.Bold("cycle")} of period {Markup.Number(cycle.Period)}. "
            + $"Its Floquet multipliers have moduli {moduli}";
        return Markup.Paragraph(text) + Ranges(cycle.Model, MostStates, state => cycle[state], cycle.Range);
    }

    private static Markup Thresholds(Attractor rest) => Markup.Concat(rest.Equilibrium.Thresholds.Select(level =>
        Markup.Paragraph($"It slides on the threshold of {Markup.Math(level, rest.Model)}: both sides lead to it.")));

    private static Markup Modulus(double modulus)
    {
        var rounded = Math.Round(modulus, MultiplierPlaces);
        return rounded == 0
            ? "less than " + Markup.Number(Math.Pow(10, -MultiplierPlaces))
            : Markup.Number(rounded, digits: MultiplierPlaces + 1);
    }

    private static Markup Invasion(Attractor attractor) => attractor.IsInvadable
        ? Markup.Paragraph(
            "It attracts only while the species that started at 0 stay out: a few individuals could invade.")
        : Markup.Empty;
}
