namespace Spillover.Analysis;

/// <summary>A point from which a curve in two parameters may be traced.</summary>
/// <param name="Kind">The kind of curve.</param>
/// <param name="Point">As in a <see cref="CriticalCurve"/>.</param>
/// <param name="Across">A direction that the curve is known to cross.</param>
internal sealed record CurveSeed(BifurcationKind Kind, double[] Point, double[] Across);

/// <summary>The bifurcations of one-parameter diagrams along the lines of a grid, which curves must cross.</summary>
internal sealed class Slices
{
    /// <summary>The outermost lines lie this share inside the edges, where the equations are often singular.</summary>
    private const double Inset = 0.003;

    /// <summary>Each diagram takes this share of the usual seeds, since the others cover for it.</summary>
    private const double SeedDensity = 0.2;

    /// <summary>The limit for all the diagrams, in the units of <see cref="Costs"/>.</summary>
    private const long MaxWork = 20_000_000_000;

    public Slices(ContinuationRange[] axes, CancellationToken cancellation)
    {
        var count = axes[0].Model.States.Count switch { <= 2 => 10, <= 8 => 6, _ => 3 };
        for (var line = 0; line < count; line++)
        {
            var offset = line == 0 || line == count - 1 ? 0 : 0.1 * SplitMix.Signed(0, line);
            var share = double.Lerp(Inset, 1 - Inset, (line + offset) / (count - 1));
            Add(axes, varied: 0, share, new(cancellation, MaxWork / (2 * count)));
            Add(axes, varied: 1, share, new(cancellation, MaxWork / (2 * count)));
        }
    }

    public List<CurveSeed> Seeds { get; } = [];

    /// <summary>Equilibria from all over the rectangle, which set the scale of the states.</summary>
    public List<double[]> Equilibria { get; } = [];

    /// <summary>The first sentence on why a diagram may have missed a branch.</summary>
    public string? Doubt { get; private set; }

    private void Add(ContinuationRange[] axes, int varied, double share, Effort effort)
    {
        var held = axes[1 - varied];
        var range = axes[varied].Holding(held, share);
        var value = range.Model.Parameters[held.Parameter];
        var seeds = Analysis.Seeds.Find(range, effort, SeedDensity);
        var diagram = new DiagramBuilder(range, seeds, effort).Build();
        Doubt ??= diagram.Doubts.Count > 0 ? diagram.Doubts[0] : null;
        double[] InPlane(double[] point, double square) =>
            varied == 0 ? [.. point[..^1], square, value, point[^1]] : [.. point[..^1], square, point[^1], value];
        var across = new double[range.Model.States.Count + 3];
        across[^(2 - varied)] = 1;
        CurveSeed SeedAt(Bifurcation point) =>
            new(point.Kind, InPlane(point.Point, Math.Pow(point.Frequency ?? 0, 2)), across);
        Equilibria.AddRange(seeds.Points.Select(point => InPlane(point, 0)));
        Seeds.AddRange(diagram.Points.Where(point => !point.IsLone).Select(SeedAt));
    }
}
