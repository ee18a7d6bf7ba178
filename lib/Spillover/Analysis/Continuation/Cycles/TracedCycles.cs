namespace Spillover.Analysis;

/// <summary>
/// A traced branch of cycles with its multipliers, and the points at which they cross the unit circle.
/// </summary>
internal sealed class TracedCycles
{
    /// <summary>At a true crossing a multiplier's modulus, and if it is real its argument, come this close.</summary>
    private const double OnCircle = 1e-4;

    /// <summary>Below this slope the sign of the parameter's change may be noise, as it is in a canard.</summary>
    private const double LeastSlope = 1e-6;

    /// <summary>The most times that a step is halved in search of a narrow window.</summary>
    private const int MostHalvings = 24;

    private readonly Floquet floquet;
    private readonly List<CurveNode> nodes;
    private readonly Lock solving = new();

    public TracedCycles(CycleSpace space, TracedBranch branch)
    {
        Space = space;
        Branch = branch;
        floquet = new(space);
        TurnsNegative = space.Forbidden(branch.Nodes[^1].Point, branch.Nodes[^1].Accuracy).Length > 0;
        nodes = [.. branch.Nodes.SkipLast(TurnsNegative ? 1 : 0).Select(WithMultipliers)];
    }

    public CycleSpace Space { get; }

    public TracedBranch Branch { get; }

    /// <summary>Whether it ends because a state goes below zero. The node that does so is left out.</summary>
    public bool TurnsNegative { get; }

    /// <summary>The cycles in order, each with the kind of bifurcation if it is one.</summary>
    public List<(PeriodicOrbit Orbit, BifurcationKind? Kind)> Orbits()
    {
        List<Sample> samples = [.. nodes.Select((node, i) => new Sample(i, node))];
        var windows = samples.Zip(samples.Skip(1), Window).OfType<Sample>();
        samples = [.. samples.Concat(windows).OrderBy(each => each.Position)];
        var plain = samples.Select(
            each => new Entry(each.Position, new(Space, each.Node.Point, each.Node.Eigenvalues), null));

        // Both of a complex pair find the same point.
        var special = Enumerable.Range(0, Space.Range.Compiled.Size - 1).SelectMany(k => Crossings(samples, k))
            .DistinctBy(entry => (entry.Kind, Math.Round(entry.Position, 4)));
        return [.. plain.Concat(special).OrderBy(entry => entry.Position).Select(entry => (entry.Orbit, entry.Kind))];
    }

    /// <summary>The cycle of no amplitude at a Hopf point.</summary>
    public PeriodicOrbit AtHopfPoint(Bifurcation hopf)
    {
        var coordinates = new double[Space.Size];
        Space.Chart.ToCoordinates(hopf.State.Span, coordinates);
        var period = 2 * Math.PI / hopf.Frequency!.Value;
        var point = Loop.Through(_ => coordinates, [1], Math.Log(period), hopf.Parameter).Point;

        // The crossing pair gives two multipliers of 1, of which one is that along the cycle.
        var eigenvalues = Spectrum.WithUncertainty(Space.States.JacobianAt(hopf.Point), hopf.State.Count);
        var others = HopfPoint.CriticalFirst(eigenvalues, hopf.Frequency.Value)
            .Skip(2).Select(each => new Eigenvalue(each.Value * period, each.Uncertainty * period));
        return new(Space, point, [new(0, 0), .. others]);
    }

    public List<PeriodicOrbit> At(double parameter)
    {
        PeriodicOrbit Solved(int index, double share)
        {
            var point = share == 1 ? nodes[index + 1].Point : Branch.PointAt(index, share);
            return new(Space, [.. point[..^1], parameter], floquet.Logarithms(point));
        }

        lock (solving)
        {
            var steps = Enumerable.Range(0, Math.Max(0, nodes.Count - 1));
            return [.. steps.SelectMany(index => SharesAt(index, parameter), Solved)];
        }
    }

    // A step that turns back at a fold can cross a value twice.
    private IEnumerable<double> SharesAt(int index, double parameter)
    {
        var turns = nodes[index].Tangent[^1] > 0 != nodes[index + 1].Tangent[^1] > 0;
        double[] edges = turns ? [0, Branch.ArcAfter(index).Turn(), 1] : [0, 1];
        double Gap(double share) => share switch
        {
            0 => nodes[index].Parameter,
            1 => nodes[index + 1].Parameter,
            _ => Branch.PointAt(index, share)[^1],
        } - parameter;
        return edges.Zip(edges.Skip(1))
            .Where(part => Gap(part.First) * Gap(part.Second) < 0 || Gap(part.Second) == 0)
            .Select(part =>
                double.Lerp(part.First, part.Second, Arc.Root(at => Gap(double.Lerp(part.First, part.Second, at)))));
    }

    private CurveNode WithMultipliers(CurveNode node)
    {
        Space.Effort.StopIfAsked();
        return node with { Eigenvalues = floquet.Logarithms(node.Point) };
    }

    // Whether an odd number of real multipliers lie beyond 1, and whether an odd number lie beyond -1.
    private static (bool Positive, bool Negative) Parities(CurveNode node)
    {
        bool IsOdd(double angle) =>
            node.Eigenvalues.Count(each => each.Value.Real > 0 && Math.Abs(each.Value.Imaginary) == angle) % 2 == 1;
        return (IsOdd(0), IsOdd(Math.PI));
    }

    // A multiplier that is beyond 1 at one end of a step and beyond -1 at the other has been through the unit disc,
    // however briefly, as in the Hodgkin-Huxley equations. Bisection finds a cycle at which it is inside.
    private Sample? Window(Sample first, Sample last)
    {
        var (before, after) = (Parities(first.Node), Parities(last.Node));
        if (before.Positive == after.Positive || before.Negative == after.Negative)
        {
            return null;
        }

        var index = (int)first.Position;
        double low = 0, high = 1;
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            var share = (low + high) / 2;
            if (Branch.Curve.Examine(Branch.PointAt(index, share), first.Node.Tangent) is not { } examined)
            {
                return null;
            }

            var middle = WithMultipliers(examined);
            if (Parities(middle) == before)
            {
                low = share;
            }
            else if (Parities(middle) == after)
            {
                high = share;
            }
            else
            {
                return new(index + share, middle);
            }
        }

        return null;
    }

    // Where the k-th multiplier goes from certainly one side of the unit circle to certainly the other.
    private IEnumerable<Entry> Crossings(List<Sample> samples, int k)
    {
        foreach (var (before, index, after) in SignChange.OfEigenvalue(samples.ConvertAll(each => each.Node), k))
        {
            Space.Effort.StopIfAsked();
            var step = (int)samples[index].Position;
            double ShareAt(double at) => double.Lerp(samples[index].Position, samples[index + 1].Position, at) - step;
            var share = ShareAt(Arc.Root(at => floquet.Logarithms(Branch.PointAt(step, ShareAt(at)))[k].Value.Real));
            var point = Branch.PointAt(step, share);
            var logarithms = floquet.Logarithms(point);
            if (Math.Abs(logarithms[k].Value.Real) <= OnCircle && double.IsFinite(logarithms[k].Uncertainty))
            {
                logarithms[k] = logarithms[k] with { Uncertainty = OnCircle };
                var kind = KindOf(samples[before].Node, samples[after].Node, k, logarithms[k]);
                yield return new(step + share, new(Space, point, logarithms), kind);
            }
        }
    }

    private BifurcationKind KindOf(CurveNode first, CurveNode last, int k, Eigenvalue logarithm)
    {
        var angle = Math.Abs(logarithm.Value.Imaginary);
        if (angle > OnCircle)
        {
            return angle < Math.PI - OnCircle ? BifurcationKind.Torus : BifurcationKind.PeriodDoubling;
        }

        double Slope(CurveNode node) => node.Tangent[^1] / Space.Scale(node.Point, node.Point.Length - 1);
        double before = Slope(first), after = Slope(last);
        var goesStraightOn = before * after > 0 && Math.Min(Math.Abs(before), Math.Abs(after)) > LeastSlope;
        return goesStraightOn || k >= Space.Size - 1 ? BifurcationKind.CycleBranch : BifurcationKind.CycleFold;
    }

    /// <summary>A cycle with its multipliers, at the index of a node plus a share of the following step.</summary>
    private sealed record Sample(double Position, CurveNode Node);

    private sealed record Entry(double Position, PeriodicOrbit Orbit, BifurcationKind? Kind);
}
