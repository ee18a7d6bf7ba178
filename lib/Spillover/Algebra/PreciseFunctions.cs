using System.Numerics;

namespace Spillover.Algebra;

/// <summary>
/// Elementary functions to some seventy digits, for comparisons that doubles cannot decide. They are Taylor series in
/// fixed point, with Newton's method for the logarithm.
/// </summary>
internal static class PreciseFunctions
{
    private const double Error = 1e-60;

    private const int Bits = 256;

    // Beyond these, an exponential is outside the range of doubles, and the series of a sine loses its digits.
    private const double MaxExponent = 700, MaxAngle = 20;

    // Each doubles the 15 digits of a logarithm in floating point.
    private const int NewtonSteps = 3;

    private static readonly BigInteger Unit = BigInteger.One << Bits;

    private static readonly Rational Pi =
        Rational.FromDecimalText("3.1415926535897932384626433832795028841971693993751058209749445923078164");

    /// <summary>The error charged to a value that <see cref="Of"/> gave.</summary>
    public static double ErrorOf(Expr node, double value) => Error * node.Name switch
    {
        "sqrt" => Math.Min(value, 1),
        _ when node.Op == Op.Power || node.Name == "exp" => value,
        _ => Math.Max(Math.Abs(value), 1),
    };

    /// <summary>The value of a function or a power, or null if it is not one of those here or is undefined.</summary>
    public static Rational? Of(Expr node, ReadOnlySpan<Rational?> x)
    {
        var name = node.Op == Op.Power ? "^" : node.Name;
        return (name, x.ToArray()) switch
        {
            ("pi", []) => Pi,
            ("sqrt", [{ Sign: > 0 } a]) => Sqrt(a),
            ("exp", [{ } a]) => Exp(a),
            ("ln" or "log", [{ } a]) => Ln(a),
            ("^", [{ } a, { } b]) when b * Ln(a) is { } exponent => Exp(exponent),
            ("sinh", [{ } a]) => (Exp(a) - Exp(-a)) / 2,
            ("cosh", [{ } a]) => (Exp(a) + Exp(-a)) / 2,
            ("tanh", [{ } a]) => 1 - 2 / (Exp(2 * a) + 1),
            ("sin", [{ } a]) => AlternatingSeries(a, parity: 1),
            ("cos", [{ } a]) => AlternatingSeries(a, parity: 0),
            _ => null,
        };
    }

    private static Rational Sqrt(Rational x) =>
        new(Rational.FloorOfRoot((x.Numerator * x.Denominator) << (2 * Bits)), x.Denominator << Bits);

    /// <summary>The odd or the even terms of the exponential's series, with alternating signs.</summary>
    private static Rational? AlternatingSeries(Rational x, int parity)
    {
        if (Math.Abs(x.ToDouble()) > MaxAngle)
        {
            return null;
        }

        var terms = Series(x).Where((_, n) => n % 2 == parity).Select((term, n) => n % 2 == 0 ? term : -term);
        return new Rational(terms.Aggregate(BigInteger.Zero, BigInteger.Add), Unit);
    }

    private static Rational? Exp(Rational x)
    {
        if (Math.Abs(x.ToDouble()) > MaxExponent)
        {
            return null;
        }

        var sum = Series(x.Abs()).Aggregate(BigInteger.Add);
        return x.Sign < 0 ? new(Unit, sum) : new Rational(sum, Unit);
    }

    private static Rational? Ln(Rational x)
    {
        var guess = Math.Log(x.ToDouble());
        Rational? y = double.IsFinite(guess) ? Rational.FromDouble(guess) : null;
        for (var step = 0; step < NewtonSteps && y is { } last; step++)
        {
            y = last + x * Exp(-last) - 1 is { } next ? new Rational(Fixed(next), Unit) : null;
        }

        return y;
    }

    /// <summary>The terms x^n/n! in fixed point, until they vanish.</summary>
    private static IEnumerable<BigInteger> Series(Rational x)
    {
        var scaled = Fixed(x);
        var term = Unit;
        for (var n = 1; !term.IsZero; n++)
        {
            yield return term;
            term = term * scaled / (Unit * n);
        }
    }

    private static BigInteger Fixed(Rational x) => (x.Numerator << Bits) / x.Denominator;
}
