using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// Follows a nearly periodic orbit in strides of many periods. With P the <see cref="PoincareMap"/>, the slow change
/// P(u) - u is treated as a differential equation in the count of periods. The idea is that of Petzold, "An efficient
/// numerical method for highly oscillatory ordinary differential equations" (1978), and is also called envelope
/// following. Our form of it uses the linearly implicit Euler method with error control. As the strides grow this
/// becomes Newton's method for the cycle, but it can reach only the one that the orbit approaches. That is why
/// <see cref="Collocation"/> cannot serve: it finds any cycle near a guess, stable or not, and needs smooth rates.
/// </summary>
internal sealed class MultirevolutionMethod(
    LogChart chart, Model model, WorkBudget budget, CancellationToken cancellation)
{
    /// <summary>The most strides on one orbit, each counted once for every turn of its period.</summary>
    private const int MaxStrides = 300;

    /// <summary>The error allowed in a stride, as a share of the amplitude.</summary>
    private const double StrideTolerance = 0.01;

    /// <summary>This share of a coordinate's jump counts as amplitude, so a steady decline is no hindrance.</summary>
    private const double ShareOfJump = 1e-3;

    /// <summary>In periods. The shortest is just below 1, so that its failure ends the attempt.</summary>
    private const double FirstStride = 10, ShortestStride = 0.9, LongestStride = 1e9;

    /// <summary>The usual control of step size: a safety factor, and bounds on the change.</summary>
    private const double Safety = 0.9, MostShrinking = 0.2, MostGrowth = 10;

    /// <summary>A Jacobian is dear, so it serves for this many further strides. That saves up to 40%.</summary>
    private const int JacobianReuses = 3;

    /// <summary>An implicit stride damps what really grows, so it may span only this much growth.</summary>
    private const double GrowthInStride = 0.3;

    /// <summary>A multiplier that turns is taken to grow if its modulus exceeds 1 by this.</summary>
    private const double VisibleGrowth = 1e-4;

    /// <summary>If an attempt gives up after fewer periods, the orbit goes through them step by step instead.</summary>
    private const double WorthSkipping = 300;

    private readonly PoincareMap map = new(chart, model, budget, cancellation);
    private readonly Lu lu = new(chart.Size);
    private int strides;

    /// <summary>An oscillation this small and still shrinking is taken to end at its centre, to be tested.</summary>
    public double SmallAmplitude { get; set; } = 3e-3;

    /// <summary>Whether nearby orbits have been seen to part from any that this has followed.</summary>
    public bool HasSeenGrowth { get; private set; }

    /// <summary>Follows the orbit from a point on a section, which it crosses so many times in a period.</summary>
    /// <returns>
    /// Null if the orbit leaves the nearly periodic motion, or the strides are used up. It then goes on from
    /// <paramref name="reached"/>.
    /// </returns>
    public CycleOutcome? Follow(double[] start, PoincareSection section, int turns, double period, out double[] reached)
    {
        reached = start;
        var current = map.Apply(start, section, turns, period);
        var decay = current is null ? 0 : DecayRate(current, current.Change);
        var stride = FirstStride;
        var periodsSkipped = 0.0;
        MapJacobian? jacobian = null;
        var reuses = 0;
        for (; current is not null && strides < MaxStrides; strides += turns)
        {
            var path = current.Path;
            if (path.Amplitude < SmallAmplitude && decay > 0)
            {
                return new(Damped: new(current.Start, path.Centre, current.Period, path.Amplitude, decay));
            }

            reuses++;
            if (jacobian is null || current.IsClosed || reuses > JacobianReuses)
            {
                jacobian = map.Jacobian(current);
                reuses = 0;
                HasSeenGrowth |= jacobian is { IsUnstable: true };
            }

            if (jacobian is null || StrideLimit(jacobian) < 1)
            {
                return null;
            }

            if (current.IsClosed)
            {
                return jacobian.IsUnstable ? null : new(Classify(current, jacobian));
            }

            var periods = Math.Min(stride, StrideLimit(jacobian));
            var (next, error) = Stride(current, jacobian, periods);
            stride = periods * Math.Clamp(Safety / Math.Sqrt(error), MostShrinking, MostGrowth);
            if (next is not null && error <= 1)
            {
                // The change over a whole stride is free of the fast transients that blur that over one period.
                double[] change = [.. next.Start.Zip(current.Start, (after, before) => (after - before) / periods)];
                decay = DecayRate(next, change);
                periodsSkipped += periods;
                reached = periodsSkipped < WorthSkipping ? start : next.Start;
                current = Recentred(next);
                jacobian = current == next ? jacobian : null;
            }
            else if (stride < 1 && reuses == 0)
            {
                return null;
            }
            else
            {
                // An old Jacobian may be to blame.
                jacobian = reuses == 0 ? jacobian : null;
                stride = Math.Max(stride, ShortestStride);
            }
        }

        return null;
    }

    /// <summary>A stride must be short beside any growth, and cannot follow growth that turns.</summary>
    private static double StrideLimit(MapJacobian jacobian) => jacobian.Multipliers.Append(0).Min(StrideLimit);

    private static double StrideLimit(Complex multiplier)
    {
        var grows = multiplier.Magnitude > 1 + VisibleGrowth;
        var turns = (multiplier - 1).Magnitude > 2 * (multiplier.Magnitude - 1);
        return grows && turns ? 0 : GrowthInStride / Math.Max(multiplier.Real - 1, GrowthInStride / LongestStride);
    }

    /// <summary>
    /// The rate at which an oscillation shrinks, from its change in a period. Steps fall at different phases in each
    /// period, so the distance from the centre is compared at the section, where it is exact.
    /// </summary>
    private static double DecayRate(Revolution revolution, double[] change)
    {
        var path = revolution.Path;
        double[] inwards = [.. path.Centre.Zip(revolution.Start, (centre, start) => centre - start)];
        var swinging = path.Surviving.Where(k => Math.Abs(change[k]) < path.Range(k) / 2).ToList();
        var shrinking = swinging.Sum(k => inwards[k] * change[k]) / swinging.Sum(k => Math.Pow(inwards[k], 2));
        return shrinking / revolution.Period;
    }

    /// <summary>Solves (1 + 1/periods - P') jump = P(u) - u. The error is a share of what is allowed.</summary>
    private (Revolution? Next, double Error) Stride(Revolution from, MapJacobian jacobian, double periods)
    {
        var size = chart.Size;
        for (var entry = 0; entry < size * size; entry++)
        {
            var diagonal = entry / size == entry % size ? 1 + 1 / periods : 0;
            lu.Matrix[entry] = diagonal - jacobian.Matrix[entry];
        }

        lu.Factor();
        var jump = from.Change;
        lu.Solve(jump);
        jump[from.Section.Coordinate] = 0;
        if (map.Apply([.. from.Start.Zip(jump, (value, by) => value + by)], like: from) is not { } next)
        {
            return (null, double.PositiveInfinity);
        }

        double[] error = [.. next.Change.Zip(from.Change, (after, before) => (after - before) / 2)];
        lu.Solve(error);
        double Allowed(int k) => StrideTolerance * (from.Scale(k) + ShareOfJump * Math.Abs(jump[k]));
        var largest = from.Path.Surviving.Max(k => Math.Abs(error[k]) / Allowed(k));
        return (next, double.IsNaN(largest) ? double.PositiveInfinity : largest);
    }

    /// <summary>The revolution, or one on a new section if the oscillation has moved away from the old one.</summary>
    private Revolution? Recentred(Revolution revolution)
    {
        if (revolution.Turns > 1 || revolution.Path.IsCentredOn(revolution.Section))
        {
            return revolution;
        }

        var section = revolution.Path.SectionThrough(revolution.Section.Coordinate);
        var approach = map.Apply(revolution.Start, section, 1, revolution.Period);
        return approach is null ? null : map.Apply(approach.End, section, 1, revolution.Period);
    }

    /// <summary>The verdict on an orbit that closes and does not repel.</summary>
    private Attractor Classify(Revolution closed, MapJacobian jacobian)
    {
        if (jacobian.SpectralRadius > 1 - Cycle.NeutralMargin)
        {
            return new(model, FormattableString.Invariant($"The orbit closes, with period {closed.Period:G6}, ")
                + "but does not attract measurably: "
                + "a second multiplier has modulus 1 to six digits, as round a centre or at a bifurcation.");
        }

        // A cycle that is approached from alternate sides can be found traced twice.
        foreach (var turns in Enumerable.Range(1, closed.Turns / 2).Where(turns => closed.Turns % turns == 0))
        {
            var shorter = map.Apply(closed.Start, closed.Section, turns, closed.Period);
            if (shorter is { Gap: < PoincareMap.SamePoint } && map.Jacobian(shorter) is { } itsJacobian)
            {
                return Classify(shorter, itsJacobian);
            }
        }

        // One more correction, since a weak attraction leaves the cycle much further away than the gap.
        var corrected = Stride(closed, jacobian, LongestStride).Next;
        var best = corrected is not null && corrected.Gap < closed.Gap ? corrected : closed;
        return new(new Cycle(model, chart, best.Start, best.Period, [.. best.Path.Surviving], jacobian.Multipliers));
    }
}
