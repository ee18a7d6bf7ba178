namespace Spillover.Algebra;

/// <summary>
/// A number modulo a 63-bit prime. It tells whether a fraction or a formula is exactly zero without writing it out: a
/// formula of degree d that is not zero vanishes at a random point with a chance of at most d over the prime (the
/// Schwartz-Zippel lemma).
/// </summary>
internal readonly record struct Residue(ulong Value)
{
    public const ulong Prime = 8_713_498_276_451_093_053;

    /// <summary>A random residue equals a fraction with parts this small less than once in a million tries.</summary>
    private const long LargestPart = 1 << 20;

    public bool IsZero => Value == 0;

    /// <summary>The reciprocal of a residue that is not zero.</summary>
    public Residue Reciprocal => Of(Euclid(largestRemainder: 1).Factor);

    /// <summary>The fraction with short parts that has this residue, if any (Wang's rational reconstruction).</summary>
    public Rational? ShortFraction
    {
        get
        {
            var (remainder, factor) = Euclid(LargestPart);
            return Math.Abs(factor) <= LargestPart ? new Rational(remainder, factor) : null;
        }
    }

    public static Residue Of(Rational value) =>
        Of((long)(value.Numerator % Prime)) * Of((long)(value.Denominator % Prime)).Reciprocal;

    /// <summary>A random value for a name, or for a function at some arguments. It depends on nothing else.</summary>
    public static Residue Unknown(string name, params ReadOnlySpan<Residue?> arguments)
    {
        var hash = SplitMix.Hash(0, name);
        foreach (var argument in arguments)
        {
            hash = SplitMix.Mix(hash ^ argument.GetValueOrDefault().Value);
        }

        return new(hash % Prime);
    }

    /// <summary>
    /// The value of a node, or null after a division by zero. A function such as exp is an unknown one: its values
    /// agree only where its arguments do.
    /// </summary>
    public static Residue? Apply(Expr node, ReadOnlySpan<Residue?> x) => node.Op switch
    {
        Op.Number => Of(node.Value),
        Op.Negate => -x[0],
        Op.Add => x[0] + x[1],
        Op.Subtract => x[0] - x[1],
        Op.Multiply => x[0] * x[1],
        Op.Divide => x[0] * x[1]?.Pow(-1),
        Op.Power when x[1]?.ShortFraction is { IsInteger: true } power => x[0]?.Pow((int)power.Numerator),
        Op.If when x[0]?.ShortFraction is { IsInteger: true } condition => condition.Sign != 0 ? x[1] : x[2],

        // A blend of the two cases is zero in a sum only if both are.
        Op.If => x[1] + Unknown("if", x[0]) * (x[2] - x[1]),
        _ => Unknown(node.Name.Length > 0 ? node.Name : node.Op.ToString(), x),
    };

    public static Residue operator +(Residue a, Residue b)
    {
        var sum = a.Value + b.Value;
        return new(sum >= Prime ? sum - Prime : sum);
    }

    public static Residue operator -(Residue a) => a.IsZero ? a : new(Prime - a.Value);

    public static Residue operator -(Residue a, Residue b) => a + -b;

    public static Residue operator *(Residue a, Residue b) => new((ulong)(Math.BigMul(a.Value, b.Value) % Prime));

    private static Residue Of(long value) => new((ulong)(value < 0 ? value + (long)Prime : value));

    private Residue? Pow(int exponent) => exponent switch
    {
        < 0 => IsZero ? null : Reciprocal.Pow(-exponent),
        0 => new(1),
        _ when exponent % 2 == 1 => this * Pow(exponent - 1),
        _ => (this * this).Pow(exponent / 2),
    };

    // The extended Euclidean algorithm, stopped at a small remainder. That is this residue times the factor.
    private (long Remainder, long Factor) Euclid(long largestRemainder)
    {
        long remainder = (long)Prime, nextRemainder = (long)Value, factor = 0, nextFactor = 1;
        while (nextRemainder > largestRemainder)
        {
            var quotient = remainder / nextRemainder;
            (remainder, nextRemainder) = (nextRemainder, remainder - quotient * nextRemainder);
            (factor, nextFactor) = (nextFactor, factor - quotient * nextFactor);
        }

        return (nextRemainder, nextFactor);
    }
}
