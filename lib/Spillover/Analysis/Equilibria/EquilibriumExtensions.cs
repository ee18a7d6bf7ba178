namespace Spillover;

/// <summary>Finds the equilibria of a model, and linearises it.</summary>
public static class EquilibriumExtensions
{
    private const string Analysis = "The search for equilibria";

    /// <summary>One step of exact elimination, in the units of <see cref="Costs"/>.</summary>
    private const int EliminationStep = 10;

    /// <summary>
    /// The nonnegative equilibria. For polynomial and rational equations they are found by exact elimination, and the
    /// list is complete. For other equations, a continuum, or a model past the limit on work, a search adds what it can
    /// find, and the list says that it is incomplete.
    /// </summary>
    /// <exception cref="InputException">The equations depend on time, or are nowhere finite.</exception>
    public static EquilibriumSet Equilibria(this Model model) => model.Equilibria(allowNegative: false);

    /// <summary>
    /// As <see cref="Equilibria(Model)"/>, and on request with the equilibria that have states below zero.
    /// </summary>
    /// <exception cref="InputException">The equations depend on time, or are nowhere finite.</exception>
    public static EquilibriumSet Equilibria(this Model model, bool allowNegative) =>
        model.RequireAutonomous(Analysis).EquilibriaAt(conservation: null, allowNegative);

    /// <summary>
    /// The totals that the equations conserve at these parameters, such as S + I + R, with their values at the start.
    /// </summary>
    public static IReadOnlyList<ConservedTotal> ConservedTotals(this Model model) =>
        Conservation.Of(model)?.Totals ?? [];

    /// <summary>
    /// The equilibrium that Newton's method reaches from a guess. A species that cannot appear stays absent.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="guess">Values such as <c>"x = 1, y = 0"</c>; states left out come from the model's start.</param>
    /// <exception cref="InputException">
    /// A name is not a state, a value is out of range, or the equations depend on time.
    /// </exception>
    /// <exception cref="SolverException">
    /// Newton's method failed, or left the allowed range of a state; the message says how.
    /// </exception>
    public static Equilibrium EquilibriumNear(this Model model, Values guess)
    {
        var start = model.RequireAutonomous(Analysis).StartAt(guess).Start;
        var found = model.TryEquilibriumNear(start.Span, out var outcome) ?? NearAtItsTotals(model.StartAt(start))
            ?? throw new SolverException(
                $"Newton's method found no equilibrium from {start}: {Newton.Describe(outcome)}.");
        if (found.State.FirstOrDefault(state => !model.RangeOf(state.Key).Contains(state.Value)).Key is { } outside)
        {
            throw new SolverException(
                $"Newton's method went from {start} to {found}, where {outside} is out of range.");
        }

        return found;
    }

    /// <summary>The symbolic Jacobian: entry [i, j] is the derivative of the rate of state i by state j.</summary>
    public static ExprMatrix Jacobian(this Model model) =>
        new(model.States.Count, (i, j) => model.Compiled.JacobianEntries[i * model.States.Count + j]);

    /// <summary>The equilibria; if conservation laws are given, only those at the totals of the start.</summary>
    internal static EquilibriumSet EquilibriaAt(this Model model, Conservation? conservation, bool allowNegative)
    {
        model = conservation is null ? model.WithoutInfinities() : model;
        var exact = new ExactEquilibria(model, conservation, allowNegative);
        var search = exact.WhyIncomplete is null
            ? null
            : new EquilibriumSearch(conservation?.RestoringAt(model) ?? model, allowNegative: allowNegative);
        var searched = (search?.Run() ?? []).Where(exact.MayHaveMissed)
            .Select(found => conservation?.AsEquilibriumOf(model, found) ?? found);
        var whyIncomplete = exact.WhyIncomplete is { } reason
            ? $"{reason} {SlidingStates.Caution(model)}".TrimEnd()
            : null;
        return new(model, [.. exact.Found, .. searched], whyIncomplete)
        {
            Work = exact.Work,
            Cost = EliminationStep * exact.Work + (search?.Work ?? 0),
            AllowsNegative = allowNegative,
            Totals = conservation?.Totals ?? [],
        };
    }

    /// <summary>As <see cref="EquilibriumNear"/>, but null on failure, and with no check of ranges.</summary>
    internal static Equilibrium? TryEquilibriumNear(
        this Model model, ReadOnlySpan<double> guess, out NewtonOutcome outcome, WorkBudget? budget = null)
    {
        var state = guess.ToArray();
        outcome = new Newton(state.Length).Solve(model.AsNewtonSystem(budget), state);
        return outcome == NewtonOutcome.Converged ? new(model, state) : null;
    }

    internal static NewtonSystem AsNewtonSystem(this Model model, WorkBudget? budget = null) =>
        (x, residual, jacobian) =>
        {
            budget?.Spend(Costs.Of(model.Compiled).NewtonStep);
            model.Compiled.Rates(0, x, model.Parameters.Span, residual);
            model.Compiled.Jacobian(0, x, model.Parameters.Span, jacobian);
        };

    // A conservation law makes the Jacobian singular, and the guess then chooses the totals.
    private static Equilibrium? NearAtItsTotals(Model model) =>
        Conservation.Of(model) is { } laws && laws.Restoring.TryEquilibriumNear(model.Start.Span, out _) is { } found
            ? laws.AsEquilibriumOf(model, found)
            : null;
}
