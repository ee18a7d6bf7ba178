namespace Spillover.Analysis;

/// <summary>
/// A closed curve made of polynomial pieces, read from a point of a branch of cycles. The point holds the coordinates
/// at each collocation point, then each interval's share of the period, the logarithm of the period, and the parameter.
/// </summary>
/// <param name="Point">The numbers.</param>
/// <param name="Size">The coordinates at one time.</param>
internal readonly record struct Loop(double[] Point, int Size)
{
    public int Intervals { get; } = (Point.Length - 2) / (Radau.Stages * Size + 1);

    /// <summary>How many of the numbers are coordinates.</summary>
    public int Values => Intervals * Radau.Stages * Size;

    public double Period => Math.Exp(Point[^2]);

    /// <summary>The loop through a function of the phase, from 0 to 1, on a mesh.</summary>
    public static Loop Through(Func<double, double[]> curve, double[] widths, double logPeriod, double parameter)
    {
        List<double> values = [];
        var start = 0.0;
        foreach (var width in widths)
        {
            foreach (var node in Radau.Nodes.Skip(1))
            {
                values.AddRange(curve(start + node * width));
            }

            start += width;
        }

        return new([.. values, .. widths, logPeriod, parameter], values.Count / (widths.Length * Radau.Stages));
    }

    public double Width(int interval) => Point[Values + interval];

    /// <summary>Where the coordinates at a node begin. An interval starts with the end of the one before.</summary>
    public int Offset(int interval, int node) =>
        (interval == 0 && node == 0 ? Values : (interval * Radau.Stages + node) * Size) - Size;

    public ReadOnlySpan<double> AtNode(int interval, int node) => Point.AsSpan(Offset(interval, node), Size);

    /// <summary>The share of the period that each collocation point stands for, counting them from 0.</summary>
    public double Weight(int sample) => Width(sample / Radau.Stages) * Radau.Weights[sample % Radau.Stages + 1];

    /// <summary>The coordinates at a place from 0 to 1 in an interval; or those of a vector on the same mesh.</summary>
    public double[] At(int interval, double place, double[]? vector = null)
    {
        var sum = new double[Size];
        for (var node = 0; node <= Radau.Stages; node++)
        {
            var weight = Radau.Lagrange(node, place);
            var values = (vector ?? Point).AsSpan(Offset(interval, node), Size);
            for (var i = 0; i < Size; i++)
            {
                sum[i] += weight * values[i];
            }
        }

        return sum;
    }

    /// <summary>The slope of one coordinate at a node, by the place in the interval.</summary>
    public double Slope(int interval, int node, int coordinate) => Combine(interval, Radau.Slopes[node], coordinate);

    /// <summary>
    /// The coefficient of the highest power in one piece, which measures how well the piece is resolved.
    /// </summary>
    public double LeadingCoefficient(int interval, int coordinate) => Combine(interval, Radau.Barycentric, coordinate);

    /// <summary>This point, or a vector at it, on another mesh. A vector keeps zeros in the mesh's place.</summary>
    public double[] OnMesh(double[] widths, double[]? vector = null)
    {
        var old = this;
        var interval = 0;
        var start = 0.0;
        double[] AtPhase(double phase)
        {
            while (interval < old.Intervals - 1 && phase > start + old.Width(interval))
            {
                start += old.Width(interval++);
            }

            return old.At(interval, (phase - start) / old.Width(interval), vector);
        }

        var moved = Through(AtPhase, widths, (vector ?? Point)[^2], (vector ?? Point)[^1]);
        if (vector is not null)
        {
            Array.Clear(moved.Point, moved.Values, widths.Length);
        }

        return moved.Point;
    }

    /// <summary>A function of the coordinates at each collocation point, in order.</summary>
    public double[] Sample(Func<double[], double> quantity)
    {
        var values = new double[Intervals * Radau.Stages];
        for (var sample = 0; sample < values.Length; sample++)
        {
            values[sample] = quantity(Point[(sample * Size)..((sample + 1) * Size)]);
        }

        return values;
    }

    /// <summary>The greatest value of a function of the coordinates, between the collocation points too.</summary>
    public double Maximum(Func<double[], double> quantity)
    {
        // Between two collocation points a resolved function rises by far less than this share of its range.
        const double Contending = 0.05;
        var values = Sample(quantity);
        var best = values.Max();
        var threshold = best - Contending * (best - values.Min());
        for (var sample = 0; sample < values.Length; sample++)
        {
            var next = (sample + 1) % values.Length;
            var previous = (sample + values.Length - 1) % values.Length;
            if (values[sample] > Math.Max(threshold, values[previous]) && values[sample] >= values[next])
            {
                best = Math.Max(best, Math.Max(MaximumBefore(sample, quantity), MaximumBefore(next, quantity)));
            }
        }

        return double.IsNaN(threshold) ? double.NaN : best;
    }

    // Where the slope vanishes in the gap before a collocation point, or else the value at one end of that gap.
    private double MaximumBefore(int sample, Func<double[], double> quantity)
    {
        const double DifferenceStep = 1e-4;
        var (interval, node) = Math.DivRem(sample, Radau.Stages);
        var loop = this;
        double Value(double share) =>
            quantity(loop.At(interval, double.Lerp(Radau.Nodes[node], Radau.Nodes[node + 1], share)));
        return Value(Arc.Root(share =>
            Value(Math.Min(1, share + DifferenceStep)) - Value(Math.Max(0, share - DifferenceStep))));
    }

    // The weights add up to zero, so the first value can be taken from all, which saves digits.
    private double Combine(int interval, double[] weights, int coordinate)
    {
        var first = Point[Offset(interval, 0) + coordinate];
        var sum = 0.0;
        for (var node = 1; node <= Radau.Stages; node++)
        {
            sum += weights[node] * (Point[Offset(interval, node) + coordinate] - first);
        }

        return sum;
    }
}
