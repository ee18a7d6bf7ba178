using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// How a few individuals of absent species fare among the residents: the eigenvalues of their block of the Jacobian at
/// an equilibrium, and of their monodromy matrix on a cycle.
/// </summary>
internal static class Invasion
{
    /// <summary>The invaders are rescaled when they leave this range, so that nothing overflows.</summary>
    private const double SmallestNorm = 1e-3, LargestNorm = 1e3;

    /// <summary>Well below the error of the cycle itself.</summary>
    private static readonly Tolerance StepTolerance = new(1e-11, 1e-14, Doubles.Tiny);

    /// <summary>The invaders, and every absent state that they feed directly or through others.</summary>
    public static int[] WithOffspring(Model model, Values state, List<int> invaders)
    {
        var jacobian = model.JacobianAt(state.Span);
        for (var k = 0; k < invaders.Count; k++)
        {
            var fed = Enumerable.Range(0, state.Count)
                .Where(i => state.Numbers[i] == 0 && jacobian[i * state.Count + invaders[k]] != 0);
            invaders.AddRange([.. fed.Except(invaders)]);
        }

        return [.. invaders];
    }

    /// <summary>
    /// The largest real part among the eigenvalues of the invaders' rows and columns of the Jacobian.
    /// </summary>
    public static double Rate(Equilibrium residents, int[] invaders) =>
        Spectrum.Of(residents.Jacobian(), residents.State.Count, invaders)[0].Real;

    /// <summary>The leading Floquet exponent of the invaders.</summary>
    public static double Rate(Cycle residents, int[] invaders)
    {
        var (multipliers, logScale) = ScaledMultipliers(residents, invaders);
        return (logScale + Math.Log(multipliers.Max(multiplier => multiplier.Magnitude))) / residents.Period;
    }

    public static IEnumerable<Complex> Multipliers(Cycle residents, int[] invaders)
    {
        var (multipliers, logScale) = invaders.Length == 0 ? ([], 0) : ScaledMultipliers(residents, invaders);
        return multipliers.Select(multiplier => multiplier * Math.Exp(logScale));
    }

    /// <summary>The eigenvalues of the monodromy matrix, and the logarithm of a factor taken out of them.</summary>
    private static (Complex[] Multipliers, double LogScale) ScaledMultipliers(Cycle residents, int[] invaders)
    {
        var stepper = new Stepper(VariationalEquations(residents, invaders), StepTolerance);
        var columns = invaders.Select((_, j) => MonodromyColumn(stepper, residents, invaders.Length, j)).ToList();
        var largest = columns.Max(column => column.LogScale);
        var transposed = columns.SelectMany(
            column => column.Entries, (column, entry) => entry * Math.Exp(column.LogScale - largest));
        return (Spectrum.Of(transposed.ToArray(), invaders.Length), largest);
    }

    /// <summary>The model's equations, followed by the invaders' linearised ones.</summary>
    private static CompiledModel VariationalEquations(Cycle residents, int[] invaders)
    {
        var model = residents.Model.Compiled;
        var held = residents.Fixed.ToDictionary(i => model.States[i], i => (Expr)residents.State.Numbers[i]);
        string[] rare = [.. invaders.Select(i => $"#rare{i}")];
        Expr Linearised(int i) =>
            Expr.Dot(invaders.Select(j => model.JacobianEntries[i * model.Size + j]), rare.Select(Expr.Symbol));
        var rates = model.Equations.Concat(invaders.Select(Linearised)).Select(rate => rate.Substitute(held));
        return new([.. model.States, .. rare], model.Parameters, [.. rates]);
    }

    /// <summary>Carries one invader once round the cycle.</summary>
    private static (double[] Entries, double LogScale) MonodromyColumn(
        Stepper stepper, Cycle residents, int count, int column)
    {
        var size = residents.Model.States.Count;
        var parameters = residents.Model.Parameters.Span;
        var unit = new double[count];
        unit[column] = 1;
        stepper.Reset(0, [.. residents.State.Span, .. unit], parameters);
        var logScale = 0.0;
        while (stepper.Step(residents.Period))
        {
            var invaders = stepper.State[size..].ToArray();
            var norm = invaders.Max(Math.Abs);
            if (norm is > LargestNorm or < SmallestNorm)
            {
                logScale += Math.Log(norm);
                double[] rescaled = [.. stepper.State[..size], .. invaders.Select(value => value / norm)];
                stepper.Reset(stepper.Time, rescaled, parameters);
            }
        }

        return stepper.Outcome == IntegrationOutcome.Completed
            ? (stepper.State[size..].ToArray(), logScale)
            : throw new SolverException(stepper.Describe());
    }
}
