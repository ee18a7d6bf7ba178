using System.Runtime.CompilerServices;
using static Spillover.DormandPrinceTableau;

namespace Spillover;

/// <summary>One step of the explicit method, with its estimates of error and of stiffness.</summary>
internal sealed class DormandPrince<T>(ModelSystem<T> system) where T : unmanaged, ILanes<T>
{
    private readonly LaneArray<T> stages = new(Nodes.Length * system.Size);
    private readonly LaneArray<T> argument = new(system.Size);
    private readonly LaneArray<T> estimate = new(system.Size);
    private readonly LaneArray<T> zeros = new(system.Size);

    /// <summary>Tries a step from a state at which <paramref name="rates"/> have been evaluated.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Attempt(in T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rates, in T step, Span<T> next)
    {
        var k = stages.Span;
        rates.CopyTo(k);
        for (var i = 1; i < Nodes.Length; i++)
        {
            Arguments[i].Apply(k, state, step, argument.Span);
            system.Rates(T.MultiplyAdd(Nodes[i], step, time), argument.Span, k.Slice(i * state.Length, state.Length));
        }

        Solution.Apply(k, state, step, next);
    }

    /// <summary>The weighted error of the last attempt. The two estimates are blended so that it shrinks as the eighth power of the step.</summary>
    [MethodImpl(Lanes.Hot)]
    public T Error(in T step, ReadOnlySpan<T> weights)
    {
        FifthOrderError.Apply(stages.Span, zeros.Span, step, estimate.Span);
        var fifth = Lanes.WeightedMax(estimate.Span, weights);
        ThirdOrderError.Apply(stages.Span, zeros.Span, step, estimate.Span);
        var ratio = Lanes.WeightedMax(estimate.Span, weights) / (fifth + Tolerance.Tiny);
        return fifth / T.Sqrt(T.MultiplyAdd(0.01 * ratio, ratio, 1));
    }

    /// <summary>
    /// Estimates the size of the Jacobian's largest eigenvalue at no extra cost. The last stage and the end of the step are at
    /// the same time, and differ mostly in the stiffest direction.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T FastestRate(ReadOnlySpan<T> next, ReadOnlySpan<T> nextRates, ReadOnlySpan<T> weights)
    {
        var lastStage = stages.Span[^next.Length..];
        T rise = 0, run = Tolerance.Tiny;
        for (var i = 0; i < next.Length; i++)
        {
            rise = T.Max(rise, T.Abs(nextRates[i] - lastStage[i]) * weights[i]);
            run = T.Max(run, T.Abs(next[i] - argument[i]) * weights[i]);
        }

        return rise / run;
    }
}
