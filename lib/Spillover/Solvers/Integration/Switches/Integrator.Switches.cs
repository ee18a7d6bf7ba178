using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

// What the integrator does at a switching surface: it ends a step there, changes the modes, fires any events, and
// begins or ends a slide. Sliding changes the equations themselves, so only a single lane can do it.
internal sealed partial class Integrator<T>
{
    /// <summary>
    /// A solution that a jump sends back, or slows to this share of its speed, is tried on the surface itself. A stock
    /// that a quota has just taken to zero would otherwise run on from a hair below it.
    /// </summary>
    private const double Halted = 1e-3;

    private readonly Dictionary<Regime, Methods> methodsByRegime = [];
    private readonly EventTriggers[] triggers;
    private readonly EventTriggers.Reading?[] lastReadings, firedReadings;
    private readonly double[] laneState, laneParameters;
    private readonly LaneArray<T> arrivedFrom, arrivalSlopes, hasArrived;
    private Regime regime;
    private SurfaceWatch<T>? watch;

    /// <summary>The time at which a step that overshot a surface is estimated to have met it.</summary>
    private T crossingTime;

    private T mustSlide;

    /// <summary>The lanes that have stopped, short of their limit, because their solution begins to slide.</summary>
    public T MustSlide => mustSlide;

    /// <summary>
    /// The steps that have ended on a surface since the last start. It has a meaning only with one lane.
    /// </summary>
    public int Switches { get; private set; }

    /// <summary>The last of those surfaces.</summary>
    public int LastSurface { get; private set; }

    /// <summary>Its level.</summary>
    public Expr LastSwitch => regime.Written(LastSurface);

    public SpiralWatch<T> Spirals { get; }

    /// <summary>Null if the model has no events.</summary>
    public EventTriggers? Events(int lane) => triggers.Length == 0 ? null : triggers[lane];

    [System.Diagnostics.CodeAnalysis.MemberNotNull(
        nameof(regime), nameof(system), nameof(explicitMethod), nameof(stiffMethod))]
    private void Enter(Regime next)
    {
        if (!methodsByRegime.TryGetValue(next, out var methods))
        {
            var equations = new ModelSystem<T>(next, sharing: system);
            methodsByRegime[next] = methods = new(
                equations,
                new DormandPrince<T>(equations),
                new Rosenbrock<T>(equations, RosenbrockTableau.Rodas5P),
                next.Surfaces.Length == 0 ? null : new SurfaceWatch<T>(next, equations.Parameters));
        }

        regime = next;
        (system, explicitMethod, stiffMethod, watch) = methods;

        // Only a single lane changes its regime, and what was last seen in this one is out of date.
        system.GrowingModes?.Reset(0);
    }

    private void ResetSwitches(int lane)
    {
        if (regime.Sliding is not null)
        {
            Enter(regime.SlidingAlong([]));
        }

        for (var j = 0; j < watch!.Count; j++)
        {
            watch.Mode(j).Lane(lane) = 0;
        }

        Events(lane)?.Reset();
        Spirals.Reset(lane);
        crossingTime.Lane(lane) = double.PositiveInfinity;
        mustSlide.Lane(lane) = 0;
        Switches = 0;
    }

    /// <summary>The limit, or the time of a switch that is expected before it.</summary>
    [MethodImpl(Lanes.Hot)]
    private T NextStop(in T limit, in T smallest) =>
        T.Min(limit, T.Max(T.Min(crossingTime, time + watch!.TimeToSwitch()), time + smallest));

    /// <summary>The lanes whose attempt went too far past a surface. Their next one aims at it.</summary>
    [MethodImpl(Lanes.Hot)]
    private T Overshoots(in T lanes, in T nextTime, in T smallest)
    {
        watch!.Measure(nextTime, next.Span, nextRates.Span, weights.Span);
        if (watch.IsAllTimed)
        {
            return 0;
        }

        var step = nextTime - time;
        var share = watch.ShareAllowed(lanes & (step > 2 * smallest), time, step, State.Span, Rates.Span);
        var overshoots = share < 1;
        crossingTime = T.Select(overshoots, T.Min(time + share * step, nextTime - smallest), crossingTime);
        return overshoots;
    }

    /// <summary>Deals with any surfaces on which the accepted steps have ended.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Arrive(in T accepted)
    {
        watch!.MoveThere(accepted);
        T switching = 0;
        for (var j = 0; j < watch.Count; j++)
        {
            arrivedFrom[j] = watch.Mode(j);
            arrivalSlopes[j] = watch.Slope(j);
            hasArrived[j] = accepted & watch.IsPast(j);
            switching |= hasArrived[j];
            if (Lanes.Any(hasArrived[j]))
            {
                LastSurface = j;
                Spirals.Observe(hasArrived[j], j, time, watch.TimePastJump(j), Tolerance.Relative);
            }
        }

        crossingTime = T.Select(switching | (accepted & (time >= crossingTime)), double.PositiveInfinity, crossingTime);
        ReturnToSurfaces();
        if (Lanes.Any(switching))
        {
            Switches++;
            Switch(switching, isStart: false);
            BeginOrEndSliding(switching);
        }
    }

    /// <summary>Brings the modes and rates up to date, and fires the events that are due.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Switch(in T lanes, bool isStart)
    {
        if (triggers.Length == 0)
        {
            SettleModes(lanes);
            return;
        }

        for (var bits = T.Bits(lanes); bits != 0; bits &= bits - 1)
        {
            FireEvents(BitOperations.TrailingZeroCount(bits), isStart);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SettleModes(in T lanes)
    {
        // A level depends only on the modes before it, so each round settles at least one more.
        for (var round = 0; round <= watch!.Count && Lanes.Any(watch.UpdateModes(lanes)); round++)
        {
            MeasureSurfaces(lanes);
        }

        Reevaluate(lanes);
    }

    [MethodImpl(Lanes.Hot)]
    private void Reevaluate(in T lanes)
    {
        system.Rates(time, State.Span, Rates.Span);
        if (!watch!.IsAllTimed)
        {
            MeasureSurfaces(lanes);
        }
    }

    private void MeasureSurfaces(in T lanes)
    {
        watch!.Measure(time, State.Span, Rates.Span, weights.Span);
        watch.MoveThere(lanes);
    }

    /// <summary>As in XPPAUT, the jump that one event makes can fire another, but each fires once at most.</summary>
    private void FireEvents(int lane, bool isStart)
    {
        var events = triggers[lane];
        var now = time.Lane(lane);
        var first = watch!.Count - lastReadings.Length;
        T mask = 0;
        mask.Lane(lane) = Lanes.Mask(true);
        EventTriggers.Reading Read(int k) => new(
            watch.Mode(first + k).Lane(lane), watch.Level(first + k).Lane(lane),
            now * watch.Slope(first + k).Lane(lane), watch.Slack(first + k).Lane(lane));

        for (var k = 0; k < lastReadings.Length; k++)
        {
            lastReadings[k] = isStart ? null : Read(k);
            firedReadings[k] = null;
        }

        for (var fired = true; fired;)
        {
            SettleModes(mask);
            State.GetLane(lane, laneState);
            system.Parameters.GetLane(lane, laneParameters);
            fired = false;
            for (var k = 0; k < lastReadings.Length; k++)
            {
                if (events.IsDue(k, now, lastReadings[k], Read(k)))
                {
                    events.Fire(k, now, laneState, laneParameters);
                    firedReadings[k] = Read(k);
                    fired = true;
                }

                lastReadings[k] = Read(k);
            }

            if (fired)
            {
                Load(lane, laneState, laneParameters, kinds: default);
                ForgetArrivals(mask);
                MeasureSurfaces(mask);
            }
        }

        for (var k = 0; k < firedReadings.Length; k++)
        {
            if (firedReadings[k] is { } reading)
            {
                events.CheckRetreat(k, reading, Read(k));

                // Leaving the surface, to either side, is not another crossing.
                var staysOn = Read(k).IsZero && !SurfaceFormulas.Of(regime).IsTimed[first + k];
                watch.Mode(first + k).Lane(lane) = staysOn ? 0 : Read(k).Mode;
            }
        }

        Fail(events.Endless is null ? 0 : mask, IntegrationOutcome.EndlessEvent);
        Fail(mask & ~Lanes.AreFinite<T>(State.Span), IntegrationOutcome.Undefined);
    }

    /// <summary>
    /// An event may have thrown the state off a surface. If not, the next step finds that surface again.
    /// </summary>
    private void ForgetArrivals(in T lanes)
    {
        foreach (ref var arrived in hasArrived.Span)
        {
            arrived &= ~lanes;
        }

        if (regime.Sliding is not null)
        {
            Enter(regime.SlidingAlong([]));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void BeginOrEndSliding(in T lanes)
    {
        foreach (var j in regime.Slidable)
        {
            var onwards = T.Select(watch!.Mode(j) > arrivedFrom[j], watch.Slope(j), -watch.Slope(j));
            var sentBack = lanes & hasArrived[j] & (onwards < Halted * T.Abs(arrivalSlopes[j]));
            if (T.Count > 1)
            {
                mustSlide |= sentBack;
                running &= ~sentBack;
            }
            else if (Lanes.Any(sentBack) && !regime.Along.Contains(j))
            {
                watch.Mode(j) = regime.Surfaces[j].Counts ? T.Min(watch.Mode(j), arrivedFrom[j]) : -1;
                SlideAlong(regime.Along.Append(j), lanes);
            }
        }

        if (regime.Sliding is not null)
        {
            EndSliding(lanes);
        }
    }

    /// <summary>Leaves each surface whose weight is out of range, to the side that has all the weight.</summary>
    private void EndSliding(T lanes)
    {
        while (Array.FindIndex(regime.Along, j => Lanes.Any(watch!.IsPast(j))) is >= 0 and var place)
        {
            var surface = regime.Along[place];
            watch!.Mode(surface) += (watch.Level(surface) > 1) & regime.Surfaces[surface].ModeGap;
            SlideAlong(regime.Along.Where(j => j != surface), lanes);
        }
    }

    private void SlideAlong(IEnumerable<int> surfaces, in T lanes)
    {
        Enter(regime.SlidingAlong(surfaces));
        ReturnToSurfaces();
        system.Rates(time, State.Span, Rates.Span);
        MeasureSurfaces(lanes);
    }

    /// <summary>Undoes the drift of a sliding solution off its surfaces.</summary>
    private void ReturnToSurfaces()
    {
        if (regime.Sliding is null)
        {
            return;
        }

        var move = stiffError.Span;
        system.ReturnToSurfaces(time, State.Span, move);
        for (var i = 0; i < move.Length; i++)
        {
            var moved = State[i] + (move[i] & Lanes.IsFinite(move[i]));
            State[i] = moved & ~(system.Nonnegative[i] & (moved < 0));
        }
    }

    private sealed record Methods(
        ModelSystem<T> System, DormandPrince<T> Explicit, Rosenbrock<T> Stiff, SurfaceWatch<T>? Watch);
}
