namespace Spillover.Analysis;

/// <summary>
/// The space in which a curve lies. A point ends with the varied parameters. Distances are relative to the size of
/// each coordinate, so that neither units nor the width of the range need tuning.
/// </summary>
/// <param name="effort">Counts the work done in it.</param>
/// <param name="axes">The ranges of the parameters, from the last coordinate backwards.</param>
internal abstract class CurveSpace(Effort effort, params ContinuationRange[] axes)
{
    /// <summary>A point within this relative margin of an end of the range is on that end.</summary>
    public const double EndMargin = 1e-9;

    /// <summary>A state this many times its usual size is taken to be on its way to infinity.</summary>
    protected const double UnboundedFactor = 1e7;

    /// <summary>A state is measured absolutely below this share of its usual size, so that it can pass zero.</summary>
    protected const double FloorShare = 0.1;

    /// <summary>A share of the way along an axis at which no term is likely to vanish by coincidence.</summary>
    protected const double GenericShare = 0.4621;

    public Effort Effort => effort;

    public IReadOnlyList<ContinuationRange> Axes => axes;

    /// <summary>The range of the last coordinate.</summary>
    public ContinuationRange Range => axes[0];

    /// <summary>The point <paramref name="factor"/> times a vector away from another.</summary>
    public static double[] Add(double[] point, double factor, double[] vector)
    {
        var sum = new double[point.Length];
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = point[i] + factor * vector[i];
        }

        return sum;
    }

    /// <summary>What counts as a unit of distance along one coordinate at a point.</summary>
    public abstract double Scale(double[] point, int i);

    /// <summary>A value of one coordinate, or zero if it is only the rounding error that the others leak.</summary>
    public double WithoutLeak(double[] at, int i, double value) =>
        Math.Abs(value) < Doubles.Roundoff * Scale(at, i) ? 0 : value;

    /// <summary>The coordinates that must not be negative, and are so by more than the error of the point.</summary>
    public abstract int[] Forbidden(double[] point, double accuracy);

    /// <summary>Why a curve ends at a node, if it has left the part of the space that is followed.</summary>
    public abstract BranchEnd? EndAt(CurveNode node, bool isStalled);

    public virtual double Dot(double[] at, double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < at.Length; i++)
        {
            var scale = Scale(at, i);
            sum += first[i] / scale * (second[i] / scale);
        }

        return sum;
    }

    public double Length(double[] at, double[] vector) => Math.Sqrt(Dot(at, vector, vector));

    public double[] Unit(double[] at, double[] vector) => Add(new double[at.Length], 1 / Length(at, vector), vector);

    public double Cosine(double[] at, double[] first, double[] second) =>
        Dot(at, first, second) / (Length(at, first) * Length(at, second));

    public double Distance(double[] from, double[] to) => Length(from, Add(to, -1, from));

    /// <summary>Whether every parameter is within its range, ends included.</summary>
    public bool IsInRange(double[] point) =>
        axes.Index().All(axis => axis.Item.Contains(point[^(axis.Index + 1)]));

    /// <summary>Whether a parameter is outside its range, or within a relative margin of one of its ends.</summary>
    public bool IsAtEnd(double[] point, double margin) =>
        axes.Index().Any(axis => axis.Item.IsAtEnd(point[^(axis.Index + 1)], margin));
}
