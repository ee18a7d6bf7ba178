using System.Numerics;

namespace Spillover.Solvers;

/// <summary>
/// Eigenvalues of a real matrix by the implicit QR iteration in complex arithmetic, with Wilkinson's single shift and
/// Givens rotations. It takes over where Math.NET's double shifts stall, as they do on the nearly double eigenvalues of
/// a ring of patches. Math.NET's own complex iteration has no limit, and can hang.
/// </summary>
internal sealed class SingleShiftQr
{
    /// <summary>An eigenvalue takes two or three iterations, and a few tens if it is defective.</summary>
    private const int MostIterations = 300;

    /// <summary>A symmetric pattern can make the shifts cycle, so one in this many is moved aside.</summary>
    private const int ExceptionalShift = 10;

    private readonly Complex[,] entries;

    /// <summary>The rows and columns whose eigenvalues are being sought.</summary>
    private int first, last;

    private SingleShiftQr(double[] matrix, int size)
    {
        entries = new Complex[size, size];
        last = size - 1;
        for (var k = 0; k < matrix.Length; k++)
        {
            entries[k / size, k % size] = matrix[k];
        }

        // Hessenberg form.
        for (var column = 0; column < last; column++)
        {
            for (var row = last; row > column + 1; row--)
            {
                Rotate(row - 1, entries[row - 1, column], entries[row, column]);
            }
        }
    }

    /// <summary>The eigenvalues of a matrix whose norm is about 1, in exactly conjugate pairs.</summary>
    /// <exception cref="SolverException">The iteration did not converge.</exception>
    public static Complex[] Of(double[] matrix, int size)
    {
        var iteration = new SingleShiftQr(matrix, size);
        List<Complex> found = [.. Enumerable.Range(0, size).Select(_ => iteration.Deflate())];
        List<Complex> paired = [];
        while (found is [var value, ..])
        {
            var partner = Enumerable.Range(0, found.Count).MinBy(k => (found[k] - Complex.Conjugate(value)).Magnitude);
            paired.AddRange(partner == 0 ? [value.Real] : [value, Complex.Conjugate(value)]);
            found = [.. found.Where((_, k) => k != 0 && k != partner)];
        }

        return [.. paired];
    }

    /// <summary>Iterates until the last row stands alone, and takes its eigenvalue off.</summary>
    private Complex Deflate()
    {
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            Interruption.Check();
            first = last;
            while (first > 0 && entries[first, first - 1].Magnitude > Doubles.Roundoff)
            {
                first--;
            }

            if (first == last)
            {
                return entries[last, last--];
            }

            var aside = iteration % ExceptionalShift == 0 ? entries[last, last - 1].Magnitude : 0;
            var shift = WilkinsonShift() + aside * new Complex(SplitMix.Direction(0), SplitMix.Direction(1));
            Rotate(first, entries[first, first] - shift, entries[first + 1, first]);
            for (var k = first + 1; k < last; k++)
            {
                Rotate(k, entries[k, k - 1], entries[k + 1, k - 1]);
            }
        }

        throw new SolverException("The QR iteration for the eigenvalues did not converge.");
    }

    /// <summary>The eigenvalue of the last two rows and columns that is nearer to the last entry.</summary>
    private Complex WilkinsonShift()
    {
        var half = (entries[last - 1, last - 1] - entries[last, last]) / 2;
        var root = Complex.Sqrt(half * half + entries[last - 1, last] * entries[last, last - 1]);
        return entries[last, last] + ((half + root).Magnitude < (half - root).Magnitude ? half + root : half - root);
    }

    /// <summary>The similarity, in rows and columns k and k + 1, whose rotation takes (x, y) to an axis.</summary>
    private void Rotate(int k, Complex x, Complex y)
    {
        if (y == Complex.Zero)
        {
            return;
        }

        var length = double.Hypot(x.Magnitude, y.Magnitude);
        Complex cosine = x / length, sine = y / length;
        for (var j = first; j <= last; j++)
        {
            Complex upper = entries[k, j], lower = entries[k + 1, j];
            entries[k, j] = Complex.Conjugate(cosine) * upper + Complex.Conjugate(sine) * lower;
            entries[k + 1, j] = cosine * lower - sine * upper;
        }

        for (var i = first; i <= last; i++)
        {
            Complex left = entries[i, k], right = entries[i, k + 1];
            entries[i, k] = left * cosine + right * sine;
            entries[i, k + 1] = right * Complex.Conjugate(cosine) - left * Complex.Conjugate(sine);
        }
    }
}
