namespace Spillover.Analysis;

/// <summary>
/// The careful search for the attractor of one model. The orbit is integrated in a <see cref="LogChart"/>, one window
/// of time after another, each as long as all before it. Within a window a <see cref="CycleDetector"/> watches for
/// periodic motion, and after it an <see cref="EquilibriumDetector"/> asks whether the orbit has come to rest. Each
/// solves for what the orbit approaches and tests its stability. If neither answers, <see cref="OrbitDiagnosis"/> says
/// why. The scheme is ours.
/// </summary>
internal sealed class AttractorSearch
{
    public const string Name = "The search for attractors";

    /// <summary>An orbit that has not settled after this many steps, about two thousand turns, is given up.</summary>
    public const int MaxSteps = 100_000;

    /// <summary>Large models get fewer steps, since theirs cost more.</summary>
    public const int MaxStepsTimesStates = 2_000_000;

    /// <summary>The most work on orbits and equilibria, in the units of <see cref="Costs"/>.</summary>
    public const long MaxWork = 5_000_000_000;

    /// <summary>The most work on cycles. It is larger, since each state adds two periods to every derivative.</summary>
    public const long MaxCycleWork = 60_000_000_000;

    /// <summary>An oscillation that is visibly dying down is followed for up to this many times longer.</summary>
    public const int PatienceWithDecay = 30;

    /// <summary>The error allowed in a step. It is below <see cref="Perturbation"/>, so as not to swamp that.</summary>
    public const double StepTolerance = 1e-10;

    /// <summary>The two orbits that must agree start this far to either side of the start.</summary>
    private const double Perturbation = 1e-9;

    /// <summary>An oscillation is dying down if it shrinks by this factor in so many windows in a row.</summary>
    private const double VisibleDecay = 0.98, WindowsOfDecay = 3;

    /// <summary>An orbit may still leave an unstable equilibrium, unless it is on it to within rounding.</summary>
    private const double OnEquilibrium = 1e-14;

    /// <summary>The periods for which what is left of a damped oscillation is stepped over.</summary>
    private const double PeriodsOfDamping = 1000;

    /// <summary>A window may hold this many steps, or half of those so far if that is more.</summary>
    private const int ShortestWindow = 100;

    private readonly Context context;
    private readonly Model model;
    private readonly LogChart chart;
    private readonly Orbit orbit;
    private readonly EquilibriumDetector equilibria;
    private readonly OrbitDiagnosis diagnosis;

    /// <summary>The populations that reached zero in a finite time, before this chart was made.</summary>
    private readonly int[] lost;
    private CycleDetector? lastCycles;

    private AttractorSearch(Context context, LogChart chart, int[] lost)
    {
        this.context = context;
        this.chart = chart;
        this.lost = lost;
        model = context.Model;
        orbit = new(chart, model, StepTolerance, context.Budget, context.Cancellation);
        equilibria = new(model, chart, lost, context.Budget);
        diagnosis = new(model, chart, orbit);
    }

    public static Attractor Find(Model model, CancellationToken cancellation)
    {
        var remainders = model.Compiled.Remainders;
        if (remainders.Length == 0 || Array.Exists(remainders, each => model.Evaluate(each.Whole) == 0))
        {
            return FindAsWritten(model, cancellation);
        }

        // A chart holds a remainder only to rounding error, so the orbit is first followed with each as a state.
        var withRemainders = FindAsWritten(Remainder.AsStates(model), cancellation);
        if (withRemainders.Kind == AttractorKind.Unsettled)
        {
            return new(model, withRemainders.Reason!);
        }

        var found = FindAsWritten(model, cancellation);
        var names = string.Join(" and ", remainders.Select(each => each.Room));
        return found.IsSameAs(withRemainders)
            ? found
            : new(model, $"The orbit settles only if what is left over, {names}, is given an equation of its own.");
    }

    private static Attractor FindAsWritten(Model model, CancellationToken cancellation)
    {
        try
        {
            if (Conservation.Of(model) is not { } conservation)
            {
                return FindFromBothSides(new(model, ConservedTotals: 0, cancellation));
            }

            var restored = FindFromBothSides(new(conservation.Restoring, conservation.Totals.Count, cancellation));
            return new(model, conservation, restored);
        }
        catch (SolverException exception)
        {
            // One awkward cell must not stop a sweep.
            return new(model, exception.Message);
        }
        catch (WorkLimitException)
        {
            return new(model, "The search reached its limit on work before the orbit settled or a cycle was verified. "
                + "Simulate it instead.");
        }
    }

    private static Attractor FindFromBothSides(Context context)
    {
        var model = context.Model;
        var start = model.Start.Span.ToArray();
        var rates = model.RatesAt(start);
        var undefined = Array.FindIndex(rates, rate => !double.IsFinite(rate));
        if (undefined >= 0)
        {
            return new(model, $"The rate of {model.States[undefined]} is undefined at the start.");
        }

        var selector = new ChartSelector(model.Compiled);
        var chart = selector.ChartWithLogits(start, model.Parameters.Span, reachingZero: []);
        if (!rates.AsSpan().ContainsAnyExcept(0))
        {
            return EquilibriumDetector.Classify(new(model, start), chart);
        }

        var point = new double[chart.Size];
        selector.FillZeros(start, model.Parameters.Span);
        chart.ToCoordinates(start, point);

        // A start on the edge of a basin, as symmetry often makes it, would otherwise go wherever rounding sent it.
        var search = new AttractorSearch(context, chart, lost: []);
        var first = search.Follow(search.Perturbed(point, Perturbation));
        if (first.Kind == AttractorKind.Unsettled)
        {
            return first;
        }

        var second = search.Follow(search.Perturbed(point, -Perturbation));
        return second.Kind == AttractorKind.Unsettled || first.IsSameAs(second)
            ? second
            : new(model, "The start lies on the edge of a basin: "
                + "changing it by one part in a billion changes where the orbit ends.");
    }

    private double[] Perturbed(double[] point, double size)
    {
        double Unit(int k) => chart.IsLogarithm(k) ? 1 : Math.Abs(point[k]);
        return [.. point.Select((value, k) => value + size * SplitMix.Direction(k) * Unit(k))];
    }

    /// <summary>Follows one orbit, window by window, to its end.</summary>
    private Attractor Follow(double[] start)
    {
        var cycles = new CycleDetector(chart, model, twin: lastCycles, context.CycleBudget, context.Cancellation);
        lastCycles = cycles;
        var firstStep = orbit.Steps;

        // Where the last window rested, which stands if the steps run out; and an oscillation that was cut short.
        Attractor? rest = null;
        DampedOscillation? skipped = null;
        var amplitude = 0.0;
        var windowsOfDecay = 0;
        orbit.Start(0, start);
        while (orbit.Steps - firstStep < StepsAllowed(windowsOfDecay) && !orbit.IsPastResolving)
        {
            var (window, outcome) = FollowWindow(cycles, Math.Max(ShortestWindow, (orbit.Steps - firstStep) / 2));
            if (outcome?.Attractor is { } cycle)
            {
                return cycle;
            }

            if (outcome?.Damped is { } damped)
            {
                // Go on from its centre. The equilibrium that is found there must explain the damping.
                skipped = damped;
                orbit.Start(orbit.Time, damped.Centre);
                orbit.LoosenUntil(orbit.Time + PeriodsOfDamping * damped.Period);
                continue;
            }

            if (diagnosis.ReachingZero() is { Length: > 0 } dying)
            {
                return FollowWithout(dying);
            }

            if (diagnosis.WhyFailed() is { } reason)
            {
                return new(model, reason);
            }

            rest = equilibria.Detect(orbit, window, out var distance);
            if (rest is not null && skipped?.IsExplainedBy(rest) == false)
            {
                // The centre was not what damped the oscillation, so go back to where it was left, and follow it.
                cycles.FollowFurther(skipped);
                orbit.Start(orbit.Time, skipped.LastPoint);
                rest = null;
                skipped = null;
            }
            else if (rest is not null && (rest.Kind == AttractorKind.Equilibrium || distance < OnEquilibrium))
            {
                return rest;
            }

            cycles.ChooseSection(window, orbit.SmallestOscillation);
            windowsOfDecay = window.Oscillation < VisibleDecay * amplitude ? windowsOfDecay + 1 : 0;
            amplitude = window.Oscillation;
        }

        return rest ?? new(model, diagnosis.WhyUnsettled(orbit.Steps - firstStep, amplitude, context.ConservedTotals));
    }

    private int StepsAllowed(int windowsOfDecay)
    {
        var steps = Math.Min(MaxSteps, MaxStepsTimesStates / chart.Size);
        return windowsOfDecay >= WindowsOfDecay ? steps * PatienceWithDecay : steps;
    }

    /// <summary>Goes on until the time has doubled, the steps are used, or periodic motion has an outcome.</summary>
    private (OrbitSegment Window, CycleOutcome? Outcome) FollowWindow(CycleDetector cycles, long steps)
    {
        var window = new OrbitSegment(chart, orbit.Point.ToArray());
        var endTime = 2 * orbit.Time;
        var endStep = orbit.Steps + steps;
        orbit.MeasureNoise();
        while (orbit.Step())
        {
            window.Add(orbit.Point);
            if (cycles.ObserveAndAdvance(orbit) is { } outcome)
            {
                return (window, outcome);
            }

            if (orbit.Time >= endTime || orbit.Steps >= endStep)
            {
                break;
            }
        }

        return (window, null);
    }

    /// <summary>Goes on from where some populations have died out, in a chart that can hold their zeros.</summary>
    private Attractor FollowWithout(int[] coordinates)
    {
        var state = chart.ToState(orbit.Point);
        foreach (var (k, i) in chart.States.Index())
        {
            if (coordinates.Contains(k))
            {
                state[i] = 0;
            }
            else if (chart.IsLogarithm(k))
            {
                // Those that are merely too rare for a double keep their places in the chart.
                state[i] = Math.Max(state[i], Doubles.Tiny);
            }
        }

        int[] allLost = [.. lost, .. coordinates.Select(k => chart.States[k])];
        var next = new ChartSelector(model.Compiled).ChartWithLogits(state, model.Parameters.Span, allLost);
        if (next.Size == 0)
        {
            var losses = allLost.ToDictionary(i => i, _ => Extinction.InFiniteTime);
            return EquilibriumDetector.Classify(equilibria.Polish(state, losses) ?? new(model, state), next);
        }

        var point = new double[next.Size];
        next.ToCoordinates(state, point);
        foreach (var (k, i) in next.States.Index())
        {
            if (next.IsLogarithm(k) && next.Roles[i] == chart.Roles[i])
            {
                point[k] = orbit.Point[Array.IndexOf(chart.States, i)];
            }
        }

        return new AttractorSearch(context, next, allLost).Follow(point);
    }

    /// <summary>What all the orbits of one search share.</summary>
    private sealed record Context(Model Model, int ConservedTotals, CancellationToken Cancellation)
    {
        public WorkBudget Budget { get; } = new(MaxWork);

        public WorkBudget CycleBudget { get; } = new(MaxCycleWork);
    }
}
