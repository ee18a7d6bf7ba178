using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover.Solvers;

/// <summary>
/// A row of a tableau: the weights of a sum of stages. Most of a step's time is spent in forming these sums.
/// </summary>
[CollectionBuilder(typeof(Combination), nameof(Create))]
internal sealed class Combination : IEnumerable<double>
{
    private readonly double[] weights;
    private readonly (int Stage, double Weight)[] terms;

    private Combination(double[] weights)
    {
        this.weights = weights;
        terms = [.. weights.Index().Where(term => term.Item != 0)];
    }

    public static Combination Create(ReadOnlySpan<double> weights) => new([.. weights]);

    /// <summary>
    /// Sets <paramref name="target"/> to <paramref name="origin"/> plus <paramref name="factor"/> times the sum.
    /// </summary>
    /// <param name="stages">The stages one after another, each as long as the target.</param>
    /// <param name="origin">May be the target itself.</param>
    /// <param name="factor">Multiplies the sum.</param>
    /// <param name="target">Receives the result.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply<T>(ReadOnlySpan<T> stages, ReadOnlySpan<T> origin, in T factor, Span<T> target)
        where T : unmanaged, ILanes<T>
    {
        // Lengths are checked here, once, instead of in the inner loops.
        nint size = target.Length, stride = size * Unsafe.SizeOf<T>(), i = 0;
        ref var first = ref MemoryMarshal.GetReference(stages[..(weights.Length * target.Length)]);
        ref var from = ref MemoryMarshal.GetReference(origin[..target.Length]);
        ref var to = ref MemoryMarshal.GetReference(target);
        var scale = factor;

        // Four states at a time, since one sum alone would wait on each addition.
        for (; i + 4 <= size; i += 4)
        {
            T a = 0, b = 0, c = 0, d = 0;
            ref var block = ref Unsafe.Add(ref first, i);
            foreach (ref readonly var term in terms.AsSpan())
            {
                ref var stage = ref Unsafe.AddByteOffset(ref block, term.Stage * stride);
                T weight = term.Weight;
                a = T.MultiplyAdd(weight, stage, a);
                b = T.MultiplyAdd(weight, Unsafe.Add(ref stage, 1), b);
                c = T.MultiplyAdd(weight, Unsafe.Add(ref stage, 2), c);
                d = T.MultiplyAdd(weight, Unsafe.Add(ref stage, 3), d);
            }

            ref var start = ref Unsafe.Add(ref from, i);
            ref var end = ref Unsafe.Add(ref to, i);
            end = T.MultiplyAdd(scale, a, start);
            Unsafe.Add(ref end, 1) = T.MultiplyAdd(scale, b, Unsafe.Add(ref start, 1));
            Unsafe.Add(ref end, 2) = T.MultiplyAdd(scale, c, Unsafe.Add(ref start, 2));
            Unsafe.Add(ref end, 3) = T.MultiplyAdd(scale, d, Unsafe.Add(ref start, 3));
        }

        for (; i < size; i++)
        {
            T sum = 0;
            foreach (var term in terms)
            {
                sum = T.MultiplyAdd(term.Weight, Unsafe.Add(ref first, term.Stage * size + i), sum);
            }

            Unsafe.Add(ref to, i) = T.MultiplyAdd(scale, sum, Unsafe.Add(ref from, i));
        }
    }

    /// <summary>
    /// The sums of all states after each term in turn, as expressions that round as <see cref="Apply"/> does.
    /// </summary>
    public IEnumerable<Expr[]> PartialSums(IReadOnlyList<Expr[]> stages)
    {
        Expr[]? sums = null;
        foreach (var (stage, weight) in terms)
        {
            sums = sums is null
                ? [.. stages[stage].Select(rate => Expr.Node(Op.Multiply, weight, rate))]
                : [.. stages[stage].Zip(sums, (rate, sum) => Expr.Node(Op.MultiplyAdd, weight, rate, sum))];
            yield return sums;
        }
    }

    public IEnumerator<double> GetEnumerator() => weights.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
