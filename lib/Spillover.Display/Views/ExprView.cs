namespace Spillover.Display;

internal sealed class ExprView : View<Expr>
{
    protected override string ToHtml(Expr value) => Html.DisplayMath(value.ToLatex());
}
