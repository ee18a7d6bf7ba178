namespace Spillover;

/// <summary>
/// A weighted sum of the states that the equations keep constant, such as S + I + R in a closed population.
/// </summary>
public sealed class ConservedTotal
{
    internal ConservedTotal(Values weights, double value)
    {
        Weights = weights;
        Value = value;
    }

    /// <summary>The weight of each state, in the model's order.</summary>
    public Values Weights { get; }

    /// <summary>The value of the sum at the model's start.</summary>
    public double Value { get; }

    /// <summary>The sum, as an expression in the states.</summary>
    public Expr Quantity => Sum(weight => weight);

    /// <summary>The sum and its value, to seven digits.</summary>
    public override string ToString() => $"{Sum(Shortened)} = {(Expr)Shortened(Value)}";

    /// <summary>A sentence that says at which totals an analysis worked; none if there are no totals.</summary>
    internal static IEnumerable<string> Remarks(IReadOnlyList<ConservedTotal> totals) => totals.Count == 0
        ? []
        : [$"The model conserves {string.Join(" and ", totals)}. "
            + "The results hold, and stability is judged, "
            + $"at {(totals.Count == 1 ? "this total" : "these totals")} of its start."];

    private static double Shortened(double value) =>
        double.Parse(FormattableString.Invariant($"{value:g7}"), System.Globalization.CultureInfo.InvariantCulture);

    private Expr Sum(Func<double, double> round) =>
        Expr.Sum(Weights.Select(weight => round(weight.Value) * Expr.Symbol(weight.Key)));
}
