namespace Spillover;

/// <summary>
/// Newton's method from many seeded starts, spread over the faces of the nonnegative orthant and over orders of magnitude.
/// It works for any equations, and cannot know what it has missed.
/// </summary>
internal sealed class EquilibriumSearch(Model model)
{
    /// <summary>The most starts; a large model gets fewer, so that the search takes well under a second.</summary>
    public const int MaxStarts = 4000;

    private const double SameShare = 1e-7;
    private const int MaxIterations = 60;

    private readonly int size = model.States.Count;
    private readonly Newton newton = new(model.States.Count);
    private readonly NewtonSystem system = model.AsNewtonSystem();
    private readonly Random random = new(1);
    private readonly List<Equilibrium> found = [];

    /// <exception cref="InputException">The rates were not finite at any start.</exception>
    public List<Equilibrium> Run()
    {
        var cost = 20 * Math.Pow(size, 2) + Math.Pow(size, 3) / 3 + model.Equations.Sum(equation => equation.WrittenSize);
        var starts = (int)Math.Clamp(4e6 / cost, 3, Math.Min(MaxStarts, 200.0 * size * size));
        var everFinite = false;
        for (var attempt = 0; attempt < starts; attempt++)
        {
            var start = attempt == 0 ? new double[size] : attempt == 1 ? [.. model.Start.Numbers] : RandomStart();
            everFinite |= Rates(start).All(double.IsFinite);
            var inside = start.ToArray();
            if (newton.Solve(PerCapita, inside, MaxIterations) == NewtonOutcome.Converged)
            {
                Polish(inside);
            }

            Polish(start);
        }

        return everFinite ? found : throw new InputException($"The equations of {model.Name} are not finite at these parameter values.");
    }

    /// <summary>Whether the Jacobian of the states that are present is singular or nearly so, as at a fold or on a continuum.</summary>
    public static bool IsSingular(Equilibrium equilibrium)
    {
        int[] present = [.. equilibrium.Present.Select(equilibrium.State.IndexOf)];
        var (jacobian, size) = (equilibrium.Jacobian(), equilibrium.State.Count);
        var eigenvalues = Spectrum.Of([.. from i in present from j in present select jacobian[i * size + j]], present.Length);
        return eigenvalues.Any(each => each.Magnitude <= 1e-12 * eigenvalues.Max(other => other.Magnitude));
    }

    // A few seeded states, and then every state that they feed, so that the start is on a face that solutions do not leave.
    private double[] RandomStart()
    {
        var (scale, spread) = (Math.Pow(10, random.Next(4) == 0 ? 16 * random.NextDouble() - 8 : 4 * random.NextDouble() - 2), 3 * random.NextDouble());
        var seedShare = random.Next(3) switch { 0 => 1, 1 => random.NextDouble(), _ => 1.0 / size };
        var typical = model.Start.Numbers.Select(value => scale * (value > 0 ? value : 1) * Math.Pow(10, spread * (random.NextDouble() - 0.5))).ToArray();
        var start = Array.ConvertAll(typical, value => random.NextDouble() < seedShare ? value : 0);
        while (true)
        {
            double[] fed = [.. Rates(start).Select((rate, i) => rate != 0 ? typical[i] : start[i])];
            if (fed.SequenceEqual(start))
            {
                return start;
            }

            start = fed;
        }
    }

    // Dividing each rate by its state removes the roots on the boundary, which would otherwise draw most starts.
    private void PerCapita(ReadOnlySpan<double> x, Span<double> residual, Span<double> jacobian)
    {
        system(x, residual, jacobian);
        for (var i = 0; i < size; i++)
        {
            if (x[i] != 0)
            {
                residual[i] /= x[i];
                jacobian[i * size + i] -= residual[i];
                foreach (ref var entry in jacobian.Slice(i * size, size))
                {
                    entry /= x[i];
                }
            }
        }
    }

    private void Polish(double[] state)
    {
        if (newton.Solve(system, state) != NewtonOutcome.Converged || state.Any(value => value < 0)
            || found.Exists(known => state.Zip(known.State.Numbers).All(pair => Math.Abs(pair.First - pair.Second) <= SameShare * pair.First)))
        {
            return;
        }

        // Near a singular root Newton's method stops at scattered points, so one of them stands for all on its face.
        var equilibrium = new Equilibrium(model, state);
        if (equilibrium.Jacobian().All(double.IsFinite) && !IsFlat(state)
            && !(IsSingular(equilibrium) && found.Exists(known => known.Present.SequenceEqual(equilibrium.Present) && IsSingular(known))))
        {
            found.Add(equilibrium);
        }
    }

    // Rates that stay zero as a state moves have underflowed, as exp(-x) does, or belong to a continuum.
    private bool IsFlat(double[] state) => Enumerable.Range(0, size).Any(i => state[i] != 0 && Rates(state).Zip(
        Rates([.. state.Select((value, j) => j == i ? 1.001 * value : value)])).All(pair => pair.First == pair.Second));

    private double[] Rates(double[] state)
    {
        var rates = new double[size];
        model.Compiled.Rates(0, state, model.Parameters.Span, rates);
        return rates;
    }
}
