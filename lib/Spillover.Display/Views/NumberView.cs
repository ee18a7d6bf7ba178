namespace Spillover.Display;

/// <summary>Shows a number without its last digits, which differ from one processor to another.</summary>
internal sealed class NumberView : View<double>
{
    protected override string ToHtml(double value) => $"<span>{Html.Number(value)}</span>";
}
