using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Spillover.Algebra;

/// <summary>The lane types, by name, for choosing one at run time.</summary>
internal enum LaneWidth
{
    Scalar,
    Pair,
    Wide,
}

/// <summary>Operations that every lane type has in the same form.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For methods full of lane operations. The JIT would make a call of each operation in its first, quick
    /// compilation, and again if it used up its allowance for inlining on the method itself.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>
    /// The widest lanes that this processor runs natively. The others work everywhere, only more slowly.
    /// </summary>
    public static LaneWidth Best => (Vector512.IsHardwareAccelerated, Vector.IsHardwareAccelerated) switch
    {
        (true, _) => LaneWidth.Wide,
        (_, true) => LaneWidth.Pair,
        _ => LaneWidth.Scalar,
    };

    [MethodImpl(Inline)]
    public static bool Any<T>(T mask) where T : unmanaged, ILanes<T> => T.Bits(mask) != 0;

    [MethodImpl(Inline)]
    public static bool All<T>(T mask) where T : unmanaged, ILanes<T> => T.Bits(mask) == (1u << T.Count) - 1;

    [MethodImpl(Inline)]
    public static T IsFinite<T>(T value) where T : unmanaged, ILanes<T> => T.Abs(value) <= double.MaxValue;

    [MethodImpl(Inline)]
    public static T AreFinite<T>(ReadOnlySpan<T> values) where T : unmanaged, ILanes<T>
    {
        // Zero times a number is zero, but zero times infinity or NaN is NaN.
        T sum = 0;
        foreach (var value in values)
        {
            sum = T.MultiplyAdd(value, 0, sum);
        }

        return T.Equal(sum, 0);
    }

    [MethodImpl(Inline)]
    public static T Floor<T>(T value) where T : unmanaged, ILanes<T>
    {
        // Adding 2^52 rounds to a whole number, and anything larger is whole already.
        const double Whole = 4503599627370496.0;
        var rounder = (value & -0.0) | Whole;
        var nearest = T.Select(T.Abs(value) < Whole, value + rounder - rounder, value);
        return nearest - ((nearest > value) & 1);
    }

    /// <summary>The largest size of a value times its weight.</summary>
    [MethodImpl(Inline)]
    public static T WeightedMax<T>(ReadOnlySpan<T> values, ReadOnlySpan<T> weights) where T : unmanaged, ILanes<T>
    {
        T largest = 0;
        for (var i = 0; i < values.Length; i++)
        {
            largest = T.Max(largest, T.Abs(values[i]) * weights[i]);
        }

        return largest;
    }

    /// <summary>What one lane of a mask holds for true or false.</summary>
    [MethodImpl(Inline)]
    public static double Mask(bool condition) => BitConverter.Int64BitsToDouble(condition ? -1 : 0);

    /// <summary>One lane of a variable, to read or write.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane<T>(this ref T lanes, int lane) where T : unmanaged, ILanes<T> =>
        ref MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref lanes), T.Count)[lane];

    public static Span<Scalar> AsLanes(this Span<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

    public static ReadOnlySpan<Scalar> AsLanes(this ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Scalar>(values);

    public static Span<double> AsDoubles(this Span<Scalar> values) => MemoryMarshal.Cast<Scalar, double>(values);

    /// <summary>
    /// The exponential, to one unit in the last place. The runtime's own differs between widths, and goes lane by lane
    /// as soon as one lane underflows.
    /// </summary>
    [MethodImpl(Hot)]
    public static T Exp<T>(T x) where T : unmanaged, ILanes<T>
    {
        // Adding this rounds to an integer, and leaves that integer plus the exponent's bias in the low bits.
        const double Rounder = 6755399441055744.0 + 1023;
        const double Log2E = 1.4426950408889634, Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;

        // Beyond this, the result is zero or infinite anyway.
        const double Limit = 750;

        // exp(x) = 2^k exp(r), with |r| at most ln(2)/2.
        x = T.Select(x < -Limit, -Limit, T.Select(x > Limit, Limit, x));
        var k = T.MultiplyAdd(x, Log2E, Rounder) - Rounder;
        var r = T.MultiplyAdd(k, -Ln2Low, T.MultiplyAdd(k, -Ln2High, x));

        // Taylor's series to degree 13, with even and odd terms as two chains that run side by side.
        var square = r * r;
        var even = T.MultiplyAdd(T.MultiplyAdd(square, 1.0 / 479001600, 1.0 / 3628800), square, 1.0 / 40320);
        var odd = T.MultiplyAdd(T.MultiplyAdd(square, 1.0 / 6227020800, 1.0 / 39916800), square, 1.0 / 362880);
        even = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(even, square, 1.0 / 720), square, 1.0 / 24), square, 1.0 / 2);
        odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(odd, square, 1.0 / 5040), square, 1.0 / 120), square, 1.0 / 6);
        var series = 1 + T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r);

        // 2^k is applied in two halves, each a normal number, so that overflow and underflow come out right.
        var half = T.MultiplyAdd(k, 0.5, Rounder);
        return series * T.ShiftIntoExponent(half) * T.ShiftIntoExponent(k - (half - Rounder) + Rounder);
    }

    /// <summary>Copies a few values, for less than the call that <see cref="Span{T}.CopyTo"/> makes.</summary>
    [MethodImpl(Inline)]
    public static void Copy<T>(ReadOnlySpan<T> source, Span<T> target) where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = source[i];
        }
    }

    /// <summary>Copies the lanes of a mask.</summary>
    [MethodImpl(Inline)]
    public static void CopyWhere<T>(T mask, ReadOnlySpan<T> source, Span<T> target) where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = T.Select(mask, source[i], target[i]);
        }
    }

    /// <summary>Adds <paramref name="factor"/> times <paramref name="source"/> to <paramref name="target"/>.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled<T>(Span<T> target, T factor, ReadOnlySpan<T> source) where T : unmanaged, ILanes<T>
    {
        var i = 0;
        if (typeof(T) == typeof(Scalar))
        {
            // A single problem leaves the vector unit idle, so it can work along the row instead.
            var targets = MemoryMarshal.Cast<T, Narrow>(target);
            var sources = MemoryMarshal.Cast<T, Narrow>(source);
            Narrow factors = Unsafe.BitCast<T, double>(factor);
            for (var block = 0; block < targets.Length; block++, i += Narrow.Count)
            {
                targets[block] = Narrow.MultiplyAdd(factors, sources[block], targets[block]);
            }
        }

        for (; i < target.Length; i++)
        {
            target[i] = T.MultiplyAdd(factor, source[i], target[i]);
        }
    }
}
