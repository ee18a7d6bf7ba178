using System.Runtime.CompilerServices;
using static Spillover.Solvers.DormandPrinceTableau;

namespace Spillover.Solvers;

/// <summary>
/// One step of the explicit Runge–Kutta method DOP853 (see <see cref="DormandPrinceTableau"/>), with its estimates of
/// error and of stiffness. Errors are measured in the max norm, where Hairer's code takes the root mean square. The
/// tolerance then holds for every state, however many others there are.
/// </summary>
[SkipLocalsInit]
internal sealed class DormandPrince<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The weight that DOP853 gives to the square of the third-order estimate.</summary>
    private const double ThirdOrderWeight = 0.01;

    private readonly ModelSystem<T> system;
    private readonly int size;
    private readonly Kernel<T>? unrolled;
    private readonly LaneArray<T> inputs, stages, lastStage, lastPoint, fifthOrder, thirdOrder, results, zeros;

    public DormandPrince(ModelSystem<T> system)
    {
        this.system = system;
        size = system.Size;
        zeros = new(size);

        // One array holds the inputs and then the outputs of an UnrolledStep.
        var firstStage = size + 1;
        var end = firstStage + Nodes.Length * size;
        var memory = new LaneArray<T>(end + 4 * size);
        inputs = memory.Slice(0, firstStage + size);
        results = memory.Slice(inputs.Length, memory.Length - inputs.Length);
        stages = memory.Slice(firstStage, Nodes.Length * size);
        lastStage = memory.Slice(end - size, size);
        lastPoint = memory.Slice(end, size);
        fifthOrder = memory.Slice(end + size, size);
        thirdOrder = memory.Slice(end + 2 * size, size);

        // Unrolling takes some milliseconds, which only a batch of problems earns back.
        if (T.Count > 1 && system.IsUnguarded)
        {
            unrolled = system.Model.Derived(model => new UnrolledStep<T>(model)).Kernel;
        }
    }

    /// <summary>Tries a step from a state at which <paramref name="rates"/> have been evaluated.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Attempt(in T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rates, in T step, Span<T> next)
    {
        var k = stages.Span;
        Lanes.Copy(rates, k);
        if (unrolled is not null)
        {
            Lanes.Copy(state, inputs.Span);
            inputs[size] = step;
            unrolled.Invoke(time, inputs.Span, system.Parameters.Span, results.Span);
            Lanes.Copy(results.Span[^size..], next);
            return;
        }

        for (var i = 1; i < Nodes.Length; i++)
        {
            Arguments[i].Apply(k, state, step, lastPoint.Span);
            system.Rates(time + Nodes[i] * step, lastPoint.Span, k.Slice(i * size, size));
        }

        Solution.Apply(k, state, step, next);
        FifthOrderError.Apply(k, zeros.Span, step, fifthOrder.Span);
        ThirdOrderError.Apply(k, zeros.Span, step, thirdOrder.Span);
    }

    /// <summary>
    /// The weighted error of the last attempt. The two estimates are blended so that it shrinks as the eighth power of
    /// the step.
    /// </summary>
    /// <param name="next">Where the attempt ended.</param>
    /// <param name="nextRates">The rates there.</param>
    /// <param name="weights">The reciprocal of the error allowed in each state.</param>
    /// <param name="fastestRate">
    /// An estimate of the size of the Jacobian's largest eigenvalue. The last stage and the end of the step are at the
    /// same time, and differ mostly in the stiffest direction.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    public T Error(ReadOnlySpan<T> next, ReadOnlySpan<T> nextRates, ReadOnlySpan<T> weights, out T fastestRate)
    {
        var fifth = Lanes.WeightedMax(fifthOrder.Span, weights);
        var ratio = Lanes.WeightedMax(thirdOrder.Span, weights) / (fifth + Doubles.Tiny);
        var error = fifth / T.Sqrt(T.MultiplyAdd(ThirdOrderWeight * ratio, ratio, 1));

        ReadOnlySpan<T> point = lastPoint.Span, stage = lastStage.Span;
        T rise = 0, run = Doubles.Tiny;
        for (var i = 0; i < next.Length; i++)
        {
            rise = T.Max(rise, T.Abs(nextRates[i] - stage[i]) * weights[i]);
            run = T.Max(run, T.Abs(next[i] - point[i]) * weights[i]);
        }

        fastestRate = rise / run;
        return error;
    }
}
