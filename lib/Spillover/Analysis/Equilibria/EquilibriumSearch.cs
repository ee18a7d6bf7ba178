namespace Spillover.Analysis;

/// <summary>
/// Newton's method from many seeded starts, spread over the faces of the nonnegative orthant and over orders of
/// magnitude. It works for any equations, and cannot know what it has missed. It keeps only roots that the equations
/// pin down, so it leaves out a continuum or an exact fold rather than list a point that may not be a root. The choice
/// of starts, and the tests of a root, are ours.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="seed">Chooses the starts.</param>
/// <param name="effort">Scales the number of starts, and the limit on work.</param>
/// <param name="allowNegative">Whether the starts and the roots may have either sign.</param>
internal sealed class EquilibriumSearch(Model model, int seed = 1, double effort = 1, bool allowNegative = false)
{
    /// <summary>The most starts; a large model gets fewer, so that the search takes well under a second.</summary>
    private const int MaxStarts = 4000;

    /// <summary>The operations in one Newton step from every start, which sets how many a large model gets.</summary>
    private const double StartsBudget = 8e6;

    /// <summary>
    /// For each entry of the Jacobian: about the operations that filling and scaling it take, and the starts wanted,
    /// since a model with few states has few roots.
    /// </summary>
    private const double OperationsPerEntry = 20, StartsPerEntry = 200;

    /// <summary>In the units of <see cref="Costs"/>. Past it, the search returns what it has found.</summary>
    private const long MaxWork = 2_000_000_000;

    /// <summary>A rate is smooth if a nudge moves it as the Jacobian predicts, to this share.</summary>
    private const double SlopeTolerance = 0.01;

    private const int MaxIterations = 60;

    /// <summary>
    /// How many starts are first simulated, and for how many steps. The end time is never meant to bind.
    /// </summary>
    private const int SimulatedStarts = 10, SimulatedSteps = 150;

    private const double SimulatedTime = 1e9;

    /// <summary>Loose, since Newton's method finishes what a simulation begins.</summary>
    private static readonly Tolerance RoughTolerance = Tolerance.Of(1e-3, 1e-9);

    /// <summary>The second is for a rate as steep as x^1000000, which bends within the first.</summary>
    private static readonly double[] Nudges = [1e-6, 1e-9];

    private readonly int size = model.States.Count;
    private readonly Newton newton = new(model.States.Count);
    private readonly WorkBudget budget = new((long)(effort * MaxWork));
    private readonly SplitMix random = new(seed);
    private readonly List<Equilibrium> found = [];

    /// <summary>The work done so far, in the units of <see cref="Costs"/>.</summary>
    public long Work => budget.Spent;

    private NewtonSystem System => field ??= model.AsNewtonSystem(budget);

    /// <exception cref="InputException">The rates were not finite at any start.</exception>
    public List<Equilibrium> Run()
    {
        try
        {
            return TryStarts()
                ? found
                : throw new InputException($"The equations of {model.Name} are not finite at these parameter values.");
        }
        catch (WorkLimitException)
        {
            return found;
        }
    }

    // False if the rates were never finite.
    private bool TryStarts()
    {
        var formulaSize = model.Equations.Sum(equation => equation.WrittenSize);
        var cost = OperationsPerEntry * Math.Pow(size, 2) + Math.Pow(size, 3) / 3 + formulaSize;
        var wanted = Math.Min(MaxStarts, StartsPerEntry * size * size);
        var starts = Math.Max(3, effort * Math.Min(StartsBudget / cost, wanted));
        var everFinite = false;
        for (var attempt = 0; attempt < starts; attempt++)
        {
            var start = attempt switch
            {
                0 => new double[size],
                1 => [.. model.Start.Numbers],
                _ => RandomStart(),
            };
            everFinite |= Rates(start).All(double.IsFinite);
            if (attempt > 0 && attempt <= effort * SimulatedStarts)
            {
                Polish(Simulate(start));
            }

            var inside = start.ToArray();
            if (newton.Solve(PerCapita, inside, MaxIterations) == NewtonOutcome.Converged)
            {
                Polish(inside);
            }

            Polish(start);
        }

        return everFinite;
    }

    // With many states a random guess seldom converges, but a rough simulation comes close to whatever is stable on its
    // face.
    private double[] Simulate(double[] start)
    {
        var stepper = new Stepper(model.Compiled, RoughTolerance) { MaxSteps = SimulatedSteps };
        stepper.Reset(0, start, model.Parameters.Span);
        stepper.MaxWork = budget.Left / 2;
        stepper.AdvanceTo(SimulatedTime);
        budget.Spend(stepper.WorkSpent);
        return stepper.State.ToArray();
    }

    // A few seeded states, and then every state that they feed, so that the start is on a face that solutions do not
    // leave.
    private double[] RandomStart()
    {
        // Most starts are within a hundredfold of the model's own; a quarter range over sixteen orders of magnitude.
        double Factor(double decades) => Math.Pow(10, decades * (random.Next() - 0.5));
        var scale = Factor(random.Next(4) == 0 ? 16 : 4);
        var spread = 3 * random.Next();
        var seedShare = random.Next(3) switch { 0 => 1, 1 => random.Next(), _ => 1.0 / size };
        double SizeOf(double value) => value > 0 || (allowNegative && value < 0) ? value : 1;
        int Sign() => allowNegative && random.Next(2) == 0 ? -1 : 1;
        var typical = model.Start.Numbers.Select(value => scale * SizeOf(value) * Factor(spread) * Sign()).ToArray();
        var start = Array.ConvertAll(typical, value => random.Next() < seedShare ? value : 0);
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
        System(x, residual, jacobian);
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

    // A tiny state is one on its way to zero, whose rate has vanished by underflow.
    private void Polish(double[] state)
    {
        if (newton.Solve(System, state) == NewtonOutcome.Converged
            && state.All(value => value == 0 || (allowNegative ? Math.Abs(value) : value) > Doubles.SafeToSquare)
            && !found.Exists(known => IsSame(state, known.State.Span)) && newton.IsWellDetermined(System, state)
            && new Equilibrium(model, state) is var equilibrium && IsSmooth(state, equilibrium.Jacobian()))
        {
            found.Add(equilibrium);
        }
    }

    private static bool IsSame(double[] state, ReadOnlySpan<double> known)
    {
        var same = true;
        for (var i = 0; i < state.Length && same; i++)
        {
            same = Math.Abs(state[i] - known[i]) <= Newton.WellDetermined * Math.Abs(state[i]);
        }

        return same;
    }

    // Rounding makes steps of 1 - exp(-x) near zero and of 1 - tanh(x) far from it, and each step can pass for a root.
    // At a true one, nudging a state moves some rate as the Jacobian predicts.
    private bool IsSmooth(double[] state, double[] jacobian)
    {
        var rates = Rates(state);
        bool MovesAsPredicted(int j, double nudge) =>
            Rates([.. state.Select((value, i) => i == j ? (1 + nudge) * value : value)])
                .Select((rate, i) => (rate - rates[i]) / (nudge * state[j] * jacobian[i * size + j]))
                .Any(ratio => Math.Abs(ratio - 1) < SlopeTolerance);
        var present = Enumerable.Range(0, size).Where(j => state[j] != 0);
        return jacobian.All(double.IsFinite) && present.All(j => Nudges.Any(nudge => MovesAsPredicted(j, nudge)));
    }

    private double[] Rates(double[] state)
    {
        budget.Spend(Costs.Of(model.Compiled).Rates);
        return model.RatesAt(state);
    }
}
