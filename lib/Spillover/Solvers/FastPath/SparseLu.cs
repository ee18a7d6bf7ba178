using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Solves with shift·I - J, one in each lane, touching only the places of a <see cref="Sparsity"/>, so that the work
/// for a chain of patches grows only as its length. It does the same sums as <see cref="Lu{T}.FactorInOrder"/>. It is
/// there for speed: with that in its place, a stiff simulation of 50 patches takes 4.7 times as long.
/// </summary>
internal sealed class SparseLu<T>(Sparsity pattern) where T : unmanaged, ILanes<T>
{
    private readonly int[] columns = pattern.Columns, starts = pattern.Starts, diagonals = pattern.Diagonals;
    private readonly LaneArray<T> factors = new(pattern.Columns.Length);

    /// <summary>The row being eliminated, spread out to its full length.</summary>
    private readonly LaneArray<T> denseRow = new(pattern.Diagonals.Length);

    /// <summary>Factors the matrix, given the values of J at the pattern's entries.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Factor(ReadOnlySpan<T> entries, in T shift)
    {
        Span<T> a = factors.Span, row = denseRow.Span;
        a.Clear();
        for (var i = 0; i < entries.Length; i++)
        {
            a[pattern.Places[i]] = -entries[i];
        }

        for (var i = 0; i < diagonals.Length; i++)
        {
            a[diagonals[i]] += shift;
            for (var at = starts[i]; at < starts[i + 1]; at++)
            {
                row[columns[at]] = a[at];
            }

            for (var at = starts[i]; at < diagonals[i]; at++)
            {
                Eliminate(columns[at], a, row);
            }

            // The diagonal is kept as its reciprocal.
            row[i] = 1 / row[i];
            for (var at = starts[i]; at < starts[i + 1]; at++)
            {
                a[at] = row[columns[at]];
            }
        }
    }

    /// <summary>Replaces a right-hand side with the solution, which is not finite if the matrix is singular.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<T> vector)
    {
        for (var i = 0; i < diagonals.Length; i++)
        {
            vector[i] -= Dot(starts[i], diagonals[i], vector);
        }

        for (var i = diagonals.Length - 1; i >= 0; i--)
        {
            vector[i] = (vector[i] - Dot(diagonals[i] + 1, starts[i + 1], vector)) * factors[diagonals[i]];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Eliminate(int k, ReadOnlySpan<T> a, Span<T> row)
    {
        if (!Lanes.All(T.Equal(row[k], 0)))
        {
            row[k] *= a[diagonals[k]];
            var multiplier = -row[k];
            for (int at = diagonals[k] + 1, end = starts[k + 1]; at < end; at++)
            {
                row[columns[at]] = T.MultiplyAdd(multiplier, a[at], row[columns[at]]);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private T Dot(int first, int end, ReadOnlySpan<T> vector)
    {
        var a = factors.Span;
        T sum = 0;
        for (var at = first; at < end; at++)
        {
            sum = T.MultiplyAdd(a[at], vector[columns[at]], sum);
        }

        return sum;
    }
}
