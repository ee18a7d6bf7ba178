using System.Globalization;
using System.Numerics;

namespace Spillover;

/// <summary>An exact fraction, always in lowest terms with a positive denominator. The default value is 0.</summary>
public readonly record struct Rational : IComparable<Rational>
{
    // A decimal with more zeros than these before or after its digits is written with an exponent.
    private const int MaxLeadingZeros = 4, MaxTrailingZeros = 5;

    // Stored less one, so that default(Rational) is 0/1.
    private readonly BigInteger denominatorLessOne;

    /// <summary>The fraction <paramref name="numerator"/>/<paramref name="denominator"/>.</summary>
    /// <exception cref="DivideByZeroException">The denominator is 0.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (denominator.IsOne)
        {
            Numerator = numerator;
            return;
        }

        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        denominatorLessOne = denominator / divisor - 1;
    }

    // The negative is in lowest terms already, and finding that out again would be most of its cost.
    private Rational(Rational opposite)
    {
        Numerator = -opposite.Numerator;
        denominatorLessOne = opposite.denominatorLessOne;
    }

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, at least 1.</summary>
    public BigInteger Denominator => denominatorLessOne + 1;

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    /// <summary>Whether the denominator is 1.</summary>
    public bool IsInteger => denominatorLessOne.IsZero;

    internal long BitLength => Math.Max(Numerator.GetBitLength(), denominatorLessOne.GetBitLength());

    /// <summary>The shortest decimal that reads back as <paramref name="value"/>, so 0.1 is exactly 1/10.</summary>
    /// <exception cref="InputException">The value is NaN or infinite.</exception>
    public static Rational FromDouble(double value) => double.IsFinite(value)
        ? FromDecimalText(value.ToString("R", CultureInfo.InvariantCulture))
        : throw new InputException(FormattableString.Invariant($"Expected a finite number, but got {value}."));

    /// <summary>Reads a well-formed decimal such as -1.5e-3. The caller bounds its length and exponent.</summary>
    internal static Rational FromDecimalText(string text)
    {
        var parts = text.Split('e', 'E');
        var point = parts[0].IndexOf('.');
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        var places = point < 0 ? 0 : parts[0].Length - point - 1;
        var exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - places;
        var scale = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? new(digits, scale) : new(digits * scale, 1);
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble() => Nearest(Numerator, Denominator);

    /// <summary>The double nearest to a fraction times a power of two.</summary>
    internal static double Nearest(BigInteger numerator, BigInteger denominator, int exponent = 0)
    {
        if (numerator.IsZero)
        {
            return 0;
        }

        // Short integers are exact as doubles, and division rounds correctly.
        if (Math.Max(numerator.GetBitLength(), denominator.GetBitLength()) <= Doubles.SignificandBits)
        {
            return Math.ScaleB((double)(long)numerator / (long)denominator, exponent);
        }

        // A quotient of 61 or 62 bits, whose last bit records any remainder, rounds as the exact value does.
        var magnitude = BigInteger.Abs(numerator);
        var shift = (int)(61 - magnitude.GetBitLength() + denominator.GetBitLength());
        var (quotient, remainder) = shift >= 0
            ? BigInteger.DivRem(magnitude << shift, denominator)
            : BigInteger.DivRem(magnitude, denominator << -shift);
        return numerator.Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), exponent - shift);
    }

    /// <summary>This number to an integer power.</summary>
    public Rational Pow(int exponent) => exponent >= 0
        ? new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
        : new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent));

    internal Rational Abs() => Sign < 0 ? -this : this;

    internal Rational Floor() => new((Sign < 0 ? Numerator - denominatorLessOne : Numerator) / Denominator, 1);

    /// <summary>The square root, where that is rational.</summary>
    internal Rational? Sqrt() =>
        Sign >= 0 && ExactRoot(Numerator) is { } top && ExactRoot(Denominator) is { } bottom ? new(top, bottom) : null;

    /// <summary>This number written out as a decimal, or null where that would not end.</summary>
    internal string? ToDecimalText()
    {
        var twos = (int)BigInteger.TrailingZeroCount(Denominator);
        var fives = (int)Math.Round(BigInteger.Log(Denominator >> twos, 5));
        if (BigInteger.Pow(5, fives) << twos != Denominator)
        {
            return null;
        }

        var places = Math.Max(twos, fives);
        var scaled = BigInteger.Abs(Numerator) * BigInteger.Pow(10, places) / Denominator;
        var digits = scaled.ToString(CultureInfo.InvariantCulture);
        var significant = digits.TrimEnd('0');
        var exponent = digits.Length - 1 - places;
        var text = exponent < -MaxLeadingZeros || (places == 0 && digits.Length - significant.Length > MaxTrailingZeros)
            ? FormattableString.Invariant($"{significant.Insert(1, ".").TrimEnd('.')}e{exponent}")
            : digits.PadLeft(places + 1, '0').Insert(Math.Max(digits.Length - places, 1), ".").TrimEnd('.');
        return Sign < 0 ? "-" + text : text;
    }

    /// <summary>An integer, or a fraction such as -27/23.</summary>
    public override string ToString() => IsInteger
        ? Numerator.ToString(CultureInfo.InvariantCulture)
        : FormattableString.Invariant($"{Numerator}/{Denominator}");

    /// <inheritdoc/>
    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <summary>An integer as a fraction.</summary>
    public static implicit operator Rational(long value) => new(value, 1);

    /// <summary>The exact sum.</summary>
    public static Rational operator +(Rational a, Rational b) => a.IsInteger && b.IsInteger
        ? new(a.Numerator + b.Numerator, BigInteger.One)
        : new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    /// <summary>The exact difference.</summary>
    public static Rational operator -(Rational a, Rational b) => a + -b;

    /// <summary>The negative.</summary>
    public static Rational operator -(Rational a) => new(opposite: a);

    /// <summary>The exact product.</summary>
    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.IsInteger && b.IsInteger ? BigInteger.One : a.Denominator * b.Denominator);

    /// <summary>The exact quotient.</summary>
    /// <exception cref="DivideByZeroException">The divisor is 0.</exception>
    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>Whether the first is less than the second.</summary>
    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    /// <summary>Whether the first is at most the second.</summary>
    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    /// <summary>Whether the first is greater than the second.</summary>
    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    /// <summary>Whether the first is at least the second.</summary>
    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    private static BigInteger? ExactRoot(BigInteger square) =>
        FloorOfRoot(square) is var root && root * root == square ? root : null;

    /// <summary>The integer square root, by Newton's method from above.</summary>
    internal static BigInteger FloorOfRoot(BigInteger square)
    {
        if (square.IsZero)
        {
            return square;
        }

        var root = BigInteger.One << (int)(square.GetBitLength() / 2 + 1);
        for (BigInteger next; (next = (root + square / root) / 2) < root;)
        {
            root = next;
        }

        return root;
    }
}
