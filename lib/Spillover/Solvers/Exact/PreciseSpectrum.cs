using System.Numerics;

namespace Spillover.Solvers;

/// <summary>
/// Eigenvalues whose real parts are too small for doubles to tell from zero, found as roots of the characteristic
/// polynomial in long arithmetic by the Weierstrass (Durand-Kerner) iteration. It starts from those of
/// <see cref="Spectrum"/>, whose QR iteration takes only doubles.
/// </summary>
internal static class PreciseSpectrum
{
    /// <summary>A repeated root gains only about a bit in a sweep, so many must be allowed.</summary>
    private const int MaxSweeps = 400;

    /// <summary>The accuracy wanted in a real part: well past the 53 bits of the double that it becomes.</summary>
    private const int WantedBits = 80;

    /// <summary>A root's radius is widened by this many bits, for the errors of its neighbours.</summary>
    private const int MarginBits = 4;

    /// <summary>
    /// Refines the eigenvalues of a matrix of two or more rows. A part that cannot be told from zero comes back as
    /// exactly 0.
    /// </summary>
    public static Eigenvalue[] Refine(Ball[] matrix, Eigenvalue[] estimates, WorkBudget budget)
    {
        var size = estimates.Length;
        var bits = matrix.Max(entry => entry.Bits);
        budget.Spend(size * size * size * size, bits);
        var coefficients = CharacteristicPolynomial(matrix, size);

        // The iteration needs distinct starts that are not in conjugate pairs.
        var starts = estimates.Select((each, k) =>
            each.Value + Complex.FromPolarCoordinates(each.Uncertainty, Math.Tau * SplitMix.Share(0, k)));
        var roots = starts.Select(start => Point.From(start, bits)).ToArray();
        var logRadii = new double[size];
        var moving = Enumerable.Range(0, size).ToList();
        for (var sweep = 0; sweep < MaxSweeps && moving.Count > 0; sweep++)
        {
            budget.Spend(8 * size * moving.Count, bits);
            moving.RemoveAll(HasSettled);
        }

        var resolved = roots.Select((root, k) =>
            new Complex(Resolve(root.Real, logRadii[k]), Resolve(root.Imaginary, logRadii[k])));
        return [.. resolved.Select(value => new Eigenvalue(value, 0))];

        bool HasSettled(int k)
        {
            var value = coefficients.Aggregate(new Point(Ball.Zero, Ball.Zero), (sum, each) => sum * roots[k] + each);
            var gaps = roots.Where((_, j) => j != k).Select(other => roots[k] - other);
            var step = value / gaps.Aggregate((product, gap) => product * gap);

            // A root lies within size times the correction.
            logRadii[k] = Math.Max(step.Real.LogBound, step.Imaginary.LogBound) + Math.Log2(size) + MarginBits;
            if ((value.Real.Sign == 0 && value.Imaginary.Sign == 0) || logRadii[k] < roots[k].Real.LogSize - WantedBits)
            {
                return true;
            }

            roots[k] = (roots[k] - step.Midpoint).Midpoint;
            return false;
        }
    }

    private static double Resolve(Ball part, double logRadius) => part.LogSize > logRadius ? part.ToDouble() : 0;

    // The Faddeev-LeVerrier recurrence; the coefficients run from the leading 1 downwards.
    private static List<Ball> CharacteristicPolynomial(Ball[] matrix, int size)
    {
        List<Ball> coefficients = [Ball.One];
        var product = matrix;
        for (var k = 1; k <= size; k++)
        {
            coefficients.Add(Sum(i => product[i * size + i]) / Ball.From((double)-k, Ball.IntegerBits));
            Ball[] shifted =
                [.. product.Select((entry, at) => at / size == at % size ? entry + coefficients[^1] : entry)];
            Ball Entry(int row, int column) => Sum(i => matrix[row * size + i] * shifted[i * size + column]);
            product = k == size ? product : [.. matrix.Select((_, at) => Entry(at / size, at % size))];
        }

        return coefficients;

        Ball Sum(Func<int, Ball> term) => Enumerable.Range(0, size).Aggregate(Ball.Zero, (sum, i) => sum + term(i));
    }

    private readonly record struct Point(Ball Real, Ball Imaginary)
    {
        public Point Midpoint => new(Real.Midpoint, Imaginary.Midpoint);

        public static Point From(Complex value, int bits) =>
            new(Ball.From(value.Real, bits), Ball.From(value.Imaginary, bits));

        public static Point operator +(Point a, Ball b) => a with { Real = a.Real + b };

        public static Point operator -(Point a, Point b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        public static Point operator *(Point a, Point b) =>
            new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

        public static Point operator /(Point a, Point b)
        {
            var product = a * (b with { Imaginary = -b.Imaginary });
            var norm = b.Real * b.Real + b.Imaginary * b.Imaginary;
            return new(product.Real / norm, product.Imaginary / norm);
        }
    }
}
