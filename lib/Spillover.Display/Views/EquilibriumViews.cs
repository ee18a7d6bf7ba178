namespace Spillover.Display;

/// <summary>Shows equilibria as a table, with a line on whether they are all.</summary>
internal sealed class EquilibriumSetView : View<EquilibriumSet>
{
    protected override Markup Describe(EquilibriumSet value)
    {
        var those = value.AllowsNegative ? "equilibrium" : "nonnegative equilibrium";
        var verdict = value.IsComplete
            ? Markup.Text($"There is no other {those}{(value.Totals.Count > 0 ? " there" : "")}.")
            : Markup.Of($"{Markup.Bold("The list may be incomplete.")} {value.WhyIncomplete}");
        return Markup.Paragraph(string.Concat(ConservedTotal.Remarks(value.Totals)))
            + EquilibriumListView.Table(value)
            + Markup.Paragraph(verdict)
            + Markup.Paragraph(value.NegativeHint ?? "")
            + (value.AtStartTotals is { } atTotals ? Describe(atTotals) : Markup.Empty);
    }
}

/// <summary>Shows a selection of equilibria, such as the stable ones, as a table.</summary>
internal sealed class EquilibriumListView : View<Equilibrium[]>
{
    private const int MostRows = 64, MostStates = 10;

    public static Markup Table(IReadOnlyList<Equilibrium> equilibria)
    {
        if (equilibria is not [{ Model: var model }, ..])
        {
            return Markup.Paragraph("No equilibria.");
        }

        var shown = model.States.Take(MostStates).ToList();
        Markup[] Row(Equilibrium each) =>
        [
            .. shown.Select(state => Markup.Number(each.State[state])),
            each.Stability.Word(),
            Markup.Number(each.LeadingReal),
        ];

        Markup[] headers = [.. shown.Select(state => Markup.Symbol(state, model)), "Stability", "Largest real part"];
        return Markup.Table(headers, equilibria.Take(MostRows).Select(Row))
            + Markup.FirstOf(MostRows, equilibria.Count, "equilibria")
            + Markup.FirstOf(MostStates, model.States.Count, "states");
    }

    protected override Markup Describe(Equilibrium[] value) => Table(value);
}

/// <summary>Shows one equilibrium with its leading eigenvalues.</summary>
internal sealed class EquilibriumView : View<Equilibrium>
{
    private const int MostEigenvalues = 12;

    protected override Markup Describe(Equilibrium value)
    {
        var eigenvalues = Markup.Listing(value.Eigenvalues, MostEigenvalues, each => Markup.Value(each));
        return EquilibriumListView.Table([value]) + Markup.Paragraph($"Eigenvalues: {eigenvalues}");
    }
}

/// <summary>Shows a symbolic matrix typeset.</summary>
internal sealed class ExprMatrixView : View<ExprMatrix>
{
    private const int MostRows = 12;

    protected override Markup Describe(ExprMatrix value) => value.Size <= MostRows
        ? Markup.Equation(value.ToLatex(), value.ToString().Replace("; ", ";\n", StringComparison.Ordinal))
        : Markup.Paragraph($"A matrix of {value.Size} rows. Show a part of it with {Markup.Code("Submatrix")}.");
}
