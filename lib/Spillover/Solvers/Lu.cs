using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Solves small dense linear systems, one in each lane, by LU factorisation with partial pivoting. It is the LU of all
/// inner loops. Math.NET's has no lanes and allocates: with it, the search for equilibria takes 1.8 times as long, and
/// a diagram with cycles 1.6 to 2.8 times.
/// </summary>
[SkipLocalsInit]
internal sealed class Lu<T>(int size) where T : unmanaged, ILanes<T>
{
    private readonly LaneArray<T> matrix = new(size * size);
    private readonly LaneArray<T> pivotRows = new(size);
    private readonly LaneArray<T> reciprocals = new(size);

    /// <summary>
    /// The matrix, row by row. Fill it before <see cref="Factor"/>, which overwrites it with the factors.
    /// </summary>
    public Span<T> Matrix => matrix.Span;

    /// <summary>
    /// Factors the matrix, and returns the mask of lanes in which every pivot is finite and not zero.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T Factor()
    {
        T regular = Lanes.Mask(true);
        for (var k = 0; k < size; k++)
        {
            pivotRows[k] = FindPivot(k);
            SwapWithPivotRow(k, Matrix, size);
            regular &= Eliminate(k);
        }

        return regular;
    }

    /// <summary>
    /// Factors a matrix with a dominant diagonal without exchanging rows. The result then does
    /// not depend on the units of the unknowns, and a block of them with a zero right-hand side comes out exactly zero.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void FactorInOrder()
    {
        for (var k = 0; k < size; k++)
        {
            pivotRows[k] = k;
            Eliminate(k);
        }
    }

    /// <summary>Replaces a right-hand side with the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<T> vector)
    {
        var a = Matrix;
        for (var k = 0; k < size; k++)
        {
            if (Lanes.Any(pivotRows[k] > k))
            {
                SwapWithPivotRow(k, vector, 1);
            }

            vector[k] -= Dot(a.Slice(k * size, k), vector);
        }

        for (var k = size - 1; k >= 0; k--)
        {
            vector[k] = (vector[k] - Dot(a.Slice(k * size + k + 1, size - k - 1), vector[(k + 1)..])) * reciprocals[k];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static T Dot(ReadOnlySpan<T> row, ReadOnlySpan<T> vector)
    {
        T sum = 0;
        for (var j = 0; j < row.Length; j++)
        {
            sum = T.MultiplyAdd(row[j], vector[j], sum);
        }

        return sum;
    }

    [MethodImpl(Lanes.Hot)]
    private T Eliminate(int k)
    {
        var a = Matrix;
        var pivot = a[k * size + k];
        var reciprocal = reciprocals[k] = 1 / pivot;
        var restOfPivotRow = a.Slice(k * size + k + 1, size - k - 1);
        for (var i = k + 1; i < size; i++)
        {
            // Patch models are mostly zeros, and skipping them makes a banded matrix cheap.
            if (!Lanes.All(T.Equal(a[i * size + k], 0)))
            {
                var multiplier = a[i * size + k] *= reciprocal;
                Lanes.AddScaled(a.Slice(i * size + k + 1, restOfPivotRow.Length), -multiplier, restOfPivotRow);
            }
        }

        return Lanes.IsFinite(pivot) & Lanes.IsFinite(reciprocal);
    }

    [MethodImpl(Lanes.Hot)]
    private T FindPivot(int column)
    {
        T row = column, largest = 0;
        for (var i = column; i < size; i++)
        {
            var candidate = T.Abs(matrix[i * size + column]);
            var better = candidate > largest;
            largest = T.Select(better, candidate, largest);
            row = T.Select(better, i, row);
        }

        return row;
    }

    // Lanes may want different rows, so each wanted row is swapped under a mask.
    [MethodImpl(Lanes.Hot)]
    private void SwapWithPivotRow(int k, Span<T> rows, int width)
    {
        var pivotRow = pivotRows[k];
        for (var i = k + 1; Lanes.Any(pivotRow >= i); i++)
        {
            var wanted = T.Equal(pivotRow, i);
            for (var j = 0; j < width && Lanes.Any(wanted); j++)
            {
                T upper = rows[k * width + j], lower = rows[i * width + j];
                rows[k * width + j] = T.Select(wanted, lower, upper);
                rows[i * width + j] = T.Select(wanted, upper, lower);
            }
        }
    }
}

/// <summary><see cref="Lu{T}"/> for a single system of plain doubles.</summary>
internal sealed class Lu(int size)
{
    private readonly Lu<Scalar> lanes = new(size);

    /// <inheritdoc cref="Lu{T}.Matrix"/>
    public Span<double> Matrix => lanes.Matrix.AsDoubles();

    /// <summary>Factors the matrix; false if a pivot is zero or not finite.</summary>
    public bool Factor() => Lanes.Any(lanes.Factor());

    /// <inheritdoc cref="Lu{T}.Solve"/>
    public void Solve(Span<double> vector) => lanes.Solve(vector.AsLanes());
}
