namespace Spillover.Display;

/// <summary>Shows equilibria as a table, with a line on whether they are all.</summary>
internal sealed class EquilibriumSetView : View<EquilibriumSet>
{
    protected override string ToHtml(EquilibriumSet value) => EquilibriumListView.Table(value) + Html.Paragraph(
        value.IsComplete ? "There is no other nonnegative equilibrium."
        : $"<b>The list may be incomplete.</b> {Html.Escape(value.WhyIncomplete!)}");
}

/// <summary>Shows a selection of equilibria, such as the stable ones, as a table.</summary>
internal sealed class EquilibriumListView : View<Equilibrium[]>
{
    private const int MostRows = 64, MostStates = 10;

    public static string Table(IReadOnlyList<Equilibrium> equilibria)
    {
        if (equilibria is not [{ Model: var model }, ..])
        {
            return Html.Paragraph("No equilibria.");
        }

        var shown = model.States.Take(MostStates).ToList();
        var rows = equilibria.Take(MostRows).Select(each =>
            shown.Select(state => Html.Number(each.State[state])).Concat([each.Stability.Word(), Html.Number(each.LeadingReal)]));
        return Html.Table([.. shown.Select(state => Html.Math(model.ToLatex(Expr.Symbol(state)))), "Stability", "Largest real part"], rows)
            + (equilibria.Count > MostRows ? Html.Paragraph($"The first {MostRows} of {equilibria.Count} equilibria are shown.") : "")
            + (model.States.Count > MostStates ? Html.Paragraph($"The first {MostStates} of {model.States.Count} states are shown.") : "");
    }

    protected override string ToHtml(Equilibrium[] value) => Table(value);
}

/// <summary>Shows one equilibrium with its leading eigenvalues.</summary>
internal sealed class EquilibriumView : View<Equilibrium>
{
    private const int MostEigenvalues = 12;

    protected override string ToHtml(Equilibrium value) => EquilibriumListView.Table([value]) + Html.Paragraph(
        $"Eigenvalues: {string.Join(", ", value.Eigenvalues.Take(MostEigenvalues).Select(each => Html.Value(each)))}"
        + (value.Eigenvalues.Count > MostEigenvalues ? ", …" : "."));
}

/// <summary>Shows a symbolic matrix typeset.</summary>
internal sealed class ExprMatrixView : View<ExprMatrix>
{
    private const int MostRows = 12;

    protected override string ToHtml(ExprMatrix value) => value.Size <= MostRows
        ? Html.DisplayMath(value.ToLatex())
        : Html.Paragraph($"A matrix of {value.Size} rows. Show a part of it with {Html.Code("Submatrix")}.");
}
