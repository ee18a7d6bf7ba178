using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

// How the error of a step is weighed, and how long the next may be.
internal sealed partial class Integrator<T>
{
    /// <summary>
    /// Steps aim below the tolerance. The explicit method's error varies more from step to step, so it aims lower.
    /// </summary>
    private const double ExplicitSafety = 0.8, StiffSafety = 0.9;

    /// <summary>Limits on the ratio of one step to the last, since an error estimate holds only nearby.</summary>
    private const double MostShrinking = 0.2, MostGrowth = 6;

    [MethodImpl(Lanes.Hot)]
    private T LongestImplicitStep(in T stiffLanes) => system.GrowingModes is { } modes
        ? T.Select(stiffLanes, modes.Longest, double.PositiveInfinity)
        : double.PositiveInfinity;

    /// <summary>The lanes whose implicit step, just tried, would damp a mode that grows.</summary>
    [MethodImpl(Lanes.Hot)]
    private T Damps(in T lanes, in T step)
    {
        var modes = system.ObserveGrowth(lanes, State.Span, Rates.Span, step);
        return lanes & (step > GrowingModes<T>.Unresolved * modes.Longest);
    }

    /// <summary>
    /// Sets each state's weight to the reciprocal of the error allowed in a step to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Weigh(ReadOnlySpan<T> end, in T atSmallest)
    {
        // No step can be short enough to carry a tiny state accurately across a jump in its rate, so the smallest step
        // is held only to a loose absolute tolerance.
        var absolute = T.Select(atSmallest, Math.Max(Tolerance.Absolute, Tolerance.Relative), Tolerance.Absolute);
        T relative = Tolerance.Relative, loosest = Tolerance.LoosestRelative, rare = Tolerance.Rare;
        Span<T> start = State.Span, weight = weights.Span, populations = isPopulation.Span;
        for (var i = 0; i < end.Length; i++)
        {
            var size = T.Max(T.Abs(start[i]), T.Abs(end[i]));
            var followed = populations[i] & (start[i] > 0) & ~atSmallest;
            var floor = T.Select(followed, T.Min(rare, loosest * size), absolute) + Doubles.Tiny;
            weight[i] = 1 / T.MultiplyAdd(relative, size, floor);
        }
    }

    /// <summary>
    /// Raises to zero what cannot be negative, and returns the weighted size of the change, which counts as error.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T ClampAtZero()
    {
        T overshoot = 0, smallest = system.Smallest;
        Span<T> end = next.Span, weight = weights.Span, nonnegative = system.Nonnegative.Span;
        for (var i = 0; i < end.Length; i++)
        {
            var below = nonnegative[i] & (end[i] < smallest);
            if (Lanes.Any(below))
            {
                overshoot = T.Max(overshoot, below & (-end[i] * weight[i]));
                end[i] &= ~below;
            }
        }

        return overshoot;
    }

    /// <summary>Chooses the next step of the lanes that have just tried one.</summary>
    /// <param name="lanes">Those lanes.</param>
    /// <param name="rejected">The ones whose error was too large.</param>
    /// <param name="step">The length tried.</param>
    /// <param name="error">Its error, in tolerances.</param>
    /// <param name="shortened">The length that was wanted, where a limit or a switch cut it short; else zero.</param>
    [MethodImpl(Lanes.Hot)]
    private void ProposeStep(in T lanes, in T rejected, in T step, in T error, in T shortened)
    {
        // Square roots give the same bits at every width: the powers are 1/8, and 3/16 in place of 1/5.
        var root = T.Sqrt(T.Sqrt(T.Sqrt(error + Doubles.Tiny)));
        if (Lanes.Any(IsStiff))
        {
            root = T.Select(IsStiff, root * T.Sqrt(root), root);
        }

        var factor = T.Select(IsStiff, StiffSafety, ExplicitSafety) / root;
        factor = T.Min(T.Max(factor, MostShrinking), T.Select(justRejected, 1, MostGrowth));

        // A step that was cut short says little about the next one.
        proposedStep = T.Select(lanes, T.Max(step * factor, ~rejected & shortened), proposedStep);
        justRejected = T.Select(lanes, rejected, justRejected);
    }
}
