using System.Collections.Concurrent;

namespace Spillover.Analysis;

/// <summary>How a state appears in a <see cref="LogChart"/>.</summary>
internal enum Role
{
    /// <summary>It starts at zero and stays there, so it is left out.</summary>
    Absent,

    /// <summary>It stays positive, and its coordinate is its logarithm.</summary>
    Logarithm,

    /// <summary>
    /// It stays between zero and the ceiling of a <see cref="Share"/>, and its coordinate is its logit.
    /// </summary>
    Logit,

    /// <summary>It may change sign, and is its own coordinate.</summary>
    Itself,
}

/// <summary>
/// A model's equations with each population replaced by its logarithm. Growth from rarity and decay towards extinction
/// are then straight lines, which a solver follows in a few long steps and to any depth, so no species is ever lost to
/// rounding. A chart is such a choice of coordinates. <see cref="ChartSelector"/> makes the choice, and
/// <see cref="PerCapita"/> the rates.
/// </summary>
internal sealed class LogChart
{
    /// <summary>The logarithm below which a population is exactly 0 as a double.</summary>
    public const double Extinct = -746;

    private readonly Kernel constants;
    private readonly Dictionary<string, Expr> exponentials = [];

    /// <summary>
    /// The logarithms that are not coordinates themselves: those of shares, and of the scales of sums.
    /// </summary>
    private readonly Dictionary<string, Expr> logarithms = [];

    /// <summary>The ceiling of each state, if any has a logit. They depend on the parameters.</summary>
    private double[] ceilings = [];

    private LogChart(CompiledModel model, Role[] roles, ChartTerms formulas, bool[] dropped)
    {
        Model = model;
        Roles = roles;
        States = [.. Enumerable.Range(0, model.Size).Where(i => roles[i] != Role.Absent)];
        DroppedConstants = [.. formulas.Constants.Where((_, k) => dropped[k])];
        var symbols = formulas.Constants.Where((_, k) => !dropped[k]).Index()
            .ToDictionary(each => each.Item, each => $"#c{each.Index}");
        foreach (var share in formulas.Shares)
        {
            logarithms[model.States[share.State]] = LogarithmOf(share, Expr.Symbol(model.States[share.State]));
        }

        foreach (var (name, terms) in formulas.Scales)
        {
            logarithms[name] = terms.Select(Exponent).Aggregate((a, b) => MathFunction.Call("max", a, b));
        }

        var positive = model.States.Where((_, i) => roles[i] is Role.Logarithm or Role.Logit).ToHashSet();
        Expr? Meaning(string name)
        {
            var powers = positive.Contains(name) ? [(name, 1)] : formulas.Ratios.GetValueOrDefault(name);
            return powers is null ? null : Exponential(powers);
        }

        Expr Written(RateTerm term) =>
            Expr.Symbol(symbols[term.Constant]) * Product(term.Powers) * term.Shape.Substitute(Meaning);
        Expr Rate(RateTerm[] terms) =>
            Expr.Sum(terms.Where(term => symbols.ContainsKey(term.Constant)).Select(Written));
        Surface InCoordinates(Surface surface) => surface with { Level = surface.Level.Substitute(Meaning) };
        var rates = Array.ConvertAll(formulas.Terms, Rate);
        var locked = new LockedRates(rates, Array.ConvertAll(formulas.Surfaces, InCoordinates));

        // The constants are worked out once for each set of parameters, and passed after them.
        Constants = [.. symbols.Keys];
        constants = model.Compile(Constants);
        Equations = new(
            [.. States.Select(i => model.States[i])], [.. model.Parameters, .. symbols.Values], locked.Unlock(rates))
        {
            Locked = locked,
            Shares = [],
            Remainders = [],
        };
    }

    public CompiledModel Model { get; }

    /// <summary>The role of each of the model's states.</summary>
    public Role[] Roles { get; }

    /// <summary>For each coordinate, the place of its state in the model.</summary>
    public int[] States { get; }

    public int Size => States.Length;

    /// <summary>
    /// The rates of the coordinates. Their parameters are the model's, followed by <see cref="Constants"/>.
    /// </summary>
    public CompiledModel Equations { get; }

    public Expr[] Constants { get; }

    /// <summary>
    /// The constants of terms that were left out. The chart is right only for parameters that make these zero.
    /// </summary>
    public Expr[] DroppedConstants { get; }

    /// <summary>
    /// Whether the derivatives of <see cref="Equations"/> use a logarithm other than through an exponential.
    /// </summary>
    public bool UsesLogarithms => logarithms.Count > 0;

    /// <summary>The exponentials of coordinates that occur in <see cref="Equations"/>.</summary>
    public IReadOnlyCollection<Expr> Exponentials => exponentials.Values;

    /// <summary>
    /// The chart for the given roles, without the terms that vanish at these parameters. Charts are made once and kept.
    /// </summary>
    public static LogChart Of(CompiledModel model, Role[] roles, ReadOnlySpan<double> parameters)
    {
        var byRoles = model.Derived(_ => new ConcurrentDictionary<string, ChartTerms>());
        var formulas = byRoles.GetOrAdd(string.Concat(roles), _ => new(model, roles));
        var values = new double[formulas.Constants.Length];
        formulas.Evaluate(0, new double[model.Size], parameters, values);
        var dropped = Array.ConvertAll(values, value => value == 0);
        var chart = formulas.Charts.GetOrAdd(string.Concat(dropped), _ => new(model, roles, formulas, dropped));
        if (formulas.Shares.Length > 0)
        {
            chart = (LogChart)chart.MemberwiseClone();
            chart.ceilings = Ceilings(model, parameters);
        }

        return chart;
    }

    /// <summary>The ceiling of each state that is a share, and 0 for the others.</summary>
    public static double[] Ceilings(CompiledModel model, ReadOnlySpan<double> parameters)
    {
        var values = new double[model.Size];
        var named = new Values(model.Parameters, parameters);
        foreach (var share in ChartTerms.SharesOf(model))
        {
            values[share.State] = share.Ceiling.Evaluate(named);
        }

        return values;
    }

    /// <summary>Whether a coordinate is a logarithm or a logit, so that a change in it is a relative change.</summary>
    public bool IsLogarithm(int coordinate) => Roles[States[coordinate]] is Role.Logarithm or Role.Logit;

    /// <summary>
    /// How far a coordinate is from the ends that it cannot pass, as a logarithm: from zero, and for a share also from
    /// its ceiling.
    /// </summary>
    public double Depth(int coordinate, double value) => Roles[States[coordinate]] switch
    {
        Role.Logarithm => value,
        Role.Logit => -Math.Abs(value),
        _ => 0,
    };

    /// <summary>The parameters that <see cref="Equations"/> take, given the model's.</summary>
    public double[] Parameters(ReadOnlySpan<double> parameters)
    {
        double[] all = [.. parameters, .. new double[Constants.Length]];
        constants(0, new double[Model.Size], parameters, all.AsSpan(parameters.Length));
        return all;
    }

    public void ToCoordinates(ReadOnlySpan<double> state, Span<double> coordinates)
    {
        for (var k = 0; k < Size; k++)
        {
            var x = state[States[k]];
            coordinates[k] = Roles[States[k]] switch
            {
                Role.Logarithm => Math.Log(x),
                Role.Logit => Math.Log(x / (ceilings[States[k]] - x)),
                _ => x,
            };
        }
    }

    public double[] ToState(ReadOnlySpan<double> coordinates)
    {
        var state = new double[Model.Size];
        for (var k = 0; k < Size; k++)
        {
            state[States[k]] = Roles[States[k]] switch
            {
                Role.Logarithm => Math.Exp(coordinates[k]),
                Role.Logit => ceilings[States[k]] / (1 + Math.Exp(-coordinates[k])),
                _ => coordinates[k],
            };
        }

        return state;
    }

    /// <summary>The logarithm of a share from its logit, in a form that cannot overflow.</summary>
    private static Expr LogarithmOf(Share share, Expr logit)
    {
        var below = MathFunction.Call("min", logit, Expr.Zero);
        var logistic = below - MathFunction.Call("ln", Expr.One + MathFunction.Call("exp", 2 * below - logit));
        return share.Ceiling.IsOne ? logistic : MathFunction.Call("ln", share.Ceiling) + logistic;
    }

    private Expr Exponent((string Name, int Power)[] powers)
    {
        Expr Logarithm(string name) => logarithms.GetValueOrDefault(name) ?? Expr.Symbol(name);
        return Expr.Sum(powers.OrderByDescending(each => each.Power).Select(each => each.Power * Logarithm(each.Name)));
    }

    // A ratio needs an exponential of its own, because it may be of ordinary size when both its parts underflow.
    private Expr Product((string Name, int Power)[] powers) => Array.Exists(powers, factor => factor.Power < 0)
        ? Exponential(powers)
        : powers.Aggregate(Expr.One, (product, factor) => product * Exponential([(factor.Name, 1)]).Pow(factor.Power));

    private Expr Exponential((string Name, int Power)[] powers)
    {
        exponentials.TryAdd(string.Concat(powers), MathFunction.Call("exp", Exponent(powers)));
        return exponentials[string.Concat(powers)];
    }
}
