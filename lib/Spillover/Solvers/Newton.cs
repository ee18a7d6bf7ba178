namespace Spillover.Solvers;

/// <summary>Writes the residual of a square system at <paramref name="x"/>, and its Jacobian row by row.</summary>
internal delegate void NewtonSystem(ReadOnlySpan<double> x, Span<double> residual, Span<double> jacobian);

/// <summary>Why <see cref="Newton"/> stopped.</summary>
internal enum NewtonOutcome
{
    Converged,
    NotFinite,
    SingularJacobian,
    NoProgress,
    TooManyIterations,
}

/// <summary>
/// Newton's method, damped so that the next correction is shorter than this one (the natural monotonicity test of
/// Deuflhard, Newton Methods for Nonlinear Problems, 2004), which does not depend on how the equations are scaled. The
/// treatment of zeros and of rounding error is ours. An instance is a workspace for one thread, and solving allocates
/// nothing. It serves every square system in doubles but the steps along a curve, whose corrector is not damped. One
/// unknown in a bracket goes to Math.NET's Brent method.
/// </summary>
internal sealed class Newton(int size)
{
    /// <summary>
    /// The relative uncertainty of a well-determined root, so two that agree this well are one. A double root is
    /// uncertain by more.
    /// </summary>
    public const double WellDetermined = 1e-6;

    /// <summary>A direction that twenty halvings do not make useful is given up.</summary>
    private const double SmallestDamping = 1e-6;

    /// <summary>The relative error of evaluating a short formula.</summary>
    private const double Rounding = 10 * Doubles.Roundoff;

    /// <summary>
    /// A point that rounding could move by more than this share of its size is not accepted as a root.
    /// </summary>
    private const double Undetermined = 1000 * WellDetermined;

    /// <summary>A component within this many absolute tolerances of zero is negligible.</summary>
    private const double NegligibleTolerances = 100;

    /// <summary>A negligible component that is within this many steps of zero is on its way there.</summary>
    private const double StepsFromZero = 10;

    /// <summary>A usual rounding error is about this share of its bound.</summary>
    private const double UsualShare = 0.25;

    private readonly Lu lu = new(size);
    private readonly double[] residual = new double[size], jacobian = new double[size * size];
    private readonly double[] step = new double[size], trial = new double[size], nextStep = new double[size];
    private readonly double[] noise = new double[size];
    private readonly bool[] held = new bool[size];

    /// <summary>A failure as a clause, for messages.</summary>
    public static string Describe(NewtonOutcome outcome) => outcome switch
    {
        NewtonOutcome.NotFinite => "the equations or their derivatives are not finite there",
        NewtonOutcome.SingularJacobian => "the Jacobian is singular",
        NewtonOutcome.NoProgress => "no step brought it closer to a root",
        NewtonOutcome.TooManyIterations => "it was still moving after the last allowed iteration",
        _ => "it converged",
    };

    /// <summary>
    /// Moves <paramref name="x"/> to a root. It has converged when the last correction changed each component by at
    /// most <paramref name="tolerance"/> of its value, or when only rounding error is left. Zeros that the equations
    /// keep stay exact.
    /// </summary>
    public NewtonOutcome Solve(NewtonSystem system, Span<double> x, int maxIterations = 100, double tolerance = 1e-10)
    {
        var iterations = 0;
        var startSize = Largest(x);
        if (!Evaluate(system, x))
        {
            return NewtonOutcome.NotFinite;
        }

        while (residual.AsSpan().ContainsAnyExcept(0))
        {
            if (iterations++ == maxIterations)
            {
                return NewtonOutcome.TooManyIterations;
            }

            if (!Factor(x) || !Correction(step))
            {
                return NewtonOutcome.SingularJacobian;
            }

            // Components below the floor converge absolutely, as they may be heading for zero.
            var largest = Largest(x);
            var floor = Doubles.NegligibleShare * Math.Max(largest, startSize);
            var onlyRoundingLeft = MeasureRounding(x) <= 1 || Largest(step) <= Rounding * largest;
            if (RelativeLength(step, x, floor) <= tolerance)
            {
                Advance(x, 1, x);
                return Finish(x, NegligibleTolerances * tolerance * floor, largest);
            }

            if (!TakeDampedStep(system, x, onlyRoundingLeft ? 1 : SmallestDamping))
            {
                return onlyRoundingLeft ? Finish(x, floor, largest) : NewtonOutcome.NoProgress;
            }
        }

        return NewtonOutcome.Converged;
    }

    /// <summary>
    /// Whether the equations fix every component of a root to about six digits, as they do not at a repeated root.
    /// </summary>
    public bool IsWellDetermined(NewtonSystem system, ReadOnlySpan<double> x)
    {
        if (!Evaluate(system, x) || !Factor(x) || !Correction(step))
        {
            return false;
        }

        var determined = MeasureRounding(x) * Rounding <= WellDetermined;
        lu.Solve(noise);
        for (var i = 0; i < size; i++)
        {
            var scale = x[i] == 0 ? Largest(x) : Math.Abs(x[i]);
            determined &= Math.Abs(step[i]) + Math.Abs(noise[i]) <= WellDetermined * scale;
        }

        return determined;
    }

    // A small correction proves nothing if the Jacobian is singular to rounding, so that the last digit of x could
    // outweigh it.
    private NewtonOutcome Finish(Span<double> x, double negligible, double largest)
    {
        lu.Solve(noise);
        if (!(Largest(noise) <= Undetermined * largest))
        {
            return NewtonOutcome.SingularJacobian;
        }

        for (var i = 0; i < size; i++)
        {
            x[i] = Math.Abs(x[i]) <= Math.Min(negligible, StepsFromZero * Math.Abs(step[i])) ? 0 : x[i];
        }

        return NewtonOutcome.Converged;
    }

    private bool TakeDampedStep(NewtonSystem system, Span<double> x, double smallestDamping)
    {
        var length = Largest(step);
        for (var damping = 1.0; damping >= smallestDamping; damping /= 2)
        {
            Advance(x, damping, trial);
            if (Evaluate(system, trial) && Correction(nextStep) && Largest(nextStep) <= (1 - damping / 4) * length)
            {
                trial.CopyTo(x);
                return true;
            }
        }

        return false;
    }

    private void Advance(ReadOnlySpan<double> from, double damping, Span<double> to)
    {
        for (var i = 0; i < size; i++)
        {
            // What is left when a step cancels a component is rounding error.
            var value = from[i] - damping * step[i];
            to[i] = Math.Abs(value) <= Rounding * Math.Abs(from[i]) ? 0 : value;
        }
    }

    private bool Evaluate(NewtonSystem system, ReadOnlySpan<double> x)
    {
        system(x, residual, jacobian);
        return double.IsFinite(Largest(residual));
    }

    private bool Correction(Span<double> correction)
    {
        for (var i = 0; i < size; i++)
        {
            correction[i] = held[i] ? 0 : residual[i];
        }

        lu.Solve(correction);
        return double.IsFinite(Largest(correction));
    }

    // Zeros that no moving component can disturb are left out, so that pivoting cannot leak rounding error into them.
    private bool Factor(ReadOnlySpan<double> x)
    {
        for (var i = 0; i < size; i++)
        {
            held[i] = x[i] == 0 && residual[i] == 0;
        }

        for (var changed = held.Contains(true); changed;)
        {
            changed = false;
            for (var k = 0; k < jacobian.Length; k++)
            {
                if (held[k / size] && !held[k % size] && jacobian[k] != 0)
                {
                    held[k / size] = false;
                    changed = true;
                }
            }
        }

        var matrix = lu.Matrix;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var identity = i == j ? 1 : 0;
                matrix[i * size + j] = held[i] || held[j] ? identity : jacobian[i * size + j];
            }
        }

        return double.IsFinite(Largest(matrix)) && lu.Factor();
    }

    // Samples the change in the residuals when x moves by a few units in its last place. Returns the largest ratio of a
    // residual to it.
    private double MeasureRounding(ReadOnlySpan<double> x)
    {
        var ratio = 0.0;
        for (var i = 0; i < size; i++)
        {
            var reach = 0.0;
            for (var j = 0; j < size && !held[i]; j++)
            {
                reach += held[j] ? 0 : Rounding * Math.Abs(jacobian[i * size + j] * x[j]);
            }

            ratio = Math.Max(ratio, residual[i] == 0 ? 0 : Math.Abs(residual[i]) / reach);
            noise[i] = UsualShare * reach * SplitMix.Direction(i);
        }

        return ratio;
    }

    private static double RelativeLength(ReadOnlySpan<double> step, ReadOnlySpan<double> x, double floor)
    {
        var length = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            length = Math.Max(length, step[i] == 0 ? 0 : Math.Abs(step[i]) / Math.Max(Math.Abs(x[i]), floor));
        }

        return length;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
