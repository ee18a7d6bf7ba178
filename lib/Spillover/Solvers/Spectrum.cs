using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Spillover.Solvers;

/// <summary>An eigenvalue, and a distance within which rounding error may have moved it.</summary>
internal readonly record struct Eigenvalue(Complex Value, double Uncertainty);

/// <summary>
/// Eigenvalues of a real matrix. It is split into irreducible diagonal blocks and each is balanced, so that a fast
/// process neither swamps the eigenvalues of a slow one that it cannot influence, nor do the units of the states
/// matter. The balancing is Osborne's (On pre-conditioning of matrices, J. ACM 7, 1960), and the QR iteration is
/// Math.NET's, or <see cref="SingleShiftQr"/> where that stalls.
/// </summary>
internal static class Spectrum
{
    /// <summary>The backward error of the QR iteration, as a share of the norm.</summary>
    private const double RoundingShare = 20 * Doubles.Roundoff;

    /// <summary>A scaling must cut the norms of a row and column to this share, so that the balancing ends.</summary>
    private const double WorthScaling = 0.9;

    /// <summary>The eigenvalues of a row-major matrix, with multiplicity, by falling real part.</summary>
    /// <exception cref="SolverException">An entry is not finite, or the QR iteration did not converge.</exception>
    public static Complex[] Of(ReadOnlySpan<double> matrix, int size) =>
        [.. WithUncertainty(matrix, size).Select(each => each.Value)];

    /// <summary>The eigenvalues of the chosen rows and columns, which need not be irreducible.</summary>
    public static Complex[] Of(double[] matrix, int size, int[] chosen) =>
        Of(Submatrix(matrix, size, chosen), chosen.Length);

    /// <summary>The chosen rows and columns of a row-major matrix.</summary>
    public static T[] Submatrix<T>(T[] matrix, int size, int[] chosen) =>
        [.. chosen.SelectMany(_ => chosen, (i, j) => matrix[i * size + j])];

    /// <inheritdoc cref="Of(ReadOnlySpan{double}, int)"/>
    public static Eigenvalue[] WithUncertainty(ReadOnlySpan<double> matrix, int size)
    {
        var entries = matrix[..(size * size)].ToArray();
        return Sorted(Blocks(entries, size).SelectMany(block => OfBlock(entries, size, block)));
    }

    public static Eigenvalue[] Sorted(IEnumerable<Eigenvalue> eigenvalues)
    {
        var sorted = eigenvalues.ToArray();
        Array.Sort(sorted, (a, b) => (b.Value.Real, b.Value.Imaginary).CompareTo((a.Value.Real, a.Value.Imaginary)));
        return sorted;
    }

    /// <summary>
    /// The sets of indices that all influence one another. Their diagonal blocks hold all the eigenvalues.
    /// </summary>
    public static List<int[]> Blocks(double[] matrix, int size)
    {
        var reaches = Array.ConvertAll(matrix, entry => entry != 0);
        for (var via = 0; via < size; via++)
        {
            reaches[via * size + via] = true;
            for (var from = 0; from < size; from++)
            {
                for (var to = 0; to < size && reaches[from * size + via]; to++)
                {
                    reaches[from * size + to] |= reaches[via * size + to];
                }
            }
        }

        var blocks = new List<int[]>();
        for (var left = Enumerable.Range(0, size).ToList(); left is [var first, ..];)
        {
            bool IsLinked(int i) => reaches[first * size + i] && reaches[i * size + first];
            blocks.Add([.. left.FindAll(IsLinked)]);
            left.RemoveAll(IsLinked);
        }

        return blocks;
    }

    /// <summary>The eigenvalues of the rows and columns in <paramref name="block"/>.</summary>
    public static Eigenvalue[] OfBlock(double[] matrix, int size, int[] block)
    {
        // Column by column, as Math.NET holds a matrix.
        var order = block.Length;
        var part = new double[order * order];
        for (var k = 0; k < part.Length; k++)
        {
            part[k] = matrix[block[k % order] * size + block[k / order]];
            if (!double.IsFinite(part[k]))
            {
                throw new SolverException("The Jacobian has an entry that is not finite, so it has no eigenvalues.");
            }
        }

        if (order == 1)
        {
            return [new(part[0], 0)];
        }

        Balance(part, order);
        var norm = LinearAlgebraControl.Provider.MatrixNorm(Norm.InfinityNorm, order, order, part);
        var unit = Math.ScaleB(1, Math.ILogB(norm));
        var values = ByQrIteration(Array.ConvertAll(part, entry => entry / unit), order);
        return Array.ConvertAll(values, value => new Eigenvalue(value * unit, RoundingShare * norm));
    }

    private static Complex[] ByQrIteration(double[] matrix, int size)
    {
        try
        {
            var values = new Complex[size];
            LinearAlgebraControl.Provider.EigenDecomp(
                isSymmetric: false, size, matrix, new double[matrix.Length], values, new double[matrix.Length]);
            return values;
        }
        catch (NonConvergenceException)
        {
            return SingleShiftQr.Of(matrix, size);
        }
    }

    // By powers of two, so that it rounds nothing.
    private static void Balance(double[] matrix, int size)
    {
        for (var changed = true; changed;)
        {
            changed = false;
            for (var i = 0; i < size; i++)
            {
                double row = 0, column = 0;
                for (var j = 0; j < size; j++)
                {
                    row += i == j ? 0 : Math.Abs(matrix[j * size + i]);
                    column += i == j ? 0 : Math.Abs(matrix[i * size + j]);
                }

                var factor = Math.ScaleB(1, (int)Math.Round((Math.Log2(row) - Math.Log2(column)) / 2));
                if (row > 0 && column > 0 && column * factor + row / factor < WorthScaling * (column + row))
                {
                    changed = true;
                    for (var j = 0; j < size; j++)
                    {
                        matrix[j * size + i] /= i == j ? 1 : factor;
                        matrix[i * size + j] *= i == j ? 1 : factor;
                    }
                }
            }
        }
    }
}
