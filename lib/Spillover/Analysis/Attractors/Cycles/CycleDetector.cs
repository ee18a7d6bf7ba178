namespace Spillover.Analysis;

/// <summary>An oscillation that is small and shrinking, with its centre, from which the orbit can go on.</summary>
internal sealed record DampedOscillation(
    double[] LastPoint, double[] Centre, double Period, double Amplitude, double DecayRate)
{
    /// <summary>The rate of decay is only roughly measured, so an eigenvalue may differ by half again.</summary>
    private const double LowestRatio = 0.67, HighestRatio = 1.5;

    /// <summary>Whether it decayed as the eigenvalues say. If not, it may have been nearing a small cycle.</summary>
    public bool IsExplainedBy(Attractor rest) => rest.Kind == AttractorKind.Equilibrium
        && rest.Equilibrium.Eigenvalues.Any(eigenvalue =>
            eigenvalue.Imaginary != 0 && -eigenvalue.Real / DecayRate is > LowestRatio and < HighestRatio);
}

/// <summary>What came of a nearly periodic stretch of orbit. One of the two is given.</summary>
internal sealed record CycleOutcome(Attractor? Attractor = null, DampedOscillation? Damped = null);

/// <summary>
/// Watches an orbit's crossings of a Poincaré section. When they change regularly, it has the
/// <see cref="MultirevolutionMethod"/> follow that motion to its end. The test of regularity is ours.
/// </summary>
/// <param name="chart">The coordinates of the orbit.</param>
/// <param name="model">The model that it belongs to.</param>
/// <param name="twin">
/// The finished search along a nearly identical orbit. To repeat its work would take two or three times as long.
/// </param>
/// <param name="budget">The work left for verifying cycles.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class CycleDetector(
    LogChart chart, Model model, CycleDetector? twin, WorkBudget budget, CancellationToken cancellation)
{
    /// <summary>The most times that a cycle may cross its section in one period.</summary>
    public const int MaxTurns = 64;

    /// <summary>Successive returns must change alike, to this share of the amplitude.</summary>
    private const double Regular = 1e-3;

    private readonly List<OrbitPoint> crossings = [];
    private readonly HashSet<int> turnsTried = [];
    private MultirevolutionMethod? method;

    /// <summary>A point from which the orbit drew steadily in to a cycle, as any orbit next to it must too.</summary>
    private (double[] Point, CycleOutcome Outcome)? captured;

    /// <summary>The section being watched, and the window that it was chosen from.</summary>
    private (PoincareSection Section, OrbitSegment Window)? watched;

    /// <summary>Has oscillations followed well past the size at which one was wrongly taken to die out.</summary>
    public void FollowFurther(DampedOscillation mistaken) => method!.SmallAmplitude = mistaken.Amplitude / 4;

    /// <summary>Chooses the section to watch from how the orbit has just behaved.</summary>
    public void ChooseSection(OrbitSegment window, double smallestRange)
    {
        turnsTried.Clear();
        if (window.BestSection(smallestRange) is not { } section)
        {
            watched = null;
            return;
        }

        // A section that still serves is kept, and with it the crossings so far.
        if (watched?.Section is { } old && old.Coordinate == section.Coordinate && window.IsCentredOn(old))
        {
            section = old;
        }
        else
        {
            crossings.Clear();
        }

        watched = (section, window);
    }

    /// <summary>Takes note of the orbit's last step. The orbit may be moved on by many periods.</summary>
    public CycleOutcome? ObserveAndAdvance(Orbit orbit)
    {
        if (watched is not var (section, window) || orbit.Crossing(section) is not { } crossing)
        {
            return null;
        }

        if (twin?.captured is var (point, known) && AreSame(point, crossing.Point))
        {
            return known;
        }

        crossings.Add(crossing);
        for (var turns = 1; turns <= MaxTurns && 2 * turns < crossings.Count; turns++)
        {
            if (turnsTried.Contains(turns) || !Repeats(turns, section, window))
            {
                continue;
            }

            turnsTried.Add(turns);
            method ??= new(chart, model, budget, cancellation);
            var period = crossing.Time - crossings[^(turns + 1)].Time;
            var outcome = method.Follow(crossing.Point, section, turns, period, out var reached);
            captured = outcome?.Attractor is not null && !method.HasSeenGrowth ? (crossing.Point, outcome) : null;
            if (outcome is not null || reached != crossing.Point)
            {
                orbit.Start(orbit.Time, reached);
                watched = null;
                return outcome;
            }
        }

        return null;
    }

    private static bool AreSame(double[] a, double[] b) =>
        a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) < PoincareMap.SamePoint);

    // Second differences ignore the steady drift of a population that is dying out or recovering. They must have been
    // small for half the crossings, or the spikes of one burst would pass for a slowly changing cycle.
    private bool Repeats(int turns, PoincareSection section, OrbitSegment window)
    {
        var allowed = Regular * Math.Min(1, window.Range(section.Coordinate));
        double SecondDifference(int last, int k) =>
            crossings[last].Point[k] - 2 * crossings[last - turns].Point[k] + crossings[last - 2 * turns].Point[k];
        bool IsRegular(int last) =>
            window.Surviving.All(k => Math.Abs(SecondDifference(last, k)) <= allowed * window.Unit(k));
        var checks = Math.Clamp((crossings.Count - 2 * turns) / 2, 1, 2 * MaxTurns);
        return Enumerable.Range(1, checks).All(back => IsRegular(crossings.Count - back));
    }
}
