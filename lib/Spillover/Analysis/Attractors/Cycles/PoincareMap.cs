using System.Numerics;

namespace Spillover.Analysis;

/// <summary>One period of a nearly periodic orbit, from a Poincaré section back to it.</summary>
/// <param name="Start">The point on the section where it begins.</param>
/// <param name="End">The image of that point under the map.</param>
/// <param name="Period">The time between them.</param>
/// <param name="Section">The section.</param>
/// <param name="Turns">How often the orbit crosses it in a period.</param>
/// <param name="Path">The ranges of the coordinates on the way.</param>
/// <param name="Steps">The steps that it took.</param>
/// <param name="Work">Their cost.</param>
/// <param name="Accuracy">The largest error that one of them was allowed.</param>
internal sealed record Revolution(
    double[] Start, double[] End, double Period, PoincareSection Section, int Turns, OrbitSegment Path,
    long Steps, long Work, double Accuracy)
{
    /// <summary>However few the steps, the error at the end is taken to be that of this many.</summary>
    private const int FewestSteps = 100;

    /// <summary>Past this size a logarithm is resolved only in proportion to it.</summary>
    private const double LargeLogarithm = 10;

    public double[] Change => [.. End.Zip(Start, (end, start) => end - start)];

    /// <summary>How far the orbit is from closing, in the surviving coordinates.</summary>
    public double Gap => Path.Surviving.Max(k => Math.Abs(End[k] - Start[k]) / Resolution(k));

    /// <summary>Whether the gap is within the error of the integration.</summary>
    public bool IsClosed => Gap <= Math.Max(FewestSteps, Steps) * Accuracy;

    /// <summary>The change in a coordinate that is as large as the oscillation, or 100% if that is less.</summary>
    public double Scale(int k) => Math.Min(1, Path.Amplitude) * Path.Unit(k);

    private double Resolution(int k) =>
        Math.Max(Path.Unit(k), Math.Max(Math.Abs(Start[k]), Path.Range(k)) / LargeLogarithm);
}

/// <summary>The Jacobian of a Poincaré map, and its eigenvalues among the surviving coordinates.</summary>
internal sealed record MapJacobian(double[] Matrix, Complex[] Multipliers)
{
    public double SpectralRadius => Multipliers.Append(0).Max(multiplier => multiplier.Magnitude);

    public bool IsUnstable => SpectralRadius > 1 + Cycle.NeutralMargin;
}

/// <summary>The Poincaré return map of a model, by integration, and its Jacobian, by central differences.</summary>
internal sealed class PoincareMap(LogChart chart, Model model, WorkBudget budget, CancellationToken cancellation)
{
    /// <summary>Tighter than the search's, since differences of the map magnify its error.</summary>
    public const double StepTolerance = 1e-12;

    /// <summary>Points on a section that are closer than this are the same, to the accuracy of a cycle.</summary>
    public const double SamePoint = 1e-7;

    /// <summary>An orbit that is not back after this many of its expected periods has gone elsewhere.</summary>
    private const double MaxPeriods = 3;

    /// <summary>So has one that needs this many times the steps of its neighbour, and this many more.</summary>
    private const long StepsFactor = 10, SpareSteps = 1000;

    /// <summary>
    /// A difference spans this share of a coordinate, which balances truncation against the integration's error, but
    /// no more than this share of the oscillation.
    /// </summary>
    private const double ShareOfUnit = 1e-4, ShareOfAmplitude = 1e-3;

    private readonly Orbit orbit = new(chart, model, StepTolerance, budget, cancellation);

    /// <summary>The revolution from a point near the start of a known one.</summary>
    public Revolution? Apply(double[] start, Revolution like) =>
        Apply(start, like.Section, like.Turns, like.Period, StepsFactor * like.Steps + SpareSteps);

    /// <summary>One period of the orbit, or null if it does not come back in about the expected time.</summary>
    public Revolution? Apply(
        double[] start, PoincareSection section, int turns, double period, long maxSteps = AttractorSearch.MaxSteps)
    {
        var path = new OrbitSegment(chart, start);
        var firstStep = orbit.Steps;
        var spentBefore = budget.Spent;
        var accuracy = StepTolerance;
        var turnsLeft = turns;
        orbit.Start(0, start);
        orbit.MeasureNoise();
        while (orbit.Step(MaxPeriods * period) && orbit.Steps - firstStep < maxSteps)
        {
            accuracy = Math.Max(accuracy, orbit.Accuracy);
            if (orbit.Crossing(section) is { } crossing && --turnsLeft == 0)
            {
                path.Add(crossing.Point);
                return new(
                    start, crossing.Point, crossing.Time, section, turns, path,
                    orbit.Steps - firstStep, budget.Spent - spentBefore, accuracy);
            }

            path.Add(orbit.Point);
        }

        return null;
    }

    /// <summary>The Jacobian at the start of a revolution, or null if a neighbouring orbit does not return.</summary>
    public MapJacobian? Jacobian(Revolution at)
    {
        // Each coordinate takes two revolutions. If they cannot be afforded, it is better to say so now.
        var size = chart.Size;
        budget.Spend(2 * (size - 1) * at.Work > budget.Left ? long.MaxValue : Costs.Eigenvalues(size));
        var matrix = new double[size * size];
        foreach (var j in Enumerable.Range(0, size).Where(j => j != at.Section.Coordinate))
        {
            var delta = Math.Min(ShareOfUnit * at.Path.Unit(j), ShareOfAmplitude * at.Scale(j));
            Revolution? Moved(double by) => Apply([.. at.Start.Select((value, k) => k == j ? value + by : value)], at);
            if (Moved(delta) is not { } above || Moved(-delta) is not { } below)
            {
                return null;
            }

            for (var i = 0; i < size; i++)
            {
                matrix[i * size + j] = (above.End[i] - below.End[i]) / (above.Start[j] - below.Start[j]);
            }
        }

        int[] moving = [.. at.Path.Surviving.Where(k => k != at.Section.Coordinate)];
        return new(matrix, Spectrum.Of(matrix, size, moving));
    }
}
