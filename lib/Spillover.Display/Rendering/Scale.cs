namespace Spillover.Display;

/// <summary>An axis with its range settled: turns values into fractions of its length, and chooses ticks.</summary>
internal sealed record Scale(double From, double To, bool IsLog)
{
    private const double Padding = 0.04;

    /// <summary>The axis's own range if it has one, otherwise one that holds the values with a little room.</summary>
    public static Scale Fit(PanelAxis axis, IEnumerable<double> values)
    {
        if (axis.Range is var (from, to))
        {
            return !axis.IsLog || from > 0 ? new(from, to, axis.IsLog)
                : throw new InputException($"The logarithmic axis '{axis.Label}' needs a positive range.");
        }

        var usable = values.Select(value => axis.IsLog ? Math.Log10(value) : value).Where(value => Math.Abs(value) < 1e300).ToArray();
        var (low, high) = usable.Length == 0 ? (0, 1) : (usable.Min(), usable.Max());

        // A series that is constant but for rounding is drawn flat, not magnified into noise.
        var isFlat = high - low <= 1e-9 * Math.Abs(high) + 1e-300;
        var room = !isFlat ? Padding * (high - low) : axis.IsLog || Math.Abs(high) < 1e-290 ? 1 : 0.1 * Math.Abs(high);
        return axis.IsLog ? new(Math.Pow(10, low - room), Math.Pow(10, high + room), true) : new(low - room, high + room, false);
    }

    /// <summary>0 at the start of the axis and 1 at its end; not finite for a value that it cannot show.</summary>
    public double Fraction(double value) => (Warp(value) - Warp(From)) / (Warp(To) - Warp(From));

    public double Value(double fraction) => fraction switch
    {
        0 => From,
        1 => To,
        _ => IsLog ? Math.Pow(10, double.Lerp(Warp(From), Warp(To), fraction)) : double.Lerp(From, To, fraction),
    };

    /// <summary>The coordinate in which the axis is linear.</summary>
    public double Warp(double value) => IsLog ? Math.Log10(value) : value;

    public double[] Samples(int count) => [.. Enumerable.Range(0, count).Select(index => Value(index / (count - 1.0)))];

    public bool Contains(double value) => Fraction(value) is > -1e-9 and < 1 + 1e-9;

    /// <summary>Round values on the axis, about as many as are wanted or fewer, with their labels.</summary>
    public (double Value, string Label)[] Ticks(double wanted)
    {
        wanted = Math.Max(wanted, 3);
        var decades = Warp(To) - Warp(From);
        if (!IsLog || decades < 1)
        {
            var least = (To - From) / wanted;
            var unit = Math.Pow(10, Math.Floor(Math.Log10(least)));
            var step = unit * (least / unit) switch { <= 1.1 => 1, <= 2.2 => 2, <= 5.5 => 5, _ => 10 };
            return [.. Multiples(From, To, step).Where(Contains).Select(value => (value, Lettering.Number(value, 12)))];
        }

        var exponents = Multiples(Warp(From), Warp(To), Math.Ceiling(decades / wanted));
        double[] leads = 3 * decades <= wanted + 1 || decades < 2 ? [1, 2, 5] : [1];
        var ticks = exponents.SelectMany(exponent => leads.Select(lead => lead * Math.Pow(10, exponent))).Where(Contains);
        var asPowers = leads.Length == 1 && (From < 1e-3 || To > 1e4);
        return [.. ticks.Select(value =>
            (value, asPowers ? $"10^{{{Lettering.Number(Math.Log10(value), 3)}}}" : Lettering.Number(value, 3)))];
    }

    private static IEnumerable<double> Multiples(double from, double to, double step) =>
        Enumerable.Range(0, (int)((to - from) / step) + 3).Select(index => (Math.Floor(from / step) + index) * step);
}
