using System.Numerics;

namespace Spillover;

/// <summary>What an orbit does in the long run.</summary>
public enum AttractorKind
{
    /// <summary>It comes to rest at a stable equilibrium.</summary>
    Equilibrium,

    /// <summary>It approaches a stable periodic orbit.</summary>
    Cycle,

    /// <summary>Neither was shown, as with a centre, chaos or unbounded growth.</summary>
    Unsettled,
}

/// <summary>
/// Where the orbit from a model's start ends up. Species that the start leaves out, and that nothing brings in, stay
/// out: stability is then verified among the rest, and <see cref="InvasionRate"/> says whether the missing ones could
/// come in.
/// </summary>
public sealed class Attractor
{
    /// <summary>Two answers are one if they agree to these shares. A weak cycle is known less well.</summary>
    private const double SameEquilibrium = Newton.WellDetermined, SameCycle = 1e-4;

    private readonly Equilibrium? equilibrium;
    private readonly Cycle? cycle;
    private readonly Conservation? conservation;

    internal Attractor(Equilibrium equilibrium)
    {
        Model = equilibrium.Model;
        Kind = AttractorKind.Equilibrium;
        this.equilibrium = equilibrium;
    }

    internal Attractor(Cycle cycle)
    {
        Model = cycle.Model;
        Kind = AttractorKind.Cycle;
        this.cycle = cycle;
    }

    internal Attractor(Model model, string reason)
    {
        Model = model;
        Kind = AttractorKind.Unsettled;
        Reason = reason;
    }

    /// <summary>The attractor of a model with conserved totals, from that of its restoring model.</summary>
    internal Attractor(Model model, Conservation conservation, Attractor restored)
    {
        Model = model;
        Kind = restored.Kind;
        Reason = restored.Reason;
        this.conservation = conservation;
        cycle = restored.cycle;
        equilibrium = restored.equilibrium is { } rest
            ? conservation.AsEquilibriumOf(model, rest).WithSurrogateOf(rest)
            : null;
    }

    /// <summary>The model, with the parameters and the start that lead here.</summary>
    public Model Model { get; }

    /// <summary>
    /// The totals that the model conserves. The orbit keeps those of the start, and stability is judged at them.
    /// </summary>
    public IReadOnlyList<ConservedTotal> Totals => conservation?.Totals ?? [];

    /// <summary>An equilibrium, a cycle, or neither.</summary>
    public AttractorKind Kind { get; }

    /// <summary>Why the orbit is unsettled; null if it is not.</summary>
    public string? Reason { get; }

    /// <summary>The equilibrium, or one point on the cycle. An absent species is exactly 0.</summary>
    /// <exception cref="SolverException">The orbit is unsettled.</exception>
    public Values State => equilibrium?.State ?? Cycle.State;

    /// <summary>The equilibrium, with its eigenvalues and sensitivities.</summary>
    /// <exception cref="SolverException">The attractor is not an equilibrium.</exception>
    public Equilibrium Equilibrium => equilibrium ?? throw Not("an equilibrium");

    /// <summary>The least period of the cycle.</summary>
    /// <exception cref="SolverException">The attractor is not a cycle.</exception>
    public double Period => Cycle.Period;

    /// <summary>
    /// The cycle's Floquet multipliers by falling modulus: one for each state, less one for each of
    /// <see cref="Totals"/>. The one along the cycle is 1.
    /// </summary>
    /// <exception cref="SolverException">The attractor is not a cycle.</exception>
    public IReadOnlyList<Complex> Multipliers =>
        (conservation?.WithoutTotals(Cycle.Multipliers, Period) ?? Cycle.Multipliers).AsReadOnly();

    /// <summary>The states that are zero throughout, in the model's order.</summary>
    /// <exception cref="SolverException">The orbit is unsettled.</exception>
    public IReadOnlyList<string> Absent =>
        [.. equilibrium is null ? Cycle.Absent.Select(i => Model.States[i]) : Model.States.Except(equilibrium.Present)];

    /// <summary>Whether the start has kept out a species that would grow from a few individuals.</summary>
    internal bool IsInvadable => Model.Start.Span.Contains(0)
        && (equilibrium is null
            ? Multipliers[0].Magnitude > 1 + Cycle.NeutralMargin
            : equilibrium.Stability == Stability.Unstable);

    /// <summary>Each state's average over time.</summary>
    internal double[] MeanState =>
        equilibrium?.State.Span.ToArray() ?? [.. Model.States.Select((_, i) => Cycle.Mean(state => state[i]))];

    private Cycle Cycle => cycle ?? throw Not("a cycle");

    /// <summary>
    /// The value of any expression in the model's names: at the equilibrium, or averaged over one period of the cycle.
    /// </summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    /// <exception cref="SolverException">The orbit is unsettled.</exception>
    public double this[Expr quantity] => equilibrium?[quantity] ?? Cycle.Mean(AsFunction(quantity));

    /// <summary>The least and greatest values of a quantity. At an equilibrium they are equal.</summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    /// <exception cref="SolverException">The orbit is unsettled.</exception>
    public (double Min, double Max) Range(Expr quantity) => equilibrium is null
        ? (0 - Cycle.Maximum(AsFunction(-quantity)), Cycle.Maximum(AsFunction(quantity)))
        : (this[quantity], this[quantity]);

    /// <summary>
    /// The long-run growth rate of a few individuals of an absent species. It can invade if this is positive.
    /// </summary>
    /// <param name="invaders">
    /// States of the species. The absent patches and stages that they feed are included with them.
    /// </param>
    /// <exception cref="InputException">No state is named, or one is unknown or not absent.</exception>
    /// <exception cref="SolverException">The orbit is unsettled.</exception>
    public double InvasionRate(params IEnumerable<string> invaders)
    {
        string[] names = [.. invaders.Select(Model.ResolveState).Distinct()];
        if (names.Length == 0)
        {
            throw new InputException("An invasion rate needs the name of at least one state.");
        }

        if (names.Except(Absent).FirstOrDefault() is { } present)
        {
            throw new InputException($"{present} is already present, so it cannot invade. "
                + "Name every state of the species, and start each at 0.");
        }

        var places = Invasion.WithOffspring(Model, State, [.. names.Select(Model.Start.IndexOf)]);
        return equilibrium is null ? Invasion.Rate(Cycle, places) : Invasion.Rate(equilibrium, places);
    }

    /// <summary>A line that says what was found.</summary>
    public override string ToString() => Kind switch
    {
        AttractorKind.Equilibrium => $"Equilibrium at {State}",
        AttractorKind.Cycle => FormattableString.Invariant($"Cycle of period {Period:G9} through {State}"),
        _ => $"Unsettled. {Reason}",
    };

    /// <summary>Whether two searches have found one attractor.</summary>
    internal bool IsSameAs(Attractor other)
    {
        if (this == other || Kind != other.Kind)
        {
            return this == other;
        }

        var tolerance = cycle is null ? SameEquilibrium : SameCycle;
        var sizes = cycle is null
            ? MeanState
            : [.. Model.States.Select((_, i) => cycle.Mean(state => Math.Abs(state[i])))];
        var floor = Doubles.NegligibleShare * sizes.Max(Math.Abs);
        return MeanState.Zip(other.MeanState, sizes)
            .All(each => Math.Abs(each.First - each.Second) <= tolerance * Math.Abs(each.Third) + floor)
            && (cycle is null || Math.Abs(Period - other.Period) <= tolerance * Period);
    }

    private Func<double[], double> AsFunction(Expr quantity)
    {
        var kernel = Contact.Observe(Model.Compiled, Model.Expand(quantity));
        var value = new double[1];
        return state =>
        {
            kernel(0, state, Model.Parameters.Span, value);
            return value[0];
        };
    }

    private SolverException Not(string wanted) =>
        new(Reason is null
            ? $"The attractor of {Model.Name} is not {wanted}. {this}."
            : $"{Model.Name} has no attractor from this start. {Reason}");
}
