namespace Spillover.Analysis;

/// <summary>
/// Decides whether an orbit has come to rest. If it has hardly moved in a window, Newton's method on the model's own
/// equations must find a root close by, and the eigenvalues there say whether that attracts.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="chart">The coordinates of the orbit.</param>
/// <param name="lost">The populations that reached zero in a finite time, before the chart was made.</param>
/// <param name="budget">The work left for Newton's method.</param>
internal sealed class EquilibriumDetector(Model model, LogChart chart, int[] lost, WorkBudget budget)
{
    /// <summary>An orbit is at rest when nothing has changed by this share while the time doubled.</summary>
    private const double RestTolerance = 1e-5;

    /// <summary>How much rest may exceed the error of a step, and the distance to the root exceed rest.</summary>
    private const double Margin = 10;

    /// <summary>The logarithm below which a double begins to lose digits.</summary>
    private const double Underflowing = -690;

    /// <summary>An equilibrium attracts if it is stable among the states that the start leaves free to move.</summary>
    public static Attractor Classify(Equilibrium equilibrium, LogChart chart)
    {
        Attractor Unsettled(string where) => new(equilibrium.Model, $"The orbit comes to rest at {where}.");
        string State() => OrbitDiagnosis.Brief(equilibrium.State);

        var block = Spectrum.Submatrix(equilibrium.Jacobian(), chart.Model.Size, chart.States);
        if (!Array.TrueForAll(block, double.IsFinite))
        {
            return Unsettled($"{State()}, where the rates have no derivative");
        }

        var stability = chart.Size == 0 ? Stability.Stable : StabilityRule.Of(block, chart.Size);
        return stability switch
        {
            Stability.Stable => new(equilibrium),
            Stability.Unstable => Unsettled($"an unstable equilibrium, {State()}"),
            _ => Unsettled($"a nonhyperbolic equilibrium, {State()}, "
                + "as it does exactly at a threshold, or on a line of equilibria"),
        };
    }

    /// <summary>The verdict on the equilibrium at which the orbit is resting, or null if it is not at one.</summary>
    /// <param name="orbit">The orbit, at the end of the window.</param>
    /// <param name="window">Its latest stretch.</param>
    /// <param name="distance">How far it is from the equilibrium, as a share of each state.</param>
    public Attractor? Detect(Orbit orbit, OrbitSegment window, out double distance)
    {
        var tolerance = Math.Max(RestTolerance, Margin * orbit.Accuracy);
        distance = double.PositiveInfinity;
        if (window.Surviving.Any(k => window.Range(k) > tolerance))
        {
            return null;
        }

        // A state that may change sign and has come this close to zero is tried at exactly zero.
        var state = chart.ToState(orbit.Point);
        bool IsZero(int i) => chart.Roles[i] == Role.Itself && Math.Abs(state[i]) < AttractorSearch.StepTolerance;
        double[] guess = [.. state.Select((value, i) => IsZero(i) ? 0 : value)];
        if (Polish(guess, Extinctions(orbit, window)) is not { } equilibrium)
        {
            return null;
        }

        distance = Distance(orbit.Point.ToArray(), equilibrium.State, window);
        return distance <= Margin * tolerance ? Classify(equilibrium, chart) : null;
    }

    /// <summary>The equilibrium that Newton's method finds from where the orbit is resting, or null.</summary>
    public Equilibrium? Polish(double[] guess, Dictionary<int, Extinction> extinctions)
    {
        var surrogate = SmoothSurrogate.At(model, guess, extinctions);
        var found = (surrogate?.Model ?? model).TryEquilibriumNear(guess, out _, budget);
        return found is null || surrogate is null ? found : surrogate.AsOriginal(found);
    }

    private double Distance(double[] point, Values equilibrium, OrbitSegment window)
    {
        var state = chart.ToState(point);
        var root = new double[chart.Size];
        chart.ToCoordinates(equilibrium.Span, root);
        double Along(int k)
        {
            if (chart.Depth(k, point[k]) >= Underflowing)
            {
                var gap = Math.Abs(root[k] - point[k]) / window.Unit(k);
                return double.IsFinite(root[k]) ? gap : double.PositiveInfinity;
            }

            // The root's logarithm has no digits left to compare, so the states themselves must agree.
            var i = chart.States[k];
            var allowed = 2 * Math.Exp(Underflowing) + RestTolerance * state[i];
            return Math.Abs(equilibrium.Numbers[i] - state[i]) <= allowed ? 0 : double.PositiveInfinity;
        }

        return Enumerable.Range(0, chart.Size).Max(Along);
    }

    private Dictionary<int, Extinction> Extinctions(Orbit orbit, OrbitSegment window)
    {
        var extinctions = lost.Where(i => chart.Roles[i] == Role.Absent)
            .ToDictionary(i => i, _ => Extinction.InFiniteTime);
        foreach (var k in Enumerable.Range(0, chart.Size).Where(window.IsExtinct))
        {
            var rate = orbit.Rates[k] < 0 ? orbit.Rates[k] : orbit.Point[k] / orbit.Time;
            extinctions[chart.States[k]] = new(orbit.Point[k], rate);
        }

        return extinctions;
    }
}
