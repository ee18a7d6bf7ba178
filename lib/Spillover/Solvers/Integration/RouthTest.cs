using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Routh's test for the fast modes of a small matrix, one in each lane. The characteristic polynomial comes from the
/// Hessenberg form. Its largest term at a given speed counts the modes that are faster, and the first rows of Routh's
/// array, one for each of those, say whether they decay. Cutting the array short in this way is ours, and is only a
/// screen: <see cref="GrowingModes{T}"/> confirms what it finds by eigenvalues.
/// </summary>
/// <param name="pattern">The places in the matrix that are not always zero, row by row.</param>
/// <param name="block">The rows and columns to test, in rising order.</param>
[SkipLocalsInit]
internal sealed class RouthTest<T>((int Row, int Column)[] pattern, int[] block) where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A mode that grows by less than this in a step is left alone, and so is the rounding error of a zero.
    /// </summary>
    private const double SlightGrowth = 1e-3;

    private readonly int size = block.Length;
    private readonly LaneArray<T> matrix = new(block.Length * block.Length);
    private readonly LaneArray<T> polynomials = new((block.Length + 1) * (block.Length + 1));

    /// <summary>The block's entries: where each is in the block, and where in the pattern.</summary>
    private readonly (int Row, int Column, int Place)[] entries =
    [
        .. pattern.Select((entry, place) => (Row: block.IndexOf(entry.Row), Column: block.IndexOf(entry.Column), place))
            .Where(entry => entry.Row >= 0 && entry.Column >= 0),
    ];

    /// <summary>The lanes in which a mode that a step does not resolve may be growing.</summary>
    [MethodImpl(Lanes.Hot)]
    public T Suspects(T lanes, ReadOnlySpan<T> values, in T step)
    {
        T norm = 0, row = 0;
        for (var k = 0; k < entries.Length; k++)
        {
            row = (k > 0 && entries[k - 1].Row == entries[k].Row ? row : 0) + T.Abs(values[entries[k].Place]);
            norm = T.Max(norm, row);
        }

        var reach = norm * step;
        lanes &= reach > GrowingModes<T>.Unresolved;
        if (!Lanes.Any(lanes))
        {
            return 0;
        }

        var a = matrix.Span;
        var scale = 1 / norm;
        a.Clear();
        for (var k = 0; k < entries.Length; k++)
        {
            a[entries[k].Row * size + entries[k].Column] = values[entries[k].Place] * scale;
        }

        var shift = SlightGrowth / reach;
        for (var i = 0; i < size; i++)
        {
            a[i * size + i] -= shift;
        }

        ReduceToHessenberg(a);
        return lanes & ~AreFastRootsStable(CharacteristicPolynomial(a), GrowingModes<T>.Unresolved / reach);
    }

    [MethodImpl(Lanes.Hot)]
    private static T AreFastRootsStable(Span<T> coefficients, in T speed)
    {
        T fastCount = 0, largest = 1;
        for (var k = 1; k < coefficients.Length; k++)
        {
            largest *= speed;
            fastCount = T.Select(T.Abs(coefficients[k]) > largest, k, fastCount);
            largest = T.Max(largest, T.Abs(coefficients[k]));
        }

        // Routh's array in place: after round k, coefficient k is the first entry of row k.
        T stable = Lanes.Mask(true);
        for (var k = 1; k < coefficients.Length; k++)
        {
            stable &= (coefficients[k] > 0) | (fastCount < k);
            var ratio = coefficients[k - 1] / coefficients[k];
            for (var i = k + 1; i + 1 < coefficients.Length; i += 2)
            {
                coefficients[i] -= ratio * coefficients[i + 1];
            }
        }

        return stable;
    }

    /// <summary>By Gaussian elimination with partial pivoting, as a similarity.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ReduceToHessenberg(Span<T> a)
    {
        var n = size;
        for (var pivot = 1; pivot + 1 < n; pivot++)
        {
            for (var i = pivot + 1; i < n; i++)
            {
                var isLarger = T.Abs(a[i * n + pivot - 1]) > T.Abs(a[pivot * n + pivot - 1]);
                if (Lanes.Any(isLarger))
                {
                    Exchange(a, pivot, i, isLarger);
                }
            }

            var divisor = a[pivot * n + pivot - 1];
            var reciprocal = (T.Abs(divisor) > Doubles.Tiny) & (1 / divisor);
            for (var i = pivot + 1; i < n; i++)
            {
                var multiplier = a[i * n + pivot - 1] * reciprocal;
                if (Lanes.All(T.Equal(multiplier, 0)))
                {
                    continue;
                }

                Lanes.AddScaled(a.Slice(i * n + pivot, n - pivot), -multiplier, a.Slice(pivot * n + pivot, n - pivot));
                for (var row = 0; row < a.Length; row += n)
                {
                    a[row + pivot] = T.MultiplyAdd(multiplier, a[row + i], a[row + pivot]);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Exchange(Span<T> a, int first, int second, in T lanes)
    {
        var n = size;
        for (var j = first - 1; j < n; j++)
        {
            Swap(ref a[first * n + j], ref a[second * n + j], lanes);
        }

        for (var j = 0; j < n; j++)
        {
            Swap(ref a[j * n + first], ref a[j * n + second], lanes);
        }

        [MethodImpl(Lanes.Inline)]
        static void Swap(ref T x, ref T y, T mask) => (x, y) = (T.Select(mask, y, x), T.Select(mask, x, y));
    }

    /// <summary>Its coefficients, highest power first, from those of each leading block in turn.</summary>
    [MethodImpl(Lanes.Hot)]
    private Span<T> CharacteristicPolynomial(ReadOnlySpan<T> a)
    {
        var n = size;
        var all = polynomials.Span;
        all[0] = 1;
        for (var k = 1; k <= n; k++)
        {
            var polynomial = all.Slice(k * (n + 1), k + 1);
            Lanes.Copy(all.Slice((k - 1) * (n + 1), k), polynomial);
            polynomial[k] = 0;
            T chain = 1;
            for (var i = k - 1; i >= 0; i--)
            {
                var factor = -chain * a[i * n + k - 1];
                Lanes.AddScaled(polynomial[(k - i)..], factor, all.Slice(i * (n + 1), i + 1));
                chain *= i > 0 ? a[i * n + i - 1] : 0;
            }
        }

        return all.Slice(n * (n + 1), n + 1);
    }
}
