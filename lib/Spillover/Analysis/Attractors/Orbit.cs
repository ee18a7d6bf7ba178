using MathNet.Numerics.RootFinding;

namespace Spillover.Analysis;

/// <summary>A level of one coordinate, which an oscillating orbit crosses upwards again and again.</summary>
internal readonly record struct PoincareSection(int Coordinate, double Level);

/// <summary>A time and the coordinates then.</summary>
internal sealed record OrbitPoint(double Time, double[] Point);

/// <summary>An orbit in a <see cref="LogChart"/>, followed one step at a time.</summary>
internal sealed class Orbit(
    LogChart chart, Model model, double tolerance, WorkBudget budget, CancellationToken cancellation)
{
    /// <summary>Steps grow geometrically once nothing happens, so this is only a few hundred steps away.</summary>
    private const double EndOfTime = 1e30;

    /// <summary>Rounding puts an error of about this share of the fastest rate into every rate.</summary>
    private const double RateNoise = 20 * Doubles.Roundoff;

    /// <summary>However large that error is, a step is still held to this.</summary>
    private const double LoosestTolerance = 1e-4;

    /// <summary>A change must be this many times an error to be told from it.</summary>
    private const double AboveError = 1000;

    /// <summary>A crossing is placed to this share of a step, and the rest is covered along the tangent.</summary>
    private const double CrossingShare = 1e-6;

    /// <summary>The height is sought more finely, since the orbit may be far flatter there than elsewhere.</summary>
    private const double HeightShare = CrossingShare / 1000;

    private const int MaxProbes = 50;

    private readonly double[] parameters = chart.Parameters(model.Parameters.Span), previous = new double[chart.Size];
    private readonly Stepper stepper = new(chart.Equations, Uniform(tolerance))
    {
        MaxSteps = int.MaxValue,
        MaxWork = double.MaxValue,
    };

    private Stepper? probe;
    private double previousTime, fastestRate, looseUntil;

    public double Time => stepper.Time;

    public ReadOnlySpan<double> Point => stepper.State;

    public ReadOnlySpan<double> Rates => stepper.Rates;

    /// <summary>How many of <see cref="Steps"/> have ended on a switch.</summary>
    public long Switches { get; private set; }

    /// <summary>The place of the last of those among the model's surfaces.</summary>
    public int LastSurface => stepper.LastSurface;

    /// <summary>The error that the last step was allowed.</summary>
    public double Accuracy => stepper.Tolerance.Absolute;

    /// <summary>The range below which an oscillation may be only the integrator's error.</summary>
    public double SmallestOscillation => AboveError * Accuracy;

    public IntegrationOutcome Outcome => stepper.Outcome;

    /// <summary>Whether so much time has passed that any change still going on is slower than rounding error.</summary>
    public bool IsPastResolving => Time >= EndOfTime || Time * fastestRate * RateNoise > AboveError;

    /// <summary>The steps taken since this was made.</summary>
    public long Steps { get; private set; }

    public void Start(double time, ReadOnlySpan<double> point)
    {
        stepper.Reset(time, point, parameters);
        previousTime = time;
        looseUntil = 0;
    }

    /// <summary>Uses the loosest tolerance until a time, so that long steps damp any smaller oscillation.</summary>
    public void LoosenUntil(double time) => looseUntil = time;

    /// <summary>Looks up the model's fastest rate here, which says how accurate a long step can be.</summary>
    public void MeasureNoise()
    {
        var diagonal = new double[model.States.Count];
        model.Compiled.Derived(JacobianDiagonal.Of).Kernel(0, chart.ToState(Point), model.Parameters.Span, diagonal);
        fastestRate = diagonal.Where(double.IsFinite).Append(0).Max(Math.Abs);
    }

    /// <summary>
    /// Takes one step, ending at the limit at the latest. False if it is already there, or has failed.
    /// </summary>
    public bool Step(double limit = EndOfTime)
    {
        cancellation.ThrowIfCancellationRequested();

        // To ask for less error than rounding causes would keep the steps short for ever.
        var noise = RateNoise * fastestRate * (Time - previousTime);
        var allowed = Time < looseUntil ? LoosestTolerance : Math.Clamp(noise, tolerance, LoosestTolerance);
        stepper.Tolerance = Uniform(allowed);
        previousTime = Time;
        Point.CopyTo(previous);
        Steps++;
        var workBefore = stepper.WorkSpent;
        var switchesBefore = stepper.Switches;
        var moved = stepper.Step(limit);
        Switches += stepper.Switches - switchesBefore;
        budget.Spend(stepper.WorkSpent - workBefore);
        return moved;
    }

    /// <summary>Where the last step crossed the section upwards, or null if it did not.</summary>
    public OrbitPoint? Crossing(PoincareSection section)
    {
        var (k, level) = section;
        if (!(previous[k] < level && Point[k] >= level))
        {
            return null;
        }

        // Brent's method finds the share of the step, by taking shorter ones from its start.
        var length = Time - previousTime;
        var rise = Point[k] - previous[k];
        double Height(double share) => share switch
        {
            0 => previous[k],
            1 => Point[k],
            _ => Probe(share * length)?.State[k] ?? level,
        };
        Brent.TryFindRoot(share => (Height(share) - level) / rise, 0, 1, HeightShare, MaxProbes, out var root);
        if (Probe(Math.Max(root, HeightShare) * length) is not { } near)
        {
            return null;
        }

        var correction = (level - near.State[k]) / near.Rates[k];
        var point = near.State.ToArray();
        Lanes.AddScaled<Scalar>(point.AsSpan().AsLanes(), correction, near.Rates.AsLanes());
        point[k] = level;
        var onlyGrazes = !(Math.Abs(correction) <= CrossingShare * length);
        return onlyGrazes ? null : new(previousTime + near.Time + correction, point);
    }

    /// <summary>The orbit at some time after the start of the last step, or null if it cannot be followed.</summary>
    private Stepper? Probe(double elapsed)
    {
        probe ??= new(chart.Equations, stepper.Tolerance);
        probe.Tolerance = stepper.Tolerance;
        probe.Reset(0, previous, parameters);
        var isThere = probe.AdvanceTo(elapsed, cancellation);
        budget.Spend(probe.WorkSpent + Costs.Of(chart.Equations).ExplicitStep);
        return isThere ? probe : null;
    }

    private static Tolerance Uniform(double tolerance) => new(tolerance / 10, tolerance, tolerance);

    private sealed record JacobianDiagonal(Kernel Kernel)
    {
        public static JacobianDiagonal Of(CompiledModel model) =>
            new(model.Compile([.. model.Equations.Zip(model.States, (rate, state) => rate.Derivative(state))]));
    }
}
