using System.Runtime.Intrinsics;

namespace Spillover;

/// <summary>A product of powers of up to <see cref="MaxVariables"/> variables, in graded reverse lexicographic order.</summary>
internal readonly record struct Monomial
{
    public const int MaxVariables = 15;

    /// <summary>The highest total degree, which lets every exponent and the degree fit in a byte.</summary>
    public const int MaxDegree = 255;

    private const ulong Scramble = 0x9E3779B97F4A7C15;

    // One exponent in each byte, and their sum in the last.
    private readonly Vector128<byte> powers;

    private Monomial(Vector128<byte> powers) => this.powers = powers;

    public static Monomial One => default;

    public static Comparer<Monomial> LeadingFirst { get; } = Comparer<Monomial>.Create((a, b) => Compare(b, a));

    public int Degree => powers[MaxVariables];

    /// <summary>A bit for each variable that occurs.</summary>
    public int Support => (int)Vector128.GreaterThan(powers, default).ExtractMostSignificantBits() & ((1 << MaxVariables) - 1);

    public int this[int variable] => powers[variable];

    public static Monomial Of(int variable, int power = 1) =>
        new(Vector128<byte>.Zero.WithElement(variable, Checked(power)).WithElement(MaxVariables, (byte)power));

    public static Monomial operator *(Monomial a, Monomial b)
    {
        _ = Checked(a.Degree + b.Degree);
        return new(a.powers + b.powers);
    }

    /// <summary>The quotient; <paramref name="b"/> must divide <paramref name="a"/>.</summary>
    public static Monomial operator /(Monomial a, Monomial b) => new(a.powers - b.powers);

    public static Monomial Gcd(Monomial a, Monomial b)
    {
        var powers = Vector128.Min(a.powers, b.powers).WithElement(MaxVariables, (byte)0);
        return new(powers.WithElement(MaxVariables, Vector128.Sum(powers)));
    }

    public static Monomial Lcm(Monomial a, Monomial b) => a * (b / Gcd(a, b));

    /// <summary>Positive if the first leads: the higher degree, then the lower power of the last variable that differs.</summary>
    public static int Compare(Monomial a, Monomial b)
    {
        var differing = ~Vector128.Equals(a.powers, b.powers).ExtractMostSignificantBits() & 0xFFFF;
        var last = (int)uint.Log2(differing);
        return (last == MaxVariables ? 1 : -1) * (a.powers[last] - b.powers[last]);
    }

    public bool Divides(Monomial other) => Vector128.LessThanOrEqualAll(powers, other.powers);

    public bool Equals(Monomial other) => powers == other.powers;

    // The vector's own hash combines sixteen bytes one by one, which would be most of the cost of a division.
    public override int GetHashCode() => (int)((powers.AsUInt64()[0] * Scramble + powers.AsUInt64()[1]) * Scramble >> 32);

    private static byte Checked(int degree) => degree <= MaxDegree ? (byte)degree : throw new WorkLimitException();
}
