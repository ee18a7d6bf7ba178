using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Spillover.Algebra;

/// <summary>
/// The lanes of the runtime's portable vector: four with AVX2, two with SSE2 or Arm's Neon. A kernel works on one of
/// these for each half of a <see cref="Pair"/>.
/// </summary>
internal readonly struct Narrow(Vector<double> value) : ILanes<Narrow>
{
    private readonly Vector<double> v = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(Lanes.Inline)] public static implicit operator Narrow(double value) => new(Vector.Create(value));
    [MethodImpl(Lanes.Inline)] public static Narrow operator +(Narrow a, Narrow b) => new(a.v + b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator -(Narrow a, Narrow b) => new(a.v - b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator *(Narrow a, Narrow b) => new(a.v * b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator /(Narrow a, Narrow b) => new(a.v / b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator -(Narrow a) => new(-a.v);
    [MethodImpl(Lanes.Inline)]
    public static Narrow operator <(Narrow a, Narrow b) => new(Vector.LessThan<double>(a.v, b.v));
    [MethodImpl(Lanes.Inline)]
    public static Narrow operator >(Narrow a, Narrow b) => new(Vector.GreaterThan<double>(a.v, b.v));
    [MethodImpl(Lanes.Inline)]
    public static Narrow operator <=(Narrow a, Narrow b) => new(Vector.LessThanOrEqual<double>(a.v, b.v));
    [MethodImpl(Lanes.Inline)]
    public static Narrow operator >=(Narrow a, Narrow b) => new(Vector.GreaterThanOrEqual<double>(a.v, b.v));
    [MethodImpl(Lanes.Inline)] public static Narrow Equal(Narrow a, Narrow b) => new(Vector.Equals<double>(a.v, b.v));
    [MethodImpl(Lanes.Inline)] public static Narrow operator &(Narrow a, Narrow b) => new(a.v & b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator |(Narrow a, Narrow b) => new(a.v | b.v);
    [MethodImpl(Lanes.Inline)] public static Narrow operator ~(Narrow a) => new(~a.v);
    [MethodImpl(Lanes.Inline)]
    public static Narrow Select(Narrow mask, Narrow a, Narrow b) => new(Vector.ConditionalSelect(mask.v, a.v, b.v));
    [MethodImpl(Lanes.Inline)]
    public static Narrow MultiplyAdd(Narrow a, Narrow b, Narrow c) => new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(Lanes.Inline)] public static Narrow ShiftIntoExponent(Narrow a) => new(a.v << 52);
    [MethodImpl(Lanes.Inline)] public static Narrow Abs(Narrow a) => new(Vector.Abs(a.v));
    [MethodImpl(Lanes.Inline)] public static Narrow Sqrt(Narrow a) => new(Vector.SquareRoot(a.v));
    [MethodImpl(Lanes.Inline)] public static Narrow Min(Narrow a, Narrow b) => new(Vector.MinNative(a.v, b.v));
    [MethodImpl(Lanes.Inline)] public static Narrow Max(Narrow a, Narrow b) => new(Vector.MaxNative(a.v, b.v));
    [MethodImpl(Lanes.Inline)]
    public static uint Bits(Narrow mask) => Count switch
    {
        2 => mask.v.AsVector128().ExtractMostSignificantBits(),
        4 => mask.v.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.v.AsVector512().ExtractMostSignificantBits(),
    };
}
