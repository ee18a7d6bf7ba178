using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover.Algebra;

/// <summary>
/// An array of lanes on a vector boundary. In an ordinary array, most wide loads would straddle two cache lines.
/// </summary>
internal readonly struct LaneArray<T> where T : unmanaged, ILanes<T>
{
    private readonly double[] storage;
    private readonly int offset;

    public unsafe LaneArray(int length)
    {
        Length = length;
        storage = GC.AllocateArray<double>((length + 1) * T.Count, pinned: T.Count > 1);
        offset = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (sizeof(T) - 1)) / sizeof(double);
    }

    private LaneArray(double[] storage, int offset, int length)
    {
        this.storage = storage;
        this.offset = offset;
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(Lanes.Inline)]
        get => MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(storage), offset)), Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Span[index];
    }

    /// <summary>A stretch of this array, in the same memory.</summary>
    public LaneArray<T> Slice(int start, int length) =>
        new(storage, offset + start * T.Count, Span.Slice(start, length).Length);

    /// <summary>Writes one problem's values into its lane, from the first on.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SetLane(int lane, ReadOnlySpan<double> values)
    {
        var span = Span[..Math.Min(Length, values.Length)];
        for (var i = 0; i < span.Length; i++)
        {
            span[i].Lane(lane) = values[i];
        }
    }

    /// <summary>Reads one problem's values from its lane, from the first on.</summary>
    [MethodImpl(Lanes.Hot)]
    public void GetLane(int lane, Span<double> values)
    {
        var span = Span[..Math.Min(Length, values.Length)];
        for (var i = 0; i < span.Length; i++)
        {
            values[i] = span[i].Lane(lane);
        }
    }
}
