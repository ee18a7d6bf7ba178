using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Spillover.Solvers;

/// <summary>
/// The registers of a <see cref="TraceEvaluator"/>: multiprecision floating-point numbers, in a format of ours. It is
/// there for speed: with <see cref="Ball"/>s in its place, the equilibria of eight states take 3.2 times as long.
/// The signed 22-bit digits are held in doubles, where products add up exactly, so that a multiplication is a vector
/// convolution. Every result gets noise in its last digit, so that no rounding error can repeat itself at another
/// length and pass for a true value.
/// </summary>
internal sealed class MultiprecisionArray
{
    public const int DigitBits = 22;

    /// <summary>Lengths are multiples of this.</summary>
    public const int Block = 8;

    /// <summary>The most digits whose products can be summed without rounding.</summary>
    public const int MaxDigits = 1024;

    private const long Half = 1 << (DigitBits - 1);

    /// <summary>The digits in front of a sum that its carries may need.</summary>
    private const int CarryDigits = 2;

    /// <summary>Below any real exponent, and still safe to add to another.</summary>
    private const int ZeroExponent = int.MinValue / 4;

    private readonly int length;

    // Each number's digits, the most significant first, follow a block of zeros that shifted loads may run into.
    private readonly double[] digits, columns;

    // The power of the base that each number's first digit multiplies.
    private readonly int[] exponents;
    private ulong noise;

    public MultiprecisionArray(int count, int length)
    {
        this.length = length;
        noise = (ulong)length;
        digits = new double[count * (length + Block)];
        columns = new double[CarryDigits + length + Block];
        exponents = new int[count];
    }

    /// <summary>Sets a register to a + b·c. It may be one of the three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(int result, int a, int b, int c)
    {
        var top = Math.Max(exponents[a], exponents[b] + exponents[c]) + CarryDigits;
        Array.Clear(columns);
        for (int k = 0, at = top - exponents[b] - exponents[c]; at < CarryDigits + length; k += Block, at += Block)
        {
            ProductColumns(Digits(b)[..(k + Block)], ref Digits(c)[k]).CopyTo(columns, at);
        }

        for (int k = 0, at = top - exponents[a]; at < CarryDigits + length; k += Block, at += Block)
        {
            (Vector512.Create(columns, at) + Vector512.Create<double>(Digits(a)[k..])).CopyTo(columns, at);
        }

        Store(result, top);
    }

    /// <summary>Sets a register to a fraction times the base to the power <paramref name="exponent"/>.</summary>
    public void Set(int result, BigInteger numerator, BigInteger denominator, int exponent = 0)
    {
        if (numerator.IsZero)
        {
            Digits(result).Clear();
            exponents[result] = ZeroExponent;
            return;
        }

        var first = (int)Math.Floor((double)(numerator.GetBitLength() - denominator.GetBitLength()) / DigitBits);
        var scaled = (numerator << (DigitBits * (length - 1 - first))) / denominator;
        Span<byte> bytes = stackalloc byte[(CarryDigits + length) * DigitBits / 8 + sizeof(int)];
        BigInteger.Abs(scaled).TryWriteBytes(bytes, out _);
        for (int at = CarryDigits + length - 1, bit = 0; at >= 0; at--, bit += DigitBits)
        {
            var word = BinaryPrimitives.ReadInt32LittleEndian(bytes[(bit / 8)..]);
            columns[at] = scaled.Sign * ((word >> (bit % 8)) & (2 * Half - 1));
        }

        Store(result, exponent + first + CarryDigits);
    }

    public void SetReciprocal(int result, int a) =>
        Set(result, BigInteger.One << (2 * DigitBits * length), Mantissa(a), -exponents[a] - length - 1);

    /// <summary>The value of a register, as an exact number.</summary>
    public Ball Read(int register) => exponents[register] == ZeroExponent
        ? Ball.Zero
        : Ball.From(Mantissa(register), DigitBits * length).Scale(DigitBits * (exponents[register] - length + 1));

    // One block of a product's columns: each left digit meets the right digits one place earlier. Four sums keep the
    // pipeline full.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ProductColumns(ReadOnlySpan<double> left, ref double right)
    {
        Vector512<double> first = default, second = default, third = default, fourth = default;
        for (; left.Length >= 4; left = left[4..], right = ref Unsafe.Subtract(ref right, 4))
        {
            first = Accumulate(first, left[0], ref right, 0);
            second = Accumulate(second, left[1], ref right, 1);
            third = Accumulate(third, left[2], ref right, 2);
            fourth = Accumulate(fourth, left[3], ref right, 3);
        }

        return first + second + (third + fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Accumulate(Vector512<double> sum, double digit, ref double right, int back)
    {
        var shifted = Vector512.LoadUnsafe(ref Unsafe.Subtract(ref right, back));
        return Vector512.MultiplyAddEstimate(Vector512.Create(digit), shifted, sum);
    }

    private Span<double> Digits(int register) => digits.AsSpan(register * (length + Block) + Block, length);

    private BigInteger Mantissa(int register)
    {
        // The digits are signed, so what they carry ends as the sign of a two's complement.
        Span<byte> bytes = stackalloc byte[length * DigitBits / 8 + 1];
        var source = Digits(register);
        var carry = 0L;
        for (int i = length - 1, bits = 0, written = 0; i >= 0; i--)
        {
            carry += (long)source[i] << bits;
            for (bits += DigitBits; bits >= 8; bits -= 8, carry >>= 8)
            {
                bytes[written++] = (byte)carry;
            }
        }

        bytes[^1] = (byte)carry;
        return new(bytes);
    }

    // Carries from the last column to the first, and keeps the leading digits. A number is never left as zero, which is
    // exact.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int result, int top)
    {
        var kept = columns.AsSpan(0, CarryDigits + length);
        noise = SplitMix.Mix(noise);
        var carry = (long)noise >> (64 - DigitBits);
        for (var at = kept.Length - 1; at >= 0; at--)
        {
            var sum = double.ConvertToIntegerNative<long>(kept[at]) + carry;
            carry = (sum + Half) >> DigitBits;
            kept[at] = sum - (carry << DigitBits);
        }

        kept[^1] = kept[^1] == 0 ? 1 : kept[^1];
        var first = kept.IndexOfAnyExcept(0);
        var count = Math.Min(length, kept.Length - first);
        kept.Slice(first, count).CopyTo(Digits(result));
        Digits(result)[count..].Clear();
        exponents[result] = top - first;
    }
}
