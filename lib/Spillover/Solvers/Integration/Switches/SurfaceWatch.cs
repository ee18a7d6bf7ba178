using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Event location with discontinuity locking. A switch in the equations reads a mode, the side of its surface that the
/// solution is on, which stays fixed through a step. This keeps each lane's modes, as the last parameters of the locked
/// equations, and says how far a step may go before one is out of date.
/// </summary>
internal sealed class SurfaceWatch<T> where T : unmanaged, ILanes<T>
{
    /// <summary>A level, a slope and a slack.</summary>
    private const int Readings = 3;

    /// <summary>Where one side's rates run exactly along a surface, rounding must not end the slide.</summary>
    private const double WeightRounding = 1e-12;

    private readonly Surface[] surfaces;
    private readonly SurfaceFormulas formulas;
    private readonly Kernel<T> kernel;
    private readonly LaneArray<T> parameters, inputs, here, there;
    private readonly HiddenCrossings hidden;
    private readonly int size, firstMode;

    public SurfaceWatch(Regime regime, LaneArray<T> parameters)
    {
        this.parameters = parameters;
        surfaces = regime.Surfaces;
        formulas = SurfaceFormulas.Of(regime);
        size = regime.Model.Size;
        firstMode = regime.Model.Parameters.Count;
        kernel = regime.Equations.Derived(_ =>
            new Compiled(KernelCompiler.Compile<T>(formulas.Tape, 3 * size, parameters.Length))).Kernel;
        inputs = new(3 * size);
        here = new(Readings * surfaces.Length);
        there = new(Readings * surfaces.Length);
        hidden = new(size, parameters.Length);
        IsAllTimed = !formulas.IsTimed.Contains(false);
    }

    /// <summary>Whether every switch is known ahead, so that no step can overshoot one.</summary>
    public bool IsAllTimed { get; }

    public int Count => surfaces.Length;

    [MethodImpl(Lanes.Inline)]
    public ref T Mode(int surface) => ref parameters[firstMode + surface];

    [MethodImpl(Lanes.Inline)]
    public ref T Level(int surface) => ref here[Readings * surface];

    /// <summary>The rate of change of a level along the solution.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Slope(int surface) => ref here[Readings * surface + 1];

    /// <summary>How far past a surface a step may end.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Slack(int surface) => ref here[Readings * surface + 2];

    /// <summary>
    /// Measures the surfaces at a point, which <see cref="MoveThere"/> can then make the present one.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Measure(in T time, ReadOnlySpan<T> state, ReadOnlySpan<T> rates, ReadOnlySpan<T> weights)
    {
        var all = inputs.Span;
        if (!IsAllTimed)
        {
            Lanes.Copy(state, all);
            Lanes.Copy(rates, all[size..]);
            Lanes.Copy(weights, all[(2 * size)..]);
        }

        kernel.Invoke(time, all, parameters.Span, there.Span);
    }

    [MethodImpl(Lanes.Hot)]
    public void MoveThere(in T lanes)
    {
        Span<T> present = here.Span, measured = there.Span;
        for (var i = 0; i < present.Length; i += Readings)
        {
            present[i] = T.Select(lanes, measured[i], present[i]);
            present[i + 1] = T.Select(lanes, measured[i + 1], present[i + 1]);
            present[i + 2] = T.Select(lanes, measured[i + 2] & Lanes.IsFinite(measured[i + 2]), present[i + 2]);
        }
    }

    /// <summary>The time until the first of the switches that are known ahead.</summary>
    [MethodImpl(Lanes.Hot)]
    public T TimeToSwitch()
    {
        T soonest = double.PositiveInfinity;
        for (var j = 0; j < surfaces.Length; j++)
        {
            if (formulas.IsTimed[j])
            {
                T slope = Slope(j), mode = Mode(j);
                var boundary = surfaces[j].Counts ? mode + ((slope > 0) & 1) : 0;
                var approaches = surfaces[j].Counts ? T.Abs(slope) > 0 : mode * slope < 0;
                var wait = (boundary - Level(j)) / slope;
                soonest = T.Select(approaches & (wait < soonest), wait, soonest);
            }
        }

        return soonest;
    }

    /// <summary>The share of a step, just measured at its end, that stays within the slack of every surface.</summary>
    [MethodImpl(Lanes.Hot)]
    public T ShareAllowed(in T lanes, in T time, in T step, ReadOnlySpan<T> state, ReadOnlySpan<T> rates)
    {
        T share = 1;
        for (var j = 0; j < surfaces.Length; j++)
        {
            if (formulas.IsTimed[j])
            {
                continue;
            }

            Allowed(j, out var low, out var high);
            T start = Level(j), end = there[Readings * j], slack = there[Readings * j + 2];
            T startSlope = step * Slope(j), endSlope = step * there[Readings * j + 1];
            slack &= Lanes.IsFinite(slack);

            // A cubic stays between its Bézier control points.
            T second = start + startSlope * (1.0 / 3), third = end - endSlope * (1.0 / 3);
            T least = low - slack, most = high + slack;
            var strays = (end < least) | (end > most);
            strays |= (second < least) | (second > most) | (third < least) | (third > most);
            for (var bits = T.Bits(formulas.Curved[j] is null ? lanes & strays : lanes); bits != 0; bits &= bits - 1)
            {
                var lane = BitOperations.TrailingZeroCount(bits);
                var level = new Cubic(start.Lane(lane), startSlope.Lane(lane), end.Lane(lane), endSlope.Lane(lane));
                var exit = level.FirstExit(low.Lane(lane), high.Lane(lane), slack.Lane(lane));
                if (exit == 1 && formulas.Curved[j] is { } tape)
                {
                    LoadPath(lane, time, step, state, rates);
                    var margin = slack.Lane(lane);
                    exit = hidden.Search(tape, low.Lane(lane) - margin, high.Lane(lane) + margin);
                }

                share.Lane(lane) = Math.Min(share.Lane(lane), exit);
            }
        }

        return share;
    }

    /// <summary>The lanes in which a surface's mode no longer fits its level.</summary>
    [MethodImpl(Lanes.Hot)]
    public T IsPast(int surface) => surfaces[surface].Kind == SurfaceKind.Sliding
        ? ~((Level(surface) >= -WeightRounding) & (Level(surface) <= 1 + WeightRounding))
        : ~T.Equal(RightMode(surface), Mode(surface));

    /// <summary>How long ago a jump that had to be located was crossed; zero for any other surface.</summary>
    [MethodImpl(Lanes.Hot)]
    public T TimePastJump(int surface)
    {
        if (surfaces[surface].Kind != SurfaceKind.Jump || formulas.IsTimed[surface])
        {
            return 0;
        }

        return (Level(surface) - surfaces[surface].NearestLevel(Level(surface))) / Slope(surface);
    }

    /// <summary>
    /// Sets the modes from the levels, and returns the lanes whose levels must now be measured again.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T UpdateModes(in T lanes)
    {
        T stale = 0;
        for (var j = 0; j < surfaces.Length; j++)
        {
            if (surfaces[j].Kind != SurfaceKind.Sliding)
            {
                // A level that was measured with an old inner mode waits for the next round.
                var mode = RightMode(j);
                var changes = lanes & ~stale & ~T.Equal(mode, Mode(j));
                Mode(j) = T.Select(changes, mode, Mode(j));
                stale |= formulas.IsInner[j] ? changes : 0;
            }
        }

        return stale;
    }

    [MethodImpl(Lanes.Hot)]
    private T RightMode(int surface)
    {
        var level = Level(surface);
        if (formulas.IsTimed[surface])
        {
            // A switch that only rounding keeps in the future has come.
            T slope = Slope(surface), ahead = Slack(surface) + Doubles.Tiny;
            level += ((slope > 0) & ahead) - ((slope < 0) & ahead);
        }

        var mode = surfaces[surface].Counts ? Lanes.Floor(level) : ((level > 0) & 1) - ((level < 0) & 1);
        return T.Select(T.Equal(level, level), mode, Mode(surface));
    }

    /// <summary>The levels that a surface's mode is right for.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Allowed(int surface, out T low, out T high)
    {
        var mode = Mode(surface);
        if (surfaces[surface].Kind == SurfaceKind.Sliding)
        {
            low = -WeightRounding;
            high = 1 + WeightRounding;
        }
        else if (surfaces[surface].Counts)
        {
            low = mode;
            high = mode + 1;
        }
        else
        {
            low = (mode < 0) & double.NegativeInfinity;
            high = (mode > 0) & double.PositiveInfinity;
        }
    }

    private void LoadPath(int lane, T time, T step, ReadOnlySpan<T> state, ReadOnlySpan<T> rates)
    {
        var length = step.Lane(lane);
        hidden.Path[0] = new(time.Lane(lane), length, time.Lane(lane) + length, length);
        for (var i = 0; i < size; i++)
        {
            T start = state[i], rate = rates[i];
            hidden.Path[1 + i] = new(
                start.Lane(lane), length * rate.Lane(lane), inputs[i].Lane(lane), length * inputs[size + i].Lane(lane));
        }

        for (var i = 0; i < parameters.Length; i++)
        {
            hidden.Parameters[i] = Bounds.Exactly(parameters[i].Lane(lane));
        }
    }

    private sealed record Compiled(Kernel<T> Kernel);
}
