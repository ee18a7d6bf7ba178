using System.Globalization;

namespace Spillover;

/// <summary>Equilibria at values spread over a range, from which branches are traced.</summary>
/// <param name="Points">Each is the states, then the parameter.</param>
/// <param name="Values">How many values of the parameter were searched.</param>
/// <param name="AreComplete">Whether every nonnegative equilibrium was found at each value inside the range.</param>
internal sealed record Seeds(List<double[]> Points, int Values, bool AreComplete)
{
    public static Seeds Find(ContinuationRange range, CancellationToken cancellation)
    {
        var (points, values, complete) = (new List<double[]>(), ValuesIn(range), true);
        foreach (var (index, value) in values.Index())
        {
            if (!complete && index % 8 != 0 && index < values.Count - 2) continue;
            cancellation.ThrowIfCancellationRequested();
            var model = range.Model.With(range.Parameter, value);
            var all = model.Equilibria();
            var states = all.Select(equilibrium => equilibrium.State).ToList();
            if ((range.AllowNegative || !all.IsComplete) && model.TryEquilibriumNear(model.Start.Span, out _) is { } near
                && (range.AllowNegative || near.State.Numbers.All(x => x >= 0)))
            {
                states.Add(near.State);
            }

            points.AddRange(states.Select(state => (double[])[.. state.Numbers, value]));
            complete &= all.IsComplete || value == range.From || value == range.To;
        }

        return new(points, values.Count, complete && !range.AllowNegative);
    }

    // The values avoid round numbers, where bifurcations like to sit. The ends come last, because they are often singular.
    private static List<double> ValuesIn(ContinuationRange range)
    {
        // Finding every equilibrium gets dear quickly as states are added.
        var count = range.Model.States.Count switch { <= 2 => 48, <= 4 => 20, <= 6 => 6, _ => 2 };
        var even = Enumerable.Range(0, count).Select(i => range.ValueAt((i + 0.5 + 0.2 * CurveSpace.Irregular(i)) / count));

        // A wide linear range crowds what happens at small values into a sliver beside zero.
        var small = Enumerable.Range(1, range.Log ? 0 : count / 2)
            .Select(i => (range.To - range.From) / count * Math.Pow(1e-4, (i + 0.2 * CurveSpace.Irregular(i)) / (count / 2)))
            .SelectMany(value => (double[])[value, -value])
            .Where(value => value > range.From && value < range.To);
        return [.. even.Concat(small).Select(value => Shortened(value, range)), range.From, range.To];
    }

    // Exact elimination is quicker on numbers with few digits.
    private static double Shortened(double value, ContinuationRange range)
    {
        var digits = 5 + (int)Math.Ceiling(Math.Log10(Math.Max(1, Math.Abs(value) / range.WidthAt(value))));
        return Math.Clamp(double.Parse(value.ToString($"g{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), range.From, range.To);
    }
}
