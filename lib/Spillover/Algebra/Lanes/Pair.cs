using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Spillover.Algebra;

/// <summary>
/// Two portable vectors, for processors without AVX-512. Much of a step is a chain of operations that each wait for the
/// last, so a second chain beside it is almost free: with one vector, sweeps take 15% longer. Built on
/// <see cref="Narrow"/>, it would be too deep to inline.
/// </summary>
internal readonly struct Pair(Vector<double> low, Vector<double> high) : ILanes<Pair>
{
    private readonly Vector<double> low = low, high = high;

    public static int Count => 2 * Vector<double>.Count;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Pair(double value) => new(Vector.Create(value), Vector.Create(value));
    [MethodImpl(Lanes.Inline)] public static Pair operator +(Pair a, Pair b) => new(a.low + b.low, a.high + b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator -(Pair a, Pair b) => new(a.low - b.low, a.high - b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator *(Pair a, Pair b) => new(a.low * b.low, a.high * b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator /(Pair a, Pair b) => new(a.low / b.low, a.high / b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator &(Pair a, Pair b) => new(a.low & b.low, a.high & b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator |(Pair a, Pair b) => new(a.low | b.low, a.high | b.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator -(Pair a) => new(-a.low, -a.high);
    [MethodImpl(Lanes.Inline)] public static Pair operator ~(Pair a) => new(~a.low, ~a.high);
    [MethodImpl(Lanes.Inline)]
    public static Pair operator <(Pair a, Pair b) =>
        new(Vector.LessThan<double>(a.low, b.low), Vector.LessThan<double>(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair operator >(Pair a, Pair b) =>
        new(Vector.GreaterThan<double>(a.low, b.low), Vector.GreaterThan<double>(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair operator <=(Pair a, Pair b) =>
        new(Vector.LessThanOrEqual<double>(a.low, b.low), Vector.LessThanOrEqual<double>(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair operator >=(Pair a, Pair b) =>
        new(Vector.GreaterThanOrEqual<double>(a.low, b.low), Vector.GreaterThanOrEqual<double>(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair Equal(Pair a, Pair b) =>
        new(Vector.Equals<double>(a.low, b.low), Vector.Equals<double>(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair Min(Pair a, Pair b) => new(Vector.MinNative(a.low, b.low), Vector.MinNative(a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair Max(Pair a, Pair b) => new(Vector.MaxNative(a.low, b.low), Vector.MaxNative(a.high, b.high));
    [MethodImpl(Lanes.Inline)] public static Pair Abs(Pair a) => new(Vector.Abs(a.low), Vector.Abs(a.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair Sqrt(Pair a) => new(Vector.SquareRoot(a.low), Vector.SquareRoot(a.high));
    [MethodImpl(Lanes.Inline)] public static Pair ShiftIntoExponent(Pair a) => new(a.low << 52, a.high << 52);
    [MethodImpl(Lanes.Inline)]
    public static Pair MultiplyAdd(Pair a, Pair b, Pair c) =>
        new(Vector.MultiplyAddEstimate(a.low, b.low, c.low), Vector.MultiplyAddEstimate(a.high, b.high, c.high));
    [MethodImpl(Lanes.Inline)]
    public static Pair Select(Pair mask, Pair a, Pair b) =>
        new(Blend(mask.low, a.low, b.low), Blend(mask.high, a.high, b.high));
    [MethodImpl(Lanes.Inline)]
    public static uint Bits(Pair mask) => Narrow.Bits(new(mask.low)) | (Narrow.Bits(new(mask.high)) << Narrow.Count);

    // AVX has one instruction for what otherwise takes three.
    [MethodImpl(Lanes.Inline)]
    private static Vector<double> Blend(Vector<double> mask, Vector<double> a, Vector<double> b) =>
        Avx.IsSupported && Vector<double>.Count == 4
            ? Avx.BlendVariable(b.AsVector256(), a.AsVector256(), mask.AsVector256()).AsVector()
            : Vector.ConditionalSelect(mask, a, b);
}
