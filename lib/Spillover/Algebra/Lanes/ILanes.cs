namespace Spillover.Algebra;

/// <summary>
/// Several doubles that go through the same arithmetic side by side, one problem in each lane. Code written against
/// this interface is compiled once for each width, and gives a lane the same bits whatever the width and whatever its
/// neighbours hold. It is there for speed: with one lane, a map takes 4.4 times as long, and an ensemble 7 times.
/// </summary>
/// <remarks>A comparison gives a mask: a value whose lanes have every bit set (true) or none (false).</remarks>
internal interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);

    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);
    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);
    static abstract T Equal(T a, T b);

    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ~(T a);
    static abstract T Select(T mask, T whenTrue, T whenFalse);

    /// <summary>The mask as an integer whose bit i is lane i.</summary>
    static abstract uint Bits(T mask);

    /// <summary>a * b + c, rounded once where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The bits moved left by 52, so that an integer in the low bits becomes the exponent.</summary>
    static abstract T ShiftIntoExponent(T a);

    static abstract T Abs(T a);
    static abstract T Sqrt(T a);

    /// <summary>The smaller of two numbers. What NaN gives is up to the processor, so test for it separately.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger of two numbers. What NaN gives is up to the processor, so test for it separately.</summary>
    static abstract T Max(T a, T b);
}
