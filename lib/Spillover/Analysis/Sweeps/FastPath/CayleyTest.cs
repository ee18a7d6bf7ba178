using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover.Analysis;

/// <summary>
/// Shows that a matrix J in each lane is stable, for far less work than eigenvalues take. The Cayley transform C = (s -
/// J)⁻¹(s + J) takes the left half-plane to the unit disc, so J is stable if some power of C has a norm below 1
/// (Haynes, Stable matrices, the Cayley transform, and convergent matrices, Internat. J. Math. Math. Sci. 14, 1991).
/// The powers are formed by repeated squaring. Sweeps use this in place of <see cref="Spectrum"/>, which has no lanes,
/// and with which a map of eight states would take about twice as long.
/// </summary>
/// <param name="order">The number of rows of J.</param>
/// <param name="block">The rows and columns to test.</param>
[SkipLocalsInit]
internal sealed class CayleyTest<T>(int order, int[] block) where T : unmanaged, ILanes<T>
{
    /// <summary>This resolves decay that is 1e10 times slower than the fastest rate.</summary>
    private const int MaxSquarings = 36;

    /// <summary>Any multiple of the norm above 1 makes the diagonal of s - J dominant.</summary>
    private const double ShiftInNorms = 1.25;

    /// <summary>A power has decayed when its norm is this far below 1, which rounding cannot explain.</summary>
    private const double Decayed = 0.5;

    /// <summary>A power this large is growing, or has too much rounding error to show a later decay.</summary>
    private const double Diverged = 1e12;

    private readonly int size = block.Length;
    private readonly int[] entries = [.. block.SelectMany(_ => block, (row, column) => row * order + column)];
    private readonly Lu<T> lu = new(block.Length);
    private readonly LaneArray<T> power = new(block.Length * block.Length), square = new(block.Length * block.Length);

    /// <summary>A value of s that makes the diagonal of s - J dominant, so that it needs no pivoting.</summary>
    [MethodImpl(Lanes.Inline)]
    public T ShiftFor(ReadOnlySpan<T> jacobian) => Norm(jacobian, order) * ShiftInNorms;

    /// <summary>
    /// How often C must be squared for its norm to fall below 1/2, which is the time of decay on a scale of powers of
    /// two. It is infinite outside the mask, and where stability was not shown.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T DecayTime(ReadOnlySpan<T> jacobian, T shift, T undecided)
    {
        Span<T> current = power.Span, next = square.Span;
        Transform(jacobian, shift, current);
        T squarings = double.PositiveInfinity;
        for (var squaring = 1; squaring <= MaxSquarings && Lanes.Any(undecided); squaring++)
        {
            Square(current, next);
            var spare = current;
            current = next;
            next = spare;
            var norm = Norm(current, size);
            squarings = T.Select(undecided & (norm < Decayed), squaring, squarings);
            undecided &= (norm >= Decayed) & (norm < Diverged);
        }

        return squarings;
    }

    /// <summary>Writes the transpose of C, which has the same eigenvalues and lets each solve fill a row.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Transform(ReadOnlySpan<T> jacobian, T shift, Span<T> result)
    {
        var matrix = lu.Matrix;
        for (var entry = 0; entry < matrix.Length; entry++)
        {
            matrix[entry] = -jacobian[entries[entry]];
        }

        result.Clear();
        for (var k = 0; k < size; k++)
        {
            matrix[k * size + k] += shift;
            result[k * size + k] = 2 * shift;
        }

        lu.FactorInOrder();
        for (var k = 0; k < size; k++)
        {
            lu.Solve(result.Slice(k * size, size));
            result[k * size + k] -= 1;
        }
    }

    /// <summary>The largest row sum, or infinity if an entry is not finite.</summary>
    [MethodImpl(Lanes.Hot)]
    private static T Norm(ReadOnlySpan<T> matrix, int size)
    {
        T norm = 0, total = 0;
        for (var i = 0; i < size; i++)
        {
            T sum = 0;
            foreach (var entry in matrix.Slice(i * size, size))
            {
                sum += T.Abs(entry);
            }

            norm = T.Max(norm, sum);
            total += sum;
        }

        return T.Select(Lanes.IsFinite(total), norm, double.PositiveInfinity);
    }

    // Four entries at a time, since one sum alone would wait on each addition.
    [MethodImpl(Lanes.Hot)]
    private void Square(ReadOnlySpan<T> matrix, Span<T> result)
    {
        nint n = size;
        ref var first = ref MemoryMarshal.GetReference(matrix[..(size * size)]);
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, size);
            var j = 0;
            for (; j + 4 <= size; j += 4)
            {
                T a = 0, b = 0, c = 0, d = 0;
                nint place = j;
                foreach (var factor in row)
                {
                    ref var entry = ref Unsafe.Add(ref first, place);
                    a = T.MultiplyAdd(factor, entry, a);
                    b = T.MultiplyAdd(factor, Unsafe.Add(ref entry, 1), b);
                    c = T.MultiplyAdd(factor, Unsafe.Add(ref entry, 2), c);
                    d = T.MultiplyAdd(factor, Unsafe.Add(ref entry, 3), d);
                    place += n;
                }

                var block = result.Slice(i * size + j, 4);
                block[0] = a;
                block[1] = b;
                block[2] = c;
                block[3] = d;
            }

            for (; j < size; j++)
            {
                T sum = 0;
                for (var k = 0; k < row.Length; k++)
                {
                    sum = T.MultiplyAdd(row[k], matrix[k * size + j], sum);
                }

                result[i * size + j] = sum;
            }
        }
    }
}
