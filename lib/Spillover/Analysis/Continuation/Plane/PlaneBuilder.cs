namespace Spillover.Analysis;

/// <summary>
/// Traces a curve from every seed that is not on one already, and from each Bogdanov-Takens point met on the way.
/// </summary>
internal sealed class PlaneBuilder
{
    /// <summary>Points closer together than this are one, and one this close to a boundary is on it.</summary>
    private const double SameDistance = 1e-5;

    /// <summary>A Hopf curve is picked up beside its end at this share of the usual squared frequency.</summary>
    private const double FirstSquare = 1e-4;

    private readonly ContinuationRange[] axes;
    private readonly Slices slices;
    private readonly StateSpace space;
    private readonly Queue<CurveSeed> pending;
    private readonly List<(BifurcationKind Kind, TracedBranch Branch)> traced = [];
    private readonly List<BifurcationCurve> curves = [];
    private readonly List<PlanePoint> points = [];
    private readonly List<string> failures = [];
    private readonly List<CurveSeed> lost = [];
    private readonly int size;

    public PlaneBuilder(ContinuationRange[] axes, CancellationToken cancellation)
    {
        this.axes = axes;
        size = axes[0].Model.States.Count;
        slices = new(axes, cancellation);
        pending = new(slices.Seeds);

        // The seeds set the scale of the frequency alone, since a state that is zero at a bifurcation comes out as
        // noise.
        var frequencies = slices.Seeds.Select(seed => seed.Point.Select((value, i) => i < size ? 0 : value).ToArray());
        space = new(new(cancellation), [.. slices.Equilibria, .. frequencies], size + 1, axes);
    }

    private PlaneDerivatives Derivatives => field ??= new(space);

    public TwoParameterDiagram Build()
    {
        while (!space.Effort.IsExhausted && pending.TryDequeue(out var seed))
        {
            Follow(seed);
        }

        if (space.Effort.IsExhausted)
        {
            failures.Add(
                "The diagram is unfinished: it reached the limit on work. Use fewer states or narrower ranges.");
        }

        if (slices.Equilibria.Count == 0)
        {
            failures.Add($"No {(axes[0].AllowNegative ? "" : "nonnegative ")}equilibrium was found in these ranges.");
        }

        failures.AddRange(lost.Where(seed => slices.Seeds.Contains(seed) && !IsKnown(seed.Kind, seed.Point))
            .DistinctBy(seed => seed.Kind)
            .Select(seed => $"No curve could be started from the {new PlanePoint(space, seed.Kind, seed.Point)}: "
                + "it is degenerate or lost in rounding error, or the equations are not smooth there."));
        return new(axes)
        {
            Curves = [.. curves.OrderBy(curve => curve.Kind)],
            Points = [.. points.OrderBy(point => point.Point[^1])],
            Failures = failures,
            Doubt = slices.Doubt,
        };
    }

    private bool IsKnown(BifurcationKind kind, double[] point) =>
        traced.Exists(each => each.Kind == kind && each.Branch.Contains(point));

    private void Follow(CurveSeed seed)
    {
        if (IsKnown(seed.Kind, seed.Point))
        {
            return;
        }

        var curve = SystemAt(seed);
        if (curve.Correct(seed.Point, seed.Across) is not { } point || !space.IsInRange(point)
            || curve.Examine(point, seed.Across) is not { } start)
        {
            lost.Add(seed);
            return;
        }

        if (IsKnown(seed.Kind, point))
        {
            return;
        }

        var branch = new BranchTracer(curve).Trace(start);
        if (branch.Nodes.Count < 2)
        {
            lost.Add(seed);
            return;
        }

        traced.Add((seed.Kind, branch));
        Publish(curve, branch);
    }

    private CriticalCurve SystemAt(CurveSeed seed)
    {
        var absent = space.AbsentAt(seed.Point);
        int[] present = [.. Enumerable.Range(0, size).Where(i => !absent[i])];
        if (seed.Kind == BifurcationKind.Hopf)
        {
            return new HopfCurve(Derivatives, present, [.. present.Union(CriticalBlock(seed.Point))]);
        }

        if (seed.Kind == BifurcationKind.Fold && present.Length > 0)
        {
            return new SingularCurve(Derivatives, present, present);
        }

        var block = CriticalBlock(seed.Point);
        return absent[block[0]]
            ? new SingularCurve(Derivatives, present, block)
            : new CrossingCurve(Derivatives, present);
    }

    // The irreducible block of the Jacobian with the eigenvalue nearest to the critical one.
    private int[] CriticalBlock(double[] point)
    {
        var jacobian = space.JacobianAt(point);
        var critical = new System.Numerics.Complex(0, Math.Sqrt(point[size]));
        return Spectrum.Blocks(jacobian, size)
            .MinBy(block => Spectrum.OfBlock(jacobian, size, block).Min(each => (each.Value - critical).Magnitude))!;
    }

    private void Publish(CriticalCurve curve, TracedBranch branch)
    {
        var last = branch.Nodes.Count - 1;
        Entry?[] ends = [Exit(curve, branch, end: 0, index: 0), Exit(curve, branch, end: last, index: last - 1)];
        var exits = ends.OfType<Entry>().ToList();
        var plain = branch.Nodes.Select((node, i) => new Entry(i, new(space, curve.Kind, node.Point)));
        var special = curve.SpecialPoints(branch)
            .Select(found => new Entry(found.Position, new(space, found.Kind, PointAt(branch, found.Position))))
            .Where(entry => !exits.Exists(exit => space.Distance(exit.Point.Point, entry.Point.Point) < SameDistance));
        var all = plain.Concat(special)
            .Where(entry => space.Forbidden(entry.Point.Point, branch.Nodes[0].Accuracy).Length == 0)
            .Concat(exits).OrderBy(entry => entry.Position).Select(entry => entry.Point).ToList();
        curves.Add(new(curve.Kind, all, (branch.First, branch.Last)));
        all.FindAll(point => point.Kind != curve.Kind && !space.IsAtEnd(point.Point, SameDistance)).ForEach(Keep);
        foreach (var (end, point) in new[] { (branch.First, all[0]), (branch.Last, all[^1]) })
        {
            if (end is BranchEnd.Stalled or BranchEnd.Singularity)
            {
                var reason = end == BranchEnd.Stalled ? "no step from there converges" : "rounding error hides its way";
                failures.Add($"A curve cannot be continued beyond the {point}: {reason}.");
            }
        }
    }

    private static double[] PointAt(TracedBranch branch, double position)
    {
        var index = Math.Min((int)position, branch.Nodes.Count - 2);
        return branch.PointAt(index, position - index);
    }

    // Where the curve leaves the space. If the frequency alone vanishes there, that is a Bogdanov-Takens point.
    private Entry? Exit(CriticalCurve curve, TracedBranch branch, int end, int index)
    {
        var outside = branch.Nodes[end];
        if (space.Forbidden(outside.Point, outside.Accuracy) is not [var coordinate, ..])
        {
            return null;
        }

        var arc = branch.ArcAfter(index);
        var share = Arc.Root(at => arc.At(at)[coordinate]);
        var point = arc.At(share);
        int[] vanished = [.. Enumerable.Range(0, size + 1).Where(i =>
            outside.Point[i] != 0 && Math.Abs(point[i]) < SameDistance * space.Scale(point, i))];
        var isDoubleZero = coordinate == size && (axes[0].AllowNegative || vanished.Length == 1);
        foreach (var i in axes[0].AllowNegative ? [coordinate] : vanished)
        {
            point[i] = 0;
        }

        return new(index + share, new(space, isDoubleZero ? BifurcationKind.BogdanovTakens : curve.Kind, point));
    }

    // A curve of folds and one of Hopf points meet at a Bogdanov-Takens point, and either may be too short to cross a
    // slice.
    private void Keep(PlanePoint point)
    {
        if (points.Exists(known => known.Kind == point.Kind && space.Distance(known.Point, point.Point) < SameDistance))
        {
            return;
        }

        points.Add(point);
        if (point.Kind == BifurcationKind.BogdanovTakens)
        {
            var rising = new double[point.Point.Length];
            rising[size] = 1;
            var beside = CurveSpace.Add(point.Point, FirstSquare * space.Scale(point.Point, size), rising);
            double[] anyWay = [.. point.Point.Select((_, i) => SplitMix.Direction(i) * space.Scale(point.Point, i))];
            pending.Enqueue(new(BifurcationKind.Hopf, beside, rising));
            pending.Enqueue(new(BifurcationKind.Fold, point.Point, anyWay));
        }
    }

    private sealed record Entry(double Position, PlanePoint Point);
}
