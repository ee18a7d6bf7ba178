using System.Globalization;

namespace Spillover.Analysis;

/// <summary>Equilibria at values spread over a range, from which branches are traced.</summary>
/// <param name="Points">Each is the states, then the parameter.</param>
/// <param name="Values">How many values of the parameter were searched.</param>
/// <param name="AreComplete">Whether every equilibrium was found at each value inside the range.</param>
internal sealed record Seeds(List<double[]> Points, int Values, bool AreComplete)
{
    /// <summary>The work that exact elimination may do for one diagram: a second or two.</summary>
    private const long MaxWork = 100_000_000;

    /// <summary>
    /// Once elimination has failed or had its share, this many full searches are shared among the remaining values.
    /// </summary>
    private const double Searches = 3;

    /// <summary>The values that crowd towards zero reach down to this share of the spacing of the others.</summary>
    private const double SmallestShare = 1e-4;

    /// <summary>Multiples of the golden ratio fill an interval evenly, however early they stop.</summary>
    private const double GoldenRatio = 0.618034;

    /// <param name="range">What is to be continued.</param>
    /// <param name="effort">Is charged with the work.</param>
    /// <param name="density">The share of the usual values to search, for one of many diagrams.</param>
    public static Seeds Find(ContinuationRange range, Effort effort, double density = 1)
    {
        var points = new List<double[]>();
        var values = ValuesIn(range, density);
        var complete = true;
        var work = 0L;
        foreach (var (index, value) in values.Index())
        {
            effort.StopIfAsked();
            var model = range.Model.With(range.Parameter, value);
            var found = new List<Equilibrium>();
            var solved = range.Conservation?.RestoringAt(model) ?? model;
            try
            {
                var isEnd = value == range.From || value == range.To;
                if (complete && work < density * MaxWork)
                {
                    var all = model.EquilibriaAt(range.Conservation, range.AllowNegative);
                    found.AddRange(all);
                    work += all.Work;
                    effort.Work += all.Cost;
                    complete = all.IsComplete || isEnd;
                }
                else
                {
                    var share = density * Searches / values.Count;
                    var search = new EquilibriumSearch(solved, seed: index, share, range.AllowNegative);
                    found.AddRange(search.Run());
                    effort.Work += search.Work;
                    complete &= isEnd;
                }
            }
            catch (InputException)
            {
                // The equations are undefined at this value, as when a capacity is zero, so it has no equilibria.
            }

            if (range.AllowNegative && !complete && solved.TryEquilibriumNear(model.Start.Span, out _) is { } near)
            {
                found.Add(near);
            }

            points.AddRange(found.Select(equilibrium => (double[])[.. equilibrium.State.Numbers, value]));
        }

        return new(points, values.Count, complete);
    }

    // The values avoid round numbers, where bifurcations like to sit. The ends come last, because they are often
    // singular.
    private static List<double> ValuesIn(ContinuationRange range, double density)
    {
        // Finding every equilibrium gets dear quickly as states are added.
        var usual = range.Model.States.Count switch { <= 2 => 48, <= 4 => 20, <= 8 => 6, _ => 2 };
        var count = (int)Math.Ceiling(density * usual);
        static double Jitter(int i) => 0.2 * SplitMix.Signed(0, i);
        var even = Enumerable.Range(0, count).Select(i => range.ValueAt((i + 0.5 + Jitter(i)) / count));

        // A wide linear range crowds what happens at small values into a sliver beside zero.
        var small = Enumerable.Range(1, range.Log ? 0 : count / 2)
            .Select(i => (range.To - range.From) / count * Math.Pow(SmallestShare, (i + Jitter(i)) / (count / 2)))
            .SelectMany(value => (double[])[value, -value])
            .Where(value => value > range.From && value < range.To);

        // In this order the first few already span the range, in case elimination can afford no more.
        var spread = even.Concat(small).Index().OrderBy(each => each.Index * GoldenRatio % 1);
        return [.. spread.Select(each => Shortened(each.Item, range)), range.From, range.To];
    }

    // Exact elimination is quicker on numbers with few digits.
    private static double Shortened(double value, ContinuationRange range)
    {
        var digits = 5 + (int)Math.Ceiling(Math.Log10(Math.Max(1, Math.Abs(value) / range.WidthAt(value))));
        return Math.Clamp(
            double.Parse(value.ToString($"g{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            range.From, range.To);
    }
}
