using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Integrates one problem in each lane, each with its own parameters, time, step and method. A lane's result does not
/// depend on the other lanes or on their number. Steps allocate nothing. One instance serves one thread.
/// <see cref="Attempt"/> is the whole cycle: it tries a step of <see cref="DormandPrince{T}"/> or
/// <see cref="Rosenbrock{T}"/>, accepts it if the estimated error is within the tolerance, and scales the next step by
/// a power of that error.
/// </summary>
[SkipLocalsInit]
internal sealed partial class Integrator<T> where T : unmanaged, ILanes<T>
{
    /// <summary>With no error estimate yet, the first step changes no state by more than this share.</summary>
    private const double FirstChange = 0.05;

    /// <summary>A step is stretched by up to this factor to reach a stop, so as not to leave a sliver.</summary>
    private const double MostStretching = 1.01;

    /// <summary>A stuck state this large has blown up: a product of a few such overflows.</summary>
    private const double NearOverflow = 1e100;

    /// <summary>So has one above this size that grows by this share even in the smallest step.</summary>
    private const double BlowUpSize = 10, BlowUpGrowth = 1e-6;

    /// <summary>The work of watching one surface through a step, in the units of <see cref="Costs"/>.</summary>
    private const int SurfaceCost = 50;

    private readonly Positivity positivity;
    private readonly Complements<T>? complements;
    private readonly StateKind[] foundKinds;
    private readonly IntegrationOutcome[] outcomes = new IntegrationOutcome[T.Count];
    private readonly LaneArray<T> isPopulation, weights, next, nextRates, stiffNext, stiffError;
    private readonly Costs costs;
    private readonly double explicitCost;
    private ModelSystem<T> system;
    private DormandPrince<T> explicitMethod;
    private Rosenbrock<T> stiffMethod;
    private double stiffCost;
    private StiffnessSwitch<T> stiffness;
    private T time, proposedStep, running, fresh, justRejected, steps, stiffSteps, stepsSpent, workSpent;

    public Integrator(CompiledModel model, Tolerance tolerance)
    {
        complements = Complements<T>.Of(model);
        model = complements?.Model ?? model;
        Enter(model.FreeMotion);
        Tolerance = tolerance;
        costs = Costs.Of(regime.Equations);
        explicitCost = costs.ExplicitStep + SurfaceCost * regime.Surfaces.Length;
        positivity = new(model);
        foundKinds = new StateKind[model.Size];
        triggers = [.. Enumerable.Range(0, model.HasEvents ? T.Count : 0).Select(_ => new EventTriggers(model))];
        lastReadings = new EventTriggers.Reading?[model.Events.Count];
        firedReadings = new EventTriggers.Reading?[model.Events.Count];
        laneState = new double[model.Size];
        laneParameters = new double[model.Parameters.Count];
        arrivedFrom = new(regime.Surfaces.Length);
        arrivalSlopes = new(regime.Surfaces.Length);
        hasArrived = new(regime.Surfaces.Length);
        Spirals = new(regime.Surfaces.Length);
        State = new(model.Size);
        Rates = new(model.Size);
        isPopulation = new(model.Size);
        weights = new(model.Size);
        next = new(model.Size);
        nextRates = new(model.Size);
        stiffNext = new(model.Size);
        stiffError = new(model.Size);
    }

    public Tolerance Tolerance
    {
        get;
        set
        {
            field = value;
            stiffness.SetTolerance(value.Relative);
        }
    }

    /// <summary>The most attempts since a lane's start, not counting those that land on a requested time.</summary>
    public int MaxSteps { get; set; } = StepLimits.MostSteps;

    /// <summary>The most that those attempts may cost together.</summary>
    public double MaxWork { get; set; } = StepLimits.MostWork;

    public double LongestStep { get; set; } = double.PositiveInfinity;

    public T Time => time;

    /// <summary>The model's states, followed by the rooms of its shares and remainders.</summary>
    public LaneArray<T> State { get; }

    /// <summary>The rates at <see cref="State"/>, once a step has been tried.</summary>
    public LaneArray<T> Rates { get; }

    /// <summary>The parameters, which events may have changed, followed by the modes.</summary>
    public LaneArray<T> Parameters => system.Parameters;

    /// <summary>The mask of lanes that have been started and have not failed.</summary>
    public T Running => running;

    public T IsStiff => stiffness.IsStiff;

    /// <summary>The accepted steps since each lane's start.</summary>
    public T Steps => steps;

    /// <summary>How many of <see cref="Steps"/> used the stiff method.</summary>
    public T StiffSteps => stiffSteps;

    /// <summary>The attempts that count towards <see cref="MaxSteps"/>.</summary>
    public T StepsSpent => stepsSpent;

    /// <summary>Their cost.</summary>
    public T WorkSpent => workSpent;

    /// <summary>The failure that stopped a lane, or else <see cref="IntegrationOutcome.Completed"/>.</summary>
    public IntegrationOutcome Outcome(int lane) => outcomes[lane];

    /// <summary>
    /// Puts a new problem in one lane, at a time that is not negative. The states' kinds are worked out unless given.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Start(
        int lane, double startTime, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters,
        ReadOnlySpan<StateKind> kinds = default)
    {
        if (complements is null)
        {
            Load(lane, state, parameters, kinds);
        }
        else
        {
            complements.Extend(state, parameters, laneState);
            Load(lane, laneState, parameters, kinds: default);
        }

        system.GrowingModes?.Reset(lane);
        if (watch is not null)
        {
            ResetSwitches(lane);
        }

        stiffness.Reset(lane);
        outcomes[lane] = IntegrationOutcome.Completed;
        time.Lane(lane) = startTime;
        running.Lane(lane) = fresh.Lane(lane) = Lanes.Mask(true);
        justRejected.Lane(lane) = 0;
        steps.Lane(lane) = stiffSteps.Lane(lane) = 0;
        stepsSpent.Lane(lane) = workSpent.Lane(lane) = 0;
    }

    /// <summary>Evaluates the rates of the lanes just started, after any events that fire at the start.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prepare()
    {
        Weigh(State.Span, atSmallest: 0);
        system.Rates(time, State.Span, Rates.Span);
        if (watch is not null)
        {
            MeasureSurfaces(fresh);
            Switch(fresh, isStart: true);
            Weigh(State.Span, atSmallest: 0);
        }

        var fastest = Lanes.WeightedMax(Rates.Span, weights.Span) * Tolerance.Relative;
        proposedStep = T.Select(fresh, FirstChange / T.Max(fastest, FirstChange), proposedStep);
        Fail(fresh & ~Lanes.AreFinite<T>(Rates.Span), IntegrationOutcome.Undefined);
        fresh = 0;
    }

    /// <summary>
    /// Tries one step in each running lane that is short of its finite limit, and returns the mask of lanes that moved.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T Attempt(in T limit)
    {
        if (Lanes.Any(fresh))
        {
            Prepare();
        }

        var active = running & (time < limit);
        var smallest = T.MultiplyAdd(time, StepLimits.TimeResolution, Doubles.Tiny);
        var atSmallest = proposedStep <= smallest;
        var isStiff = stiffness.IsStiff;
        var growthLimit = Lanes.Any(isStiff) ? LongestImplicitStep(isStiff) : double.PositiveInfinity;
        var wanted = T.Max(T.Min(T.Min(proposedStep, LongestStep), growthLimit), smallest);
        var stop = watch is null ? limit : NextStop(limit, smallest);
        var arrives = T.MultiplyAdd(wanted, MostStretching, time) >= stop;
        var nextTime = T.Select(arrives, stop, time + wanted);
        var step = nextTime - time;

        var (error, fastestRate) = Try(step, nextTime, active & ~isStiff, active & isStiff, atSmallest);
        var accepted = active & (error <= 1);
        var rejected = active & ~accepted;
        if (watch is not null)
        {
            accepted &= ~Overshoots(active & Lanes.IsFinite(error), nextTime, smallest);
        }

        Lanes.CopyWhere(accepted, next.Span, State.Span);
        Lanes.CopyWhere(accepted, nextRates.Span, Rates.Span);

        ProposeStep(active, rejected, step, error, shortened: arrives & wanted);
        time = T.Select(accepted, nextTime, time);
        Count(accepted, counted: active & ~(accepted & (nextTime >= limit)));

        // Near its own limit the explicit method damps a growing oscillation too, so it is no way out of this one.
        var reach = T.Select(wanted >= growthLimit, double.PositiveInfinity, step * fastestRate);
        if (watch is null)
        {
            stiffness.Observe(accepted, reach);
        }
        else
        {
            // The short steps that close in on a surface are no sign that stiffness has ended.
            stiffness.Observe(accepted & (time < crossingTime), reach);
            Arrive(accepted);
        }

        var stuck = rejected & atSmallest;
        var exhausted = active & running & ((stepsSpent > MaxSteps) | (workSpent > MaxWork));
        if (Lanes.Any(stuck | exhausted))
        {
            Fail(exhausted, IntegrationOutcome.StepLimit);
            FailStuck(stuck, error, smallest);
        }

        return accepted;
    }

    [MethodImpl(Lanes.Hot)]
    private void Count(in T accepted, in T counted)
    {
        steps += accepted & 1;
        stiffSteps += accepted & IsStiff & 1;
        stepsSpent += counted & 1;
        workSpent += counted & T.Select(IsStiff, stiffCost, explicitCost);
    }

    [MethodImpl(Lanes.Hot)]
    private void Load(
        int lane, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, ReadOnlySpan<StateKind> kinds)
    {
        State.SetLane(lane, state);
        system.Parameters.SetLane(lane, parameters);
        if (kinds.IsEmpty)
        {
            positivity.Classify(state, parameters, foundKinds);
            kinds = foundKinds;
        }

        for (var i = 0; i < kinds.Length; i++)
        {
            system.Nonnegative[i].Lane(lane) = Lanes.Mask(kinds[i] != StateKind.Free);
            isPopulation[i].Lane(lane) = Lanes.Mask(kinds[i] == StateKind.Population);
        }
    }

    /// <summary>
    /// Fills next and nextRates. The error is a multiple of the tolerance, and infinite if anything was not finite.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private (T Error, T FastestRate) Try(in T step, in T nextTime, in T explicitLanes, in T stiffLanes, in T atSmallest)
    {
        if (Lanes.Any(explicitLanes))
        {
            explicitMethod.Attempt(time, State.Span, Rates.Span, step, next.Span);
        }

        if (Lanes.Any(stiffLanes))
        {
            // Asked for only now, since it needs the Jacobian.
            stiffCost = stiffCost > 0 ? stiffCost : costs.StiffStep;
            stiffMethod.Attempt(time, State.Span, Rates.Span, step, stiffNext.Span, stiffError.Span);
            Lanes.CopyWhere(stiffLanes, stiffNext.Span, next.Span);
        }

        Weigh(next.Span, atSmallest);
        var overshoot = ClampAtZero();
        complements?.Reconcile(next.Span, system.Parameters.Span, nextRates.Span);
        system.Rates(nextTime, next.Span, nextRates.Span);

        T error = 0, fastestRate = 0;
        if (Lanes.Any(explicitLanes))
        {
            error = explicitMethod.Error(next.Span, nextRates.Span, weights.Span, out fastestRate);
        }

        if (Lanes.Any(stiffLanes))
        {
            error = T.Select(stiffLanes, Lanes.WeightedMax(stiffError.Span, weights.Span), error);
            fastestRate = T.Select(stiffLanes, system.FastestRate(weights.Span), fastestRate);
            error = T.Select(Damps(stiffLanes & (error <= 1), step), double.MaxValue, error);
        }

        var finite = Lanes.AreFinite<T>(next.Span) & Lanes.AreFinite<T>(nextRates.Span) & Lanes.IsFinite(error);
        return (T.Select(finite, T.Max(error, overshoot), double.PositiveInfinity), fastestRate);
    }

    /// <summary>Stops the lanes in which even the smallest step failed, each with its cause.</summary>
    private void FailStuck(in T stuck, in T error, in T smallestStep)
    {
        Fail(stuck, IntegrationOutcome.StepTooSmall);
        Fail(stuck & ~Lanes.IsFinite(error), IntegrationOutcome.Undefined);
        for (var i = 0; i < State.Length; i++)
        {
            var size = T.Abs(State[i]);
            var growth = Rates[i] / State[i] * smallestStep;
            var isRunningAway = (size > NearOverflow) | ((size > BlowUpSize) & (growth > BlowUpGrowth));
            Fail(stuck & isRunningAway, IntegrationOutcome.BlowUp);
        }
    }

    private void Fail(in T mask, IntegrationOutcome outcome)
    {
        running &= ~mask;
        for (var bits = T.Bits(mask); bits != 0; bits &= bits - 1)
        {
            outcomes[BitOperations.TrailingZeroCount(bits)] = outcome;
        }
    }
}
