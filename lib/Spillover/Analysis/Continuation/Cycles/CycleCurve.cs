using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// The defining system of a branch of cycles: a periodic boundary value problem, on a mesh that adapts.
/// </summary>
internal sealed class CycleCurve(CycleSpace space) : Curve
{
    /// <summary>The accuracy that is assumed for every cycle: about what a last correction leaves.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>The rounding error of the collocation equations, for each unit of stiffness.</summary>
    private const double NoisePerStiffness = 1e-14;

    /// <summary>
    /// The amplitude of the first cycle, and the share of the largest at which a shrinking branch has ended.
    /// </summary>
    private const double SmallAmplitude = 1e-3;

    /// <summary>The first cycle must be within this share of the axis from its Hopf point.</summary>
    private const double FirstShare = 1e-5;

    /// <summary>The most cycles on a branch, and the most intervals times states on a mesh.</summary>
    private const int MostNodes = 3000, MostUnknowns = 1500;

    /// <summary>
    /// The period is taken to be growing without bound once it has grown by <see cref="PeriodGrowth"/> while the
    /// parameter moved by less than this, and the extremes by less than <see cref="SameShape"/>. In a canard they do
    /// move.
    /// </summary>
    private const double SameParameter = 1e-7, SameParameterIfStalled = 1e-4;

    private const double PeriodGrowth = 1.2, SameShape = 0.02;

    /// <summary>A period this many times the first is taken to be unbounded whatever else changes.</summary>
    private const double LongestPeriod = 1e6;

    /// <summary>
    /// A population that never rises above this share of its size at the Hopf point may be dying out.
    /// </summary>
    private const double Rare = 1e-7;

    private readonly Collocation collocation = new(space);
    private double largestAmplitude, noise;
    private bool isResolved = true;

    public override CurveSpace Space => space;

    /// <summary>A small cycle beside the Hopf point, facing away from it; null if none can be found.</summary>
    public CurveNode? Start(HopfPoint hopf, double parameter, double frequency)
    {
        var widths = Enumerable.Repeat(1.0 / Mesh.FewestIntervals, Mesh.FewestIntervals).ToArray();
        noise = NoisePerStiffness * hopf.FastestRate / frequency;
        var logPeriod = Math.Log(2 * Math.PI / frequency);
        var rest = Loop.Through(_ => [.. space.Centre], widths, logPeriod, parameter).Point;
        double[] Wave(double phase) => [.. hopf.Eigenvector.Select((component, k) =>
            (component * Complex.FromPolarCoordinates(1, 2 * Math.PI * phase)).Real
            / (space.Chart.IsLogarithm(k) ? Math.Exp(space.Centre[k]) : 1))];
        var wave = Loop.Through(Wave, widths, logPeriod: 0, parameter: 0);
        var direction = wave.Point;
        Array.Clear(direction, wave.Values, widths.Length);
        CurveNode? nearest = null;
        for (var amplitude = SmallAmplitude; amplitude > SmallAmplitude * SmallAmplitude / 100; amplitude /= 10)
        {
            var guess = CurveSpace.Add(rest, amplitude / space.Length(rest, direction), direction);
            if (Correct(guess, direction) is not { } point || !space.IsInRange(point))
            {
                continue;
            }

            nearest = Examine(point, direction) ?? nearest;
            var shift = Math.Abs(point[^1] - parameter) / space.Range.WidthAt(parameter);
            if (shift < FirstShare + noise / amplitude && Math.Abs(point[^2] - logPeriod) < SmallAmplitude)
            {
                break;
            }
        }

        return nearest is null ? null : Settle(nearest);
    }

    public override CurveNode? Examine(double[] point, double[] direction) =>
        collocation.Tangent(point, direction) is { } tangent
            ? new(point, space.Unit(point, tangent), [], Accuracy)
            : null;

    // A longer step could pass through a Hopf point, and come out on the same cycles half a period later.
    public override double SafeStep(CurveNode node)
    {
        const double Probe = 0.01, MostChange = 0.6;
        var amplitude = space.Amplitude(space.LoopOf(node.Point));
        var ahead = space.Amplitude(space.LoopOf(CurveSpace.Add(node.Point, Probe * amplitude, node.Tangent)));
        return MostChange * amplitude / Math.Max(Math.Abs(ahead / amplitude - 1) / Probe, 0.1);
    }

    /// <summary>The same cycle, solved again on a mesh that resolves it if its own does not.</summary>
    public override CurveNode Settle(CurveNode node)
    {
        const int MostMeshes = 4;
        var settled = node;
        for (var round = 0; round < MostMeshes; round++)
        {
            var loop = space.LoopOf(settled.Point);
            if (Mesh.Improved(loop, space.ErrorUnits(loop)) is not { } widths)
            {
                break;
            }

            isResolved = widths.Length * space.Size <= MostUnknowns;
            if (!isResolved || Remeshed(settled, widths) is not { } finer)
            {
                break;
            }

            settled = finer with { Arrival = node };
        }

        return settled;
    }

    /// <summary>A branch that starts at a Hopf point cannot close.</summary>
    public override bool Passes(CurveNode first, CurveNode last, double[] point) => false;

    public override BranchEnd? EndAt(List<CurveNode> nodes, bool isStalled)
    {
        var here = nodes[^1];
        var amplitude = space.Amplitude(space.LoopOf(here.Point));
        largestAmplitude = Math.Max(largestAmplitude, amplitude);
        if (space.EndAt(here, isStalled) is { } end)
        {
            return end;
        }

        if (amplitude < (isStalled ? 10 : 1) * SmallAmplitude * Math.Min(1, largestAmplitude))
        {
            return BranchEnd.Hopf;
        }

        var mustStop = isStalled || !isResolved || nodes.Count >= MostNodes;
        if (HasEndlessPeriod(nodes, mustStop ? SameParameterIfStalled : SameParameter))
        {
            return BranchEnd.InfinitePeriod;
        }

        if (IsDyingOut(here))
        {
            return BranchEnd.Boundary;
        }

        if (amplitude > 1 && nodes.TrueForAll(node => ParameterGap(node, here) < SameParameter / 100))
        {
            return BranchEnd.Centre;
        }

        return mustStop && !isStalled ? BranchEnd.WorkLimit : null;
    }

    protected override double[]? Correction(double[] point, double[] guess, double[] normal) =>
        collocation.Correction(point, guess, normal);

    // The smaller a cycle, the less its equations say about the parameter, and the more rounding can move that.
    protected override double LastCorrection(double[] guess)
    {
        const double ForLargeCycle = 1e-6;
        var amplitude = space.Amplitude(space.LoopOf(guess));
        return Math.Max(ForLargeCycle * Math.Min(1, 10 * amplitude), noise / amplitude);
    }

    private CurveNode? Remeshed(CurveNode node, double[] widths)
    {
        var loop = space.LoopOf(node.Point);
        var tangent = loop.OnMesh(widths, node.Tangent);

        // A cycle on an end of the range must stay exactly there.
        var isAtEnd = space.IsAtEnd(node.Point, 0);
        double[] normal = isAtEnd ? [.. new double[tangent.Length - 1], 1] : tangent;
        if (Correct(loop.OnMesh(widths), normal) is not { } point)
        {
            return null;
        }

        point[^1] = isAtEnd ? node.Parameter : point[^1];
        return space.IsInRange(point) ? Examine(point, tangent) : null;
    }

    private double ParameterGap(CurveNode node, CurveNode here) =>
        Math.Abs(node.Parameter - here.Parameter) / space.Scale(here.Point, here.Point.Length - 1);

    private bool HasEndlessPeriod(List<CurveNode> nodes, double sameParameter)
    {
        var here = nodes[^1];
        if (here.Point[^2] - nodes[0].Point[^2] > Math.Log(LongestPeriod))
        {
            return true;
        }

        var shorter = nodes.FindLastIndex(node => here.Point[^2] - node.Point[^2] > Math.Log(PeriodGrowth));
        if (shorter < 0 || nodes.Skip(shorter).Any(node => ParameterGap(node, here) > sameParameter))
        {
            return false;
        }

        double[] Values(CurveNode node, int state) =>
            space.LoopOf(node.Point).Sample(at => space.Chart.ToState(at)[state]);
        bool IsAlike(double[] before, double[] now) =>
            Math.Abs(now.Max() - before.Max()) + Math.Abs(now.Min() - before.Min()) <= SameShape * now.Max(Math.Abs);
        return space.Chart.States.All(state => IsAlike(Values(nodes[shorter], state), Values(here, state)));
    }

    // Its logarithm runs off while the parameter comes to rest, as the cycle sinks into a smaller face.
    private bool IsDyingOut(CurveNode node) =>
        Math.Abs(node.Tangent[^1]) < SameParameterIfStalled * space.Scale(node.Point, node.Point.Length - 1)
        && Enumerable.Range(0, space.Size).Any(k =>
            space.Chart.IsLogarithm(k)
                && space.LoopOf(node.Point).Sample(at => at[k]).Max() - space.Centre[k] < Math.Log(Rare));
}
