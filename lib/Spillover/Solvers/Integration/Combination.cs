using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover;

/// <summary>A row of a tableau: the weights of a sum of stages. Most of a step's time is spent in forming these sums.</summary>
[CollectionBuilder(typeof(Combination), nameof(Create))]
internal sealed class Combination : IEnumerable<double>
{
    private readonly double[] weights;
    private readonly (int Stage, double Weight)[] terms;

    private Combination(double[] weights) => (this.weights, terms) = (weights, [.. weights.Index().Where(term => term.Item != 0)]);

    public static Combination Create(ReadOnlySpan<double> weights) => new([.. weights]);

    /// <summary>Sets <paramref name="target"/> to <paramref name="origin"/> plus <paramref name="factor"/> times the sum.</summary>
    /// <param name="stages">The stages one after another, each as long as the target.</param>
    /// <param name="origin">May be the target itself.</param>
    /// <param name="factor">Multiplies the sum.</param>
    /// <param name="target">Receives the result.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply<T>(ReadOnlySpan<T> stages, ReadOnlySpan<T> origin, in T factor, Span<T> target) where T : unmanaged, ILanes<T>
    {
        // Lengths are checked here, once, instead of in the inner loops.
        nint size = target.Length, i = 0;
        ref var first = ref MemoryMarshal.GetReference(stages[..(weights.Length * target.Length)]);
        ref var from = ref MemoryMarshal.GetReference(origin[..target.Length]);
        ref var to = ref MemoryMarshal.GetReference(target);

        // Four states at a time, since one sum alone would wait on each addition.
        for (; i + 4 <= size; i += 4)
        {
            T a = 0, b = 0, c = 0, d = 0;
            foreach (var term in terms)
            {
                ref var stage = ref Unsafe.Add(ref first, term.Stage * size + i);
                T weight = term.Weight;
                a += weight * stage;
                b += weight * Unsafe.Add(ref stage, 1);
                c += weight * Unsafe.Add(ref stage, 2);
                d += weight * Unsafe.Add(ref stage, 3);
            }

            Unsafe.Add(ref to, i) = T.MultiplyAdd(factor, a, Unsafe.Add(ref from, i));
            Unsafe.Add(ref to, i + 1) = T.MultiplyAdd(factor, b, Unsafe.Add(ref from, i + 1));
            Unsafe.Add(ref to, i + 2) = T.MultiplyAdd(factor, c, Unsafe.Add(ref from, i + 2));
            Unsafe.Add(ref to, i + 3) = T.MultiplyAdd(factor, d, Unsafe.Add(ref from, i + 3));
        }

        for (; i < size; i++)
        {
            T sum = 0;
            foreach (var term in terms)
            {
                sum += term.Weight * Unsafe.Add(ref first, term.Stage * size + i);
            }

            Unsafe.Add(ref to, i) = T.MultiplyAdd(factor, sum, Unsafe.Add(ref from, i));
        }
    }

    public IEnumerator<double> GetEnumerator() => weights.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
