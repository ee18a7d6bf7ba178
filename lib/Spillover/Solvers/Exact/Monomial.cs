using System.Runtime.Intrinsics;

namespace Spillover.Solvers;

/// <summary>
/// A product of powers of up to <see cref="MaxVariables"/> variables, in graded reverse lexicographic order.
/// </summary>
internal readonly record struct Monomial
{
    public const int MaxVariables = 31;

    /// <summary>The highest total degree, which lets every exponent and the degree fit in a byte.</summary>
    public const int MaxDegree = 255;

    // One exponent in each byte, and their sum in the last.
    private readonly Vector256<byte> powers;

    private Monomial(Vector256<byte> powers) => this.powers = powers;

    public static Monomial One => default;

    public static Comparer<Monomial> LeadingFirst { get; } = Comparer<Monomial>.Create((a, b) => Compare(b, a));

    public int Degree => powers[MaxVariables];

    /// <summary>A bit for each variable that occurs.</summary>
    public int Support => (int)Vector256.GreaterThan(powers, default).ExtractMostSignificantBits() & int.MaxValue;

    public int this[int variable] => powers[variable];

    public static Monomial Of(int variable, int power = 1) =>
        new(Vector256<byte>.Zero.WithElement(variable, Checked(power)).WithElement(MaxVariables, (byte)power));

    public static Monomial operator *(Monomial a, Monomial b)
    {
        _ = Checked(a.Degree + b.Degree);
        return new(a.powers + b.powers);
    }

    /// <summary>The quotient; <paramref name="b"/> must divide <paramref name="a"/>.</summary>
    public static Monomial operator /(Monomial a, Monomial b) => new(a.powers - b.powers);

    public static Monomial Gcd(Monomial a, Monomial b)
    {
        var powers = Vector256.Min(a.powers, b.powers).WithElement(MaxVariables, (byte)0);
        return new(powers.WithElement(MaxVariables, Vector256.Sum(powers)));
    }

    public static Monomial Lcm(Monomial a, Monomial b) => a * (b / Gcd(a, b));

    /// <summary>
    /// Positive if the first leads: the higher degree, then the lower power of the last variable that differs.
    /// </summary>
    public static int Compare(Monomial a, Monomial b)
    {
        var differing = ~Vector256.Equals(a.powers, b.powers).ExtractMostSignificantBits();
        var last = (int)uint.Log2(differing);
        return (last == MaxVariables ? 1 : -1) * (a.powers[last] - b.powers[last]);
    }

    public bool Divides(Monomial other) => Vector256.LessThanOrEqualAll(powers, other.powers);

    public bool Equals(Monomial other) => powers == other.powers;

    // The vector's own hash combines its bytes one by one, which would be most of the cost of a division.
    public override int GetHashCode()
    {
        const ulong Scramble = SplitMix.Golden;
        var words = powers.AsUInt64();
        return (int)((((words[0] * Scramble + words[1]) * Scramble + words[2]) * Scramble + words[3]) * Scramble >> 32);
    }

    private static byte Checked(int degree) => degree <= MaxDegree ? (byte)degree : throw new WorkLimitException();
}
