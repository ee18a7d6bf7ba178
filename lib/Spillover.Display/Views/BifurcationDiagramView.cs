namespace Spillover.Display;

/// <summary>Shows a diagram's bifurcations as a table, and anything that could not be done.</summary>
internal sealed class BifurcationDiagramView : View<BifurcationDiagram>
{
    private const int MostStates = 10;

    protected override string ToHtml(BifurcationDiagram value)
    {
        string Symbol(string name) => Html.Math(value.Model.ToLatex(Expr.Symbol(name)));
        var states = value.Model.States.Count <= MostStates ? value.Model.States : [];
        var hasHopf = value.HopfPoints.Count > 0;
        var table = value.Points.Count == 0 ? "" : Html.Table(
            ["Bifurcation", Symbol(value.Parameter), .. states.Select(Symbol), .. hasHopf ? ["Frequency"] : Array.Empty<string>()],
            value.Points.Select(point => (IEnumerable<string>)
                [point.Kind.Word() + (point.IsLone ? " (other branch negative)" : ""), Html.Number(point.Parameter),
                    .. states.Select(name => Html.Number(point.State[name])), Html.Value(point.Frequency)]));
        var count = value.Branches.Count == 1 ? "1 branch" : $"{value.Branches.Count} branches";
        var summary = $"{count} of equilibria for {Symbol(value.Parameter)} "
            + $"from {Html.Number(value.From)} to {Html.Number(value.To)}{(value.Points.Count == 0 ? ", with no bifurcation" : "")}.";
        return table + Html.Paragraph(string.Join(" ", [summary, .. value.Notes.Select(Html.Escape)]));
    }
}
