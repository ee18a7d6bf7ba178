namespace Spillover.Analysis;

/// <summary>
/// The Floquet multipliers of a cycle, as logarithms. The linearised equations are solved in steps over which nothing
/// grows or shrinks much, and the steps are never multiplied out, so a multiplier of 1e-200 keeps its digits. The
/// choice of steps is ours, and <see cref="PeriodicSchur"/> takes the eigenvalues of their product.
/// </summary>
internal sealed class Floquet(CycleSpace space)
{
    /// <summary>The error of a multiplier's logarithm, within which it is taken to lie on the unit circle.</summary>
    private const double Margin = 1e-6;

    /// <summary>
    /// The most that a step's duration times the fastest rate may be. Its relative error is then about 1e-8.
    /// </summary>
    private const double LongestStep = 2;

    /// <summary>
    /// Enough for any multiplier that a double can hold. Faster modes are damped to zero rather than resolved.
    /// </summary>
    private const int MostSteps = 400;

    private readonly int[] absent = [.. Enumerable.Range(0, space.Range.Compiled.Size).Except(space.Chart.States)];

    /// <summary>Writes a row-major matrix for the coordinates at one time.</summary>
    private delegate void Linearisation(ReadOnlySpan<double> coordinates, double[] matrix);

    /// <summary>Changes a Jacobian to one for scaled coordinates and a unit of time.</summary>
    public static void Rescale(double[] jacobian, double[] scales, double duration)
    {
        for (var i = 0; i < scales.Length; i++)
        {
            for (var j = 0; j < scales.Length; j++)
            {
                jacobian[i * scales.Length + j] *= duration * scales[j] / scales[i];
            }
        }
    }

    /// <summary>
    /// The logarithms of the multipliers, without the 1 along the cycle: first the present states' and then the absent
    /// species', each by falling modulus. Where they cannot be computed they are 0, with an infinite uncertainty.
    /// </summary>
    public Eigenvalue[] Logarithms(double[] point)
    {
        var loop = space.LoopOf(point);
        var parameters = space.Range.ParametersAt(point[^1]);
        var present = OfPresent(loop, space.Chart.Parameters(parameters));
        return absent.Length == 0 ? present : [.. present, .. OfAbsent(loop, parameters)];
    }

    private static Eigenvalue[] Unknown(int count) =>
        [.. Enumerable.Repeat(new Eigenvalue(0, double.PositiveInfinity), count)];

    private Eigenvalue[] OfPresent(Loop loop, double[] parameters)
    {
        var equations = space.Chart.Equations;
        var scales = space.Scales(loop);
        if (Steps(loop, scales, (at, matrix) => equations.Jacobian(0, at, parameters, matrix)) is not { } steps)
        {
            return Unknown(space.Size - 1);
        }

        double[] Flow(double[] at)
        {
            var rates = new double[space.Size];
            equations.Rates(0, at, parameters, rates);
            return [.. rates.Zip(scales, (rate, scale) => rate / scale)];
        }

        var product =
            new PeriodicSchur(steps.ConvertAll(step => step.Transition), steps.ConvertAll(step => Flow(step.End)));

        // The flow should come back unchanged. In a plane, what it seems to gain is exactly what the other multiplier
        // lacks.
        var gain = product.KnownLogarithm;
        return product.Logarithms() is { } logarithms
            ? Spectrum.Sorted(logarithms.Select(value =>
                space.Size == 2 ? new Eigenvalue(value + gain, Margin) : new(value, Margin + Math.Abs(gain))))
            : Unknown(space.Size - 1);
    }

    private Eigenvalue[] OfAbsent(Loop loop, double[] parameters)
    {
        var model = space.Range.Compiled;
        var whole = new double[model.Size * model.Size];
        void Invaders(ReadOnlySpan<double> at, double[] matrix)
        {
            space.States.Slopes(model.Jacobian, space.Chart.ToState(at), parameters, whole);
            Spectrum.Submatrix(whole, model.Size, absent).CopyTo(matrix, 0);
        }

        return Steps(loop, Array.ConvertAll(absent, space.States.Typical), Invaders) is { } steps
            && new PeriodicSchur(steps.ConvertAll(step => step.Transition), known: null).Logarithms() is { } logarithms
                ? Spectrum.Sorted(logarithms.Select(value => new Eigenvalue(value, Margin)))
                : Unknown(absent.Length);
    }

    // The columns of each step's transition matrix, and the coordinates at its end.
    private List<(double[][] Transition, double[] End)>? Steps(Loop loop, double[] scales, Linearisation linearise)
    {
        var size = scales.Length;
        var radau = new Radau(size);
        var change = new double[Radau.Stages * size];
        double[] demands =
            [.. Enumerable.Range(0, loop.Intervals).Select(k => Fastest(loop, k, scales, linearise) / LongestStep)];
        var affordable = Math.Min(1, MostSteps / demands.Sum());
        if (!(affordable > 0))
        {
            return null;
        }

        List<(double[][], double[])> steps = [];
        for (var k = 0; k < loop.Intervals; k++)
        {
            var pieces = Math.Max(1, (int)Math.Ceiling(affordable * demands[k]));
            space.Effort.Work += pieces * (radau.Cost + Radau.Stages * Costs.Of(space.Range.Compiled).NewtonStep);
            for (var piece = 0; piece < pieces; piece++)
            {
                for (var j = 0; j < Radau.Stages; j++)
                {
                    linearise(loop.At(k, (piece + Radau.Nodes[j + 1]) / pieces), radau.Jacobians[j]);
                    Rescale(radau.Jacobians[j], scales, loop.Width(k) * loop.Period / pieces);
                }

                if (!radau.Factor())
                {
                    return null;
                }

                var columns = new double[size][];
                for (var i = 0; i < size; i++)
                {
                    radau.RespondToStart(i, change);
                    columns[i] = change[^size..];
                }

                steps.Add((columns, loop.At(k, (piece + 1.0) / pieces)));
            }
        }

        return steps;
    }

    // A bound on the fastest rate in an interval, times its duration. Pairs of entries make it independent of units.
    private static double Fastest(Loop loop, int interval, double[] scales, Linearisation linearise)
    {
        var size = scales.Length;
        var matrix = new double[size * size];
        var fastest = 0.0;
        for (var node = 0; node <= Radau.Stages; node += Radau.Stages / 2)
        {
            linearise(loop.AtNode(interval, node), matrix);
            for (var i = 0; i < size; i++)
            {
                var sum = 0.0;
                for (var j = 0; j < size; j++)
                {
                    sum += Math.Sqrt(Math.Abs(matrix[i * size + j] * matrix[j * size + i]));
                }

                fastest = Math.Max(fastest, sum);
            }
        }

        return fastest * loop.Width(interval) * loop.Period;
    }
}
