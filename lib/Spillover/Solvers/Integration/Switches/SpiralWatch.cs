using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Notices a solution that spirals in on a jump, crossing it ever faster and ever more nearly along it. Each crossing
/// is overshot a little, and in the end that feeds the spiral as fast as it decays. The test is ours.
/// </summary>
internal sealed class SpiralWatch<T>(int surfaces) where T : unmanaged, ILanes<T>
{
    /// <summary>A crossing is late if it is overshot by this many times rtol, as a share of the turn.</summary>
    private const double Late = 10;

    /// <summary>Below this rtol, the rounding of the time alone can make a crossing late.</summary>
    private const double SmallestRelative = 1e-10;

    /// <summary>An ordinary orbit may graze a surface now and then, but not this often.</summary>
    private const double MostLateCrossings = 100;

    private readonly LaneArray<T> lastCrossings = new(surfaces);
    private T lateCrossings, since;

    /// <summary>The lanes that have become less accurate than the tolerance.</summary>
    public T IsRough => lateCrossings > MostLateCrossings;

    /// <summary>The time of the first late crossing.</summary>
    public T Since => since;

    /// <summary>The surface of the last late crossing.</summary>
    public int Surface { get; private set; }

    public void Reset(int lane)
    {
        lateCrossings.Lane(lane) = 0;
        foreach (ref var time in lastCrossings.Span)
        {
            time.Lane(lane) = double.NegativeInfinity;
        }
    }

    /// <summary>Takes note that some lanes have crossed a surface, and gone on past it for a time.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Observe(in T lanes, int surface, in T time, in T overshoot, double rtol)
    {
        var isLate = lanes & (overshoot > Late * Math.Max(rtol, SmallestRelative) * (time - lastCrossings[surface]));
        since = T.Select(isLate & T.Equal(lateCrossings, 0), time, since);
        lateCrossings += isLate & 1;
        lastCrossings[surface] = T.Select(lanes, time, lastCrossings[surface]);
        Surface = Lanes.Any(isLate) ? surface : Surface;
    }
}
