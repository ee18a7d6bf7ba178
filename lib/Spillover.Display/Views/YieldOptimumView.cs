namespace Spillover.Display;

/// <summary>Shows the best yield with its controls and state, and what limits it.</summary>
internal sealed class YieldOptimumView : View<YieldOptimum>
{
    private const int MostStates = 10;

    protected override string ToHtml(YieldOptimum value)
    {
        var remarks = Html.Paragraph(Html.Escape(value.Remarks));
        if (!value.IsFound)
        {
            return remarks;
        }

        var (model, state) = (value.Equilibrium.Model, value.Equilibrium.State);
        var named = value.Controls.Concat(state.Where(_ => state.Count <= MostStates)).ToList();
        return Html.Table(
            ["Maximum yield", .. named.Select(each => Html.Math(model.ToLatex(Expr.Symbol(each.Key))))],
            [[Html.Number(value.Yield), .. named.Select(each => Html.Number(each.Value))]]) + remarks;
    }
}
