using System.Numerics;

namespace Spillover.Solvers;

/// <summary>
/// A real number of any precision with a bound on its error: an interval held as midpoint and radius. Arithmetic rounds
/// to the longer operand's length in bits and widens the radius to match, so a sign that a ball reports is certain.
/// This is ball arithmetic as in Johansson, Arb: efficient arbitrary-precision midpoint-radius interval arithmetic,
/// IEEE Trans. Computers 66, 2017, except that we hold the radius as its logarithm. It is the one type of long floating
/// point whose error is a bound; an <see cref="Estimate"/>'s is only of first order.
/// </summary>
internal readonly struct Ball : IAdditionOperators<Ball, Ball, Ball>, IMultiplyOperators<Ball, Ball, Ball>
{
    /// <summary>
    /// The precision given to a small integer. Arithmetic takes its precision from the longer operand.
    /// </summary>
    public const int IntegerBits = 64;

    /// <summary>The bits kept below the radius, so that dropping the rest hardly widens it.</summary>
    private const int GuardBits = 8;

    /// <summary>Added to a logarithm, so that its rounding cannot make a radius too small.</summary>
    private const double LogarithmSlack = 1e-9;

    /// <summary>A term that is this many bits below another adds less to a logarithm than the slack does.</summary>
    private const int NegligibleGap = 32;

    private readonly BigInteger mantissa;
    private readonly int exponent;

    private Ball(BigInteger mantissa, int exponent, double logRadius, int bits)
    {
        if (!(logRadius < double.PositiveInfinity))
        {
            mantissa = 0;
            exponent = 0;
            logRadius = double.PositiveInfinity;
        }

        // Digits far below the radius are noise, and dropping them makes later steps cheaper.
        var noiseBits = Math.Min(logRadius - exponent - GuardBits, bits);
        var excess = (int)Math.Max(mantissa.GetBitLength() - bits, noiseBits);
        if (excess > 0 && !mantissa.IsZero)
        {
            mantissa >>= excess;
            exponent += excess;
            logRadius = LogSum(logRadius, exponent);
        }

        this.mantissa = mantissa;
        this.exponent = exponent;
        LogRadius = logRadius;
        Bits = bits;
        var size = Math.Abs((double)mantissa);
        LogSize = exponent + (double.IsFinite(size) ? Math.Log2(size) : BigInteger.Log(BigInteger.Abs(mantissa), 2));
    }

    public static Ball Zero { get; } = From(BigInteger.Zero, IntegerBits);

    public static Ball One { get; } = From(BigInteger.One, IntegerBits);

    /// <summary>The working precision.</summary>
    public int Bits { get; }

    /// <summary>The base-2 logarithm of the midpoint's magnitude.</summary>
    public double LogSize { get; }

    /// <summary>The base-2 logarithm of the radius.</summary>
    public double LogRadius { get; }

    /// <summary>The base-2 logarithm of the largest magnitude in the ball.</summary>
    public double LogBound => LogSum(LogSize, LogRadius);

    /// <summary>How many leading bits are right; NaN for an exact zero.</summary>
    public double Accuracy => LogSize - LogRadius;

    /// <summary>1 or -1 if the whole ball has that sign, and 0 if it may contain zero.</summary>
    public int Sign => Accuracy > 1 ? mantissa.Sign : 0;

    /// <summary>The midpoint, as an exact number.</summary>
    public Ball Midpoint => new(mantissa, exponent, double.NegativeInfinity, Bits);

    private bool IsExactZero => double.IsNegativeInfinity(LogBound);

    public static Ball From(BigInteger value, int bits) => new(value, 0, double.NegativeInfinity, bits);

    /// <summary>The exact value of a finite double.</summary>
    public static Ball From(double value, int bits)
    {
        var exponent = value == 0 ? 0 : Math.ILogB(value) + 1 - Doubles.SignificandBits;
        return new((long)Math.ScaleB(value, -exponent), exponent, double.NegativeInfinity, bits);
    }

    public static Ball operator -(Ball a) => new(-a.mantissa, a.exponent, a.LogRadius, a.Bits);

    public static Ball operator +(Ball a, Ball b) => Add(a, b, subtract: false);

    public static Ball operator -(Ball a, Ball b) => Add(a, b, subtract: true);

    public static Ball operator *(Ball a, Ball b)
    {
        if (a.IsExactZero || b.IsExactZero)
        {
            return Zero;
        }

        var logRadius = LogSum(a.LogBound + b.LogRadius, b.LogSize + a.LogRadius);
        return new(a.mantissa * b.mantissa, a.exponent + b.exponent, logRadius, Math.Max(a.Bits, b.Bits));
    }

    /// <summary>The quotient, which is the whole real line if the divisor may be zero.</summary>
    public static Ball operator /(Ball a, Ball b)
    {
        var bits = Math.Max(a.Bits, b.Bits);
        if (b.Sign == 0)
        {
            return new(0, 0, double.PositiveInfinity, bits);
        }

        if (a.IsExactZero)
        {
            return a;
        }

        var shift = (int)(bits + b.mantissa.GetBitLength() - a.mantissa.GetBitLength());
        var exponent = a.exponent - b.exponent - shift;
        var smallestDivisor = b.LogSize + Math.Log2(1 - double.Exp2(-b.Accuracy));
        var inherited = LogSum(a.LogRadius, a.LogSize - b.Accuracy) - smallestDivisor;
        return new((a.mantissa << shift) / b.mantissa, exponent, LogSum(inherited, exponent), bits);
    }

    /// <summary>This times two to the given power.</summary>
    public Ball Scale(int power) => new(mantissa, exponent + power, LogRadius + power, Bits);

    /// <summary>
    /// The same midpoint, with a radius that leaves the given number of bits right and a precision to match.
    /// </summary>
    public Ball WithAccuracy(double accuracy) =>
        new(mantissa, exponent, LogSize - accuracy, (int)accuracy + 2 * GuardBits);

    /// <summary>The double nearest to the midpoint.</summary>
    public double ToDouble() => Rational.Nearest(mantissa, 1, exponent);

    private static Ball Add(Ball a, Ball b, bool subtract)
    {
        var bits = Math.Max(a.Bits, b.Bits);
        var logRadius = LogSum(a.LogRadius, b.LogRadius);
        if (b.mantissa.IsZero)
        {
            return new(a.mantissa, a.exponent, logRadius, bits);
        }

        if (a.mantissa.IsZero)
        {
            return new(subtract ? -b.mantissa : b.mantissa, b.exponent, logRadius, bits);
        }

        var lowest = Math.Min(a.exponent, b.exponent);
        var exponent = Math.Max(lowest, (int)Math.Max(a.LogSize, b.LogSize) - bits + 1);
        BigInteger left = a.mantissa << (a.exponent - exponent), right = b.mantissa << (b.exponent - exponent);
        if (exponent > lowest)
        {
            // The shifts have dropped digits.
            logRadius = LogSum(logRadius, exponent + 1);
        }

        return new(subtract ? left - right : left + right, exponent, logRadius, bits);
    }

    // An upper bound on log2(2^a + 2^b).
    private static double LogSum(double a, double b)
    {
        var gap = Math.Abs(a - b);
        var added = gap < NegligibleGap ? Math.Log2(1 + Math.Exp(-gap * Math.Log(2))) : 0;
        return Math.Max(a, b) + LogarithmSlack + added;
    }
}
