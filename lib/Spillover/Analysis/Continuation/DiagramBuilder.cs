namespace Spillover.Analysis;

/// <summary>
/// Traces a branch from every seed that is not on one already, and from around every branch point met on the way.
/// </summary>
internal sealed class DiagramBuilder(ContinuationRange range, Seeds seeds, Effort effort)
{
    /// <summary>The most guesses at detached loops (isolas), and the most guesses times states.</summary>
    private const int IsolaGuesses = 100, IsolaGuessBudget = 400;

    /// <summary>A guess that ends with a state below this share of its scale has slid towards a smaller face.</summary>
    private const double InteriorShare = 1e-3;

    /// <summary>
    /// New branches are sought at this distance from a branch point; also further out, and closer in.
    /// </summary>
    private const double SwitchRadius = 1e-3, FarRadius = 0.03, SmallestRadius = 1e-6;

    /// <summary>One branch leaves a point in two directions, so this many show that there is another.</summary>
    private const int HalfBranchesOfCrossing = 3;

    /// <summary>Around a branch point, a state below this share of the radius is what rounding left of zero.</summary>
    private const double AbsentShare = 1e-7;

    /// <summary>A tangent whose parameter moves by less than this does not move it at all.</summary>
    private const double VerticalSlope = 1e-12;

    /// <summary>Hopf points in one place are the same if their frequencies agree to this share.</summary>
    private const double SameFrequency = 1e-6;

    private readonly StateSpace space = new(effort, seeds.Points, range.Compiled.Size, range);
    private readonly List<TracedBranch> traced = [];
    private readonly List<Branch> branches = [];
    private readonly List<SpecialPoint> special = [];
    private readonly List<(double[] Point, bool IsLone)> junctions = [];
    private readonly List<double[]> irregular = [];
    private readonly Queue<double[]> pending = [];
    private readonly List<string> failures = [];

    /// <summary>
    /// If given, the diagram is only a sketch: of the branches through the seeds that pass this test, and of those that
    /// split off where they are stable.
    /// </summary>
    public Predicate<double[]>? IsWanted { get; init; }

    private Faces Faces => field ??= new(space);

    public BifurcationDiagram Build()
    {
        seeds.Points.FindAll(IsWanted ?? (_ => true)).ForEach(pending.Enqueue);
        FollowPending();
        if (IsWanted is null)
        {
            IsolaSeeds().ForEach(pending.Enqueue);
            FollowPending();
        }

        if (effort.IsExhausted)
        {
            var limit = effort.Corrections >= Effort.MaxCorrections
                ? $"of {Effort.MaxCorrections} steps. There may be endlessly many equilibria."
                : $"on work after {effort.Corrections} steps. "
                    + "Use fewer states or shorter formulas, or sweep the parameter instead.";
            failures.Add($"The diagram is unfinished: it reached the limit {limit}");
        }

        failures.AddRange(traced.Select(branch => WhyUnfinished(branch.First, branch.Nodes[0])).OfType<string>());
        failures.AddRange(traced.Select(branch => WhyUnfinished(branch.Last, branch.Nodes[^1])).OfType<string>());

        // A seed that fell on a branch point, or on a singular end of the range, is no failure.
        bool IsLost(double[] seed) => seeds.Points.Contains(seed) && !space.IsAtEnd(seed, 0) && !IsKnown(seed);
        if (irregular.Find(IsLost) is { } lost)
        {
            failures.Add($"The equilibrium at {range.Describe(lost)} cannot be continued: "
                + "it is not isolated, or the equations are not smooth there.");
        }

        return new(space, branches, DistinctPoints(), failures, seeds);
    }

    private void FollowPending()
    {
        while (!effort.IsExhausted && pending.TryDequeue(out var seed))
        {
            Follow(seed);
        }
    }

    // A small loop may lie between two seed values. With the parameter free, Newton's method is drawn to it from well
    // outside.
    private List<double[]> IsolaSeeds()
    {
        var faces = traced.Select(branch => branch.Curve).OfType<FaceCurve>().Prepend(Faces.Whole).Distinct().ToList();
        var found = new List<double[]>();
        for (var k = 0; k < Math.Min(IsolaGuesses, IsolaGuessBudget / space.Size) && !effort.IsExhausted; k++)
        {
            var face = faces[k % 2 == 0 ? 0 : k / 2 % faces.Count];
            double Spread(int i) => SplitMix.Signed(k, i);
            double[] guess =
                [.. face.Absent.Select((absent, i) => absent ? 0 : space.Typical(i) * Math.Pow(10, Spread(i))),
                range.ValueAt((1 + Spread(space.Size)) / 2)];

            // A point that has come to rest on a smaller face is left to that face, where its zeros are exact.
            // One on an end of the range is left to the seeds there.
            bool IsInterior(double[] point) => !space.IsAtEnd(point, CurveSpace.EndMargin)
                && Enumerable.Range(0, space.Size)
                    .All(i => face.Absent[i] || point[i] > InteriorShare * space.Scale(point, i));
            if (face.Project(guess) is { } point && !space.IsUnbounded(point) && IsInterior(point))
            {
                found.Add(point);
            }
        }

        return found;
    }

    private bool IsKnown(double[] point) =>
        Faces.Through(point) is var face && traced.Exists(branch => branch.Curve == face && branch.Contains(point));

    private bool IsReported(SpecialPoint point) =>
        point.Kind is not null && !space.IsAtEnd(point.Point, CurveSpace.EndMargin);

    private static bool IsHidden(SpecialPoint point) => point.IsLone && point.Kind == BifurcationKind.Branch;

    private void Follow(double[] seed)
    {
        if (seed[^1] < range.From || seed[^1] > range.To || IsKnown(seed))
        {
            return;
        }

        var face = Faces.Through(seed);
        if (face.Examine(seed) is not { } rough || face.Correct(seed, rough.Tangent) is not { } polished
            || face.Examine(space.IsAtEnd(seed, 0) ? seed : polished, rough.Tangent) is not { } start)
        {
            irregular.Add(seed);
            return;
        }

        // A line of equilibria that lies in an end of the range is no branch within it.
        if (space.IsAtEnd(seed, 0) && Math.Abs(start.Tangent[^1]) <= VerticalSlope * space.Scale(seed, space.Size))
        {
            return;
        }

        var branch = new BranchTracer(face).Trace(start);
        if (branch.Nodes.Count < 2)
        {
            irregular.Add(seed);
            return;
        }

        var (points, first, last) = new BifurcationFinder(Faces, face, branch).Find();
        var extent = Enumerable.Range(0, branch.Nodes.Count - 1)
            .Sum(i => branch.ArcAfter(i).Length * Math.Max(0, Math.Min(last, i + 1) - Math.Max(first, i)));
        if (extent <= BifurcationFinder.SameDistance || IsKnown(branch.Nodes[branch.Nodes.Count / 2].Point))
        {
            return;
        }

        bool IsExplored(SpecialPoint point) => point.IsJunction && IsReported(point) && !effort.IsExhausted
            && (IsWanted is null || StabilityRule.Of(EigenvaluesAt(branch, point)) != Stability.Unstable);
        points = points.ConvertAll(point => IsExplored(point) ? point with { IsLone = IsLone(point) } : point);
        traced.Add(branch);
        branches.Add(Publish(branch, points, first, last));
        special.AddRange(points.Where(IsReported));
    }

    private string? WhyUnfinished(BranchEnd end, CurveNode node) => end switch
    {
        BranchEnd.Stalled => "no step from there converges",

        // What leaves a known junction has had seeds of its own.
        BranchEnd.Singularity when !junctions.Exists(known => space.Distance(known.Point, node.Point) < FarRadius) =>
            "the equations are singular there",
        _ => null,
    } is { } reason ? $"A branch cannot be continued beyond {range.Describe(node.Point)}: {reason}." : null;

    // An invader under a power below 1 arrives at a tangent, too close to be told apart, and has seeds of its own.
    private bool IsLone(SpecialPoint junction) =>
        !Switch(junction) && !(junction.IsInvasion && space.SteepAtZero.Any(i => junction.Point[i] == 0));

    // Queues a seed on each half-branch that leaves a junction, and says whether there are more than one branch's two.
    private bool Switch(SpecialPoint junction)
    {
        var centre = junction.Point;
        var index = junctions.FindIndex(
            known => space.Distance(known.Point, centre) <= Math.Min(junction.Reach, SmallestRadius));
        if (index >= 0)
        {
            return !junctions[index].IsLone;
        }

        var radius = Math.Max(SmallestRadius,
            SwitchRadius * Math.Min(1, range.WidthAt(centre[^1]) / space.Scale(centre, space.Size)));
        var found = Neighbours(centre, radius);

        // The new branch may be too short to reach that far.
        if (!ShowsCrossing(found) && Neighbours(centre, SmallestRadius) is var closer && ShowsCrossing(closer))
        {
            found = closer;
        }

        found.ForEach(pending.Enqueue);

        // Where many branches meet, they can be told apart only further out.
        Neighbours(centre, radius * FarRadius / SwitchRadius).ForEach(pending.Enqueue);
        junctions.Add((centre, !ShowsCrossing(found)));
        return ShowsCrossing(found);
    }

    private static bool ShowsCrossing(List<double[]> neighbours) => neighbours.Count >= HalfBranchesOfCrossing;

    private List<double[]> Neighbours(double[] centre, double radius)
    {
        bool IsAbsent(double x, int i) => i < space.Size && Math.Abs(x) < AbsentShare * radius * space.Scale(centre, i);
        return Faces.Whole.Around(centre, radius)
            .ConvertAll(point => point.Select((x, i) => IsAbsent(x, i) ? 0 : x).ToArray())
            .FindAll(point => space.Forbidden(point, 0).Length == 0);
    }

    private Branch Publish(TracedBranch branch, List<SpecialPoint> points, double first, double last)
    {
        var nodes = branch.Nodes.Index()
            .Where(each =>
                each.Index >= first && each.Index <= last && !points.Exists(point => point.Position == each.Index))
            .Select(each => (Position: (double)each.Index, each.Item.Point, each.Item.Eigenvalues));
        var marked = points.Where((point, i) =>
            i == 0 || space.Distance(point.Point, points[i - 1].Point) > BifurcationFinder.SameDistance)
            .Select(point => (point.Position, point.Point, Eigenvalues: EigenvaluesAt(branch, point)));
        var all = nodes.Concat(marked).OrderBy(each => each.Position).ToList();
        double[][] cleaned = [.. all.Select(each => Clean(each.Point))];
        return new(range, cleaned, [.. all.Select(each => each.Eigenvalues)], branch.First, branch.Last)
        {
            Bifurcations = [.. points.Where(point => IsReported(point) && !IsHidden(point))
                .Select(point => (all.FindLastIndex(each => each.Position <= point.Position), point.Kind!.Value))],
        };
    }

    // At a bifurcation the eigenvalue nearest the imaginary axis is on it, whatever rounding has left of its real part.
    private static Eigenvalue[] EigenvaluesAt(TracedBranch branch, SpecialPoint point)
    {
        var eigenvalues = branch.Curve.EigenvaluesAt(point.Point) ?? branch.Nodes[(int)point.Position].Eigenvalues;
        var residue = point.Kind is null ? 0 : eigenvalues.Min(each => Math.Abs(each.Value.Real));
        return Array.ConvertAll(eigenvalues, each => each with { Uncertainty = each.Uncertainty + 2 * residue });
    }

    private double[] Clean(double[] point)
    {
        var states = point[..^1].Select(x => range.AllowNegative ? x : Math.Max(x, 0));
        return [.. states, range.Cleaned(point[^1])];
    }

    private List<Bifurcation> DistinctPoints()
    {
        var kept = new List<SpecialPoint>();
        foreach (var point in special.OrderBy(point => point.Reach).ThenBy(point => point.Kind))
        {
            if (!kept.Exists(other =>
                space.Distance(other.Point, point.Point) <= point.Reach
                && Math.Abs(other.Frequency - point.Frequency) <= SameFrequency * point.Frequency))
            {
                kept.Add(point);
            }
        }

        Bifurcation Published(SpecialPoint point) =>
            new(space, point.Kind!.Value, Clean(point.Point), point.Frequency) { IsLone = IsHidden(point) };
        return [.. kept.OrderBy(point => point.Point[^1]).Select(Published)];
    }
}
