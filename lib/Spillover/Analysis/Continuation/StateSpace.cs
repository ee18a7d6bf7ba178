namespace Spillover.Analysis;

/// <summary>
/// A space whose points are states followed by parameters. The size below which a state is measured absolutely comes
/// from the seeds.
/// </summary>
internal sealed class StateSpace : CurveSpace
{
    /// <summary>However small a state is at some seed, its floor is at least this share of its largest value.</summary>
    private const double SmallestFloorShare = 1e-12;

    /// <summary>A branch that stalls with a state this many times its largest seed has probably overflowed.</summary>
    private const double StalledUnboundedFactor = 10;

    /// <summary>A state is as good as zero below these shares of its floor, or of its largest seed.</summary>
    private const double NegligibleOfFloor = 1e-6, NegligibleOfLargest = 1e-9;

    /// <summary>However accurate a point, a state must be this share of its floor below zero to be negative.</summary>
    private const double LeastNegative = 1e-12;

    /// <summary>
    /// A state under a power below 1 is followed down to this share of its size, where even x^0.1 is 1e-9.
    /// </summary>
    private const double SteepEndShare = 1e-90;

    /// <summary>
    /// The limit of a slope at such a state's zero is taken from its values at the first three powers of this.
    /// </summary>
    private const double NearZero = 1e-50;

    private readonly double[] floors, largest, typical;

    /// <param name="effort">Counts the work done in it.</param>
    /// <param name="seeds">Points of the curves that will be traced.</param>
    /// <param name="size">The coordinates before the parameters: the model's states, and any others.</param>
    /// <param name="axes">The ranges of the parameters, from the last coordinate backwards.</param>
    public StateSpace(Effort effort, IReadOnlyList<double[]> seeds, int size, params ContinuationRange[] axes)
        : base(effort, axes)
    {
        Size = size;
        var sizes = Enumerable.Range(0, Size)
            .Select(i => seeds.Select(seed => Math.Abs(seed[i])).Where(x => x > 0).ToList()).ToList();
        var usual = sizes.SelectMany(each => each).DefaultIfEmpty(1).Order().ToList();
        sizes.ForEach(each => each.AddRange(each.Count == 0 ? [usual[usual.Count / 2]] : []));
        typical = [.. sizes.Select(each => each.Order().ElementAt(each.Count / 2))];
        largest = [.. sizes.Select(each => each.Max())];
        SteepAtZero = [.. Enumerable.Range(0, Range.Compiled.Size).Where(IsSteepAtZero)];
        double Floor(List<double> values, int i) => SteepAtZero.Contains(i)
            ? FloorShare * SteepEndShare * largest[i]
            : Math.Max(FloorShare * values.Min(), SmallestFloorShare * largest[i]);
        floors = [.. sizes.Select(Floor), .. Enumerable.Reverse(axes).Select(axis => axis.Floor)];
    }

    /// <summary>The number of coordinates before the parameters.</summary>
    public int Size { get; }

    /// <summary>
    /// The states at whose zero the rates are defined but the formulas for their slopes are not, as with x^0.5. A
    /// branch meets that zero at a tangent, so they are measured on a logarithmic scale all the way down.
    /// </summary>
    public int[] SteepAtZero { get; }

    public override double Scale(double[] point, int i) => Math.Abs(point[i]) + floors[i];

    /// <summary>The median size of a state over the seeds at which it is not zero.</summary>
    public double Typical(int i) => typical[i];

    public bool IsUnbounded(double[] point, double factor = UnboundedFactor) =>
        Enumerable.Range(0, Size).Any(i => Math.Abs(point[i]) > factor * largest[i]);

    /// <summary>Whether a state is as good as zero.</summary>
    public bool IsNegligible(double[] point, int i) =>
        point[i] < Math.Max(NegligibleOfFloor * floors[i], NegligibleOfLargest * largest[i]);

    // Any coordinate after the states is a squared frequency, which is never allowed below zero.
    public override int[] Forbidden(double[] point, double accuracy) =>
    [
        .. Enumerable.Range(0, Size).Skip(Range.AllowNegative ? Range.Compiled.Size : 0)
            .Where(i => point[i] < -Math.Max(LeastNegative, CurveNode.ErrorMargin * accuracy) * floors[i]),
    ];

    // The equations may be undefined for negative states, or overflow for large ones, so that no step can cross there.
    public override BranchEnd? EndAt(CurveNode node, bool isStalled)
    {
        bool IsVanishing(int i) => node.Tangent[i] < 0 && IsNegligible(node.Point, i);
        var mayVanish = Range.AllowNegative ? SteepAtZero : Enumerable.Range(0, Size);
        var hasVanished = isStalled
            ? mayVanish.Any(IsVanishing)
            : SteepAtZero.Any(i => IsVanishing(i) && Math.Abs(node.Point[i]) < SteepEndShare * largest[i]);
        if (hasVanished || Forbidden(node.Point, node.Accuracy).Length > 0)
        {
            return BranchEnd.Boundary;
        }

        return IsUnbounded(node.Point, isStalled ? StalledUnboundedFactor : UnboundedFactor)
            ? BranchEnd.Unbounded
            : null;
    }

    /// <summary>The states that are zero at a point, and that the equations keep so while the others move.</summary>
    public bool[] AbsentAt(double[] point)
    {
        var absent = point[..Range.Compiled.Size].Select(value => value == 0).ToArray();
        var rates = new double[absent.Length];
        for (var changed = absent.Contains(true); changed;)
        {
            var probe = absent.Select((zero, i) => zero ? 0 : Scale(point, i) * (0.5 + SplitMix.Share(0, i))).ToArray();
            changed = false;
            foreach (var share in (double[])[0.0137, GenericShare, 0.9883])
            {
                Range.Compiled.Rates(0, probe, ParametersAlong(share), rates);
                foreach (var i in Enumerable.Range(0, absent.Length).Where(i => absent[i] && Math.Abs(rates[i]) > 0))
                {
                    absent[i] = false;
                    changed = true;
                }
            }
        }

        return absent;
    }

    /// <summary>The point with each zero of a <see cref="SteepAtZero"/> state raised to a tiny value.</summary>
    public double[] JustAbove(double[] point, double tiny = NearZero) => SteepAtZero.Length == 0
        ? point
        : [.. point.Select((value, i) => value == 0 && SteepAtZero.Contains(i) ? tiny : value)];

    /// <summary>
    /// Evaluates derivatives of the rates. At the zero of a <see cref="SteepAtZero"/> state, it gives their limits.
    /// </summary>
    public void Slopes(Kernel kernel, double[] point, double[] parameters, double[] slopes)
    {
        kernel(0, point, parameters, slopes);
        if (SteepAtZero.Length == 0 || slopes.All(double.IsFinite))
        {
            return;
        }

        var near = new double[3][];
        for (var k = 0; k < near.Length; k++)
        {
            near[k] = new double[slopes.Length];
            kernel(0, JustAbove(point, Math.Pow(NearZero, k + 1)), parameters, near[k]);
        }

        // For a constant plus a power the changes form a geometric series, whose rest is added (Aitken's Δ²).
        foreach (var i in Enumerable.Range(0, slopes.Length).Where(i => !double.IsFinite(slopes[i])))
        {
            var change = near[2][i] - near[1][i];
            var ratio = change / (near[1][i] - near[0][i]);
            slopes[i] = near[2][i] + (ratio is > 0 and < 1 ? change * ratio / (1 - ratio) : 0);
        }
    }

    /// <summary>The Jacobian at a point, row by row, with limits as for <see cref="Slopes"/>.</summary>
    public double[] JacobianAt(double[] point)
    {
        var jacobian = new double[Range.Compiled.Size * Range.Compiled.Size];
        Slopes(Range.Compiled.Jacobian, point, ParametersAt(point), jacobian);
        return jacobian;
    }

    /// <summary>All the model's parameters at a point.</summary>
    public double[] ParametersAt(double[] point)
    {
        var parameters = Range.ParametersAt(point[^1]);
        for (var k = 1; k < Axes.Count; k++)
        {
            parameters[Axes[k].Index] = point[^(k + 1)];
        }

        return parameters;
    }

    private double[] ParametersAlong(double share) =>
        ParametersAt([.. Axes.Reverse().Select(axis => axis.ValueAt(share))]);

    private bool IsSteepAtZero(int state)
    {
        var size = Range.Compiled.Size;
        double[] probe =
            [.. typical[..size].Select((value, i) => i == state ? 0 : value * (1 + SplitMix.Direction(i) / 100))];
        var rates = new double[size];
        var jacobian = new double[size * size];
        Range.Compiled.Rates(0, probe, ParametersAlong(GenericShare), rates);
        Range.Compiled.Jacobian(0, probe, ParametersAlong(GenericShare), jacobian);
        return rates.All(double.IsFinite)
            && Enumerable.Range(0, size).Any(i => !double.IsFinite(jacobian[i * size + state]));
    }
}
