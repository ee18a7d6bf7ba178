using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Spillover;

/// <summary>The lane types, by name, for choosing one at run time.</summary>
internal enum LaneWidth
{
    Scalar,
    Narrow,
    Wide,
}

/// <summary>Operations that every lane type has in the same form.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The widest lanes that this processor runs natively. The others work everywhere, only more slowly.</summary>
    public static LaneWidth Best =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Wide : Vector.IsHardwareAccelerated ? LaneWidth.Narrow : LaneWidth.Scalar;

    [MethodImpl(Inline)]
    public static bool Any<T>(T mask) where T : unmanaged, ILanes<T> => T.Bits(mask) != 0;

    [MethodImpl(Inline)]
    public static bool All<T>(T mask) where T : unmanaged, ILanes<T> => T.Bits(mask) == (1u << T.Count) - 1;

    [MethodImpl(Inline)]
    public static T IsFinite<T>(T value) where T : unmanaged, ILanes<T> => T.Abs(value) <= double.MaxValue;

    /// <summary>What one lane of a mask holds for true or false.</summary>
    [MethodImpl(Inline)]
    public static double Mask(bool condition) => BitConverter.Int64BitsToDouble(condition ? -1 : 0);

    /// <summary>One lane of a variable, to read or write.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane<T>(this ref T lanes, int lane) where T : unmanaged, ILanes<T> =>
        ref MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref lanes), T.Count)[lane];

    public static Span<Scalar> AsLanes(this Span<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

    public static ReadOnlySpan<Scalar> AsLanes(this ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Scalar>(values);

    public static Span<double> AsDoubles(this Span<Scalar> values) => MemoryMarshal.Cast<Scalar, double>(values);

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
