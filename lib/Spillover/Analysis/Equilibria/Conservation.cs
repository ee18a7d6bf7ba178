using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// A model's linear conservation laws, Wx = T, and a model that restores them. That has the same states, parameters and
/// orbits at the start's totals, but draws any other totals back to those. So its equilibria and cycles are isolated,
/// and every solver can be used on it as it is. Each law then shows as one known eigenvalue or multiplier, which is
/// taken out of the results. The formula is ours. The idea, to make a constraint's error decay, is Baumgarte's (1972),
/// as "Constraint stabilization" in Drake's manual gives it for mechanical systems.
/// </summary>
internal sealed class Conservation
{
    private readonly Model model;
    private readonly Expr[][] laws;

    /// <summary>The rate at which the restoring model draws a total back.</summary>
    private readonly double rate;

    private Conservation(Model model, Expr[][] laws)
    {
        this.model = model;
        this.laws = laws;
        rate = TypicalRate(model);
        Totals = [.. laws.Select(law => new ConservedTotal(
            new(model.States, Array.ConvertAll(law, weight => model.Evaluate(weight))), model.Evaluate(AtStart(law))))];
    }

    /// <summary>The totals, with their weights at the model's own parameters.</summary>
    public IReadOnlyList<ConservedTotal> Totals { get; }

    /// <summary>
    /// The model with rates f - k D Wᵀ (W D Wᵀ)⁻¹ (Wx - T), whose totals obey (Wx)' = -k (Wx - T). D holds the squares
    /// of the states, so absent species stay absent, and the units of the states do not matter.
    /// </summary>
    public Model Restoring => field ??= MakeRestoring();

    /// <summary>The laws that hold for all values of the varied parameters, or null if there are none.</summary>
    public static Conservation? Of(Model model, params IReadOnlyCollection<string> varied)
    {
        if (model.Compiled.HasEvents)
        {
            return null;
        }

        var laws = LinearRelations.Among(model, varied).ConvertAll(relation => Weights(model, varied, relation));
        laws.RemoveAll(law => !Array.TrueForAll(law, weight => double.IsFinite(model.Evaluate(weight))));
        return laws.Count == 0 ? null : new(model, Tidied(laws));
    }

    /// <summary>
    /// Each law as a polynomial that is zero at the start's totals, at the parameters of <paramref name="at"/>.
    /// </summary>
    public Polynomial[] AsPolynomials(Model at, ModularTrace trace)
    {
        var parameters = at.ExactValues;
        Polynomial Term(Monomial monomial, Expr coefficient) => Polynomial.Of(
            monomial, trace.Constant(
                coefficient.TryEvaluateExactly(parameters) ?? Rational.FromDouble(at.Evaluate(coefficient))));
        return Array.ConvertAll(laws, law => law.Select((weight, i) => Term(Monomial.Of(i), weight))
            .Aggregate(Term(Monomial.One, -AtStart(law)), (sum, term) => sum.Add(LazyRational.One, term, trace)));
    }

    /// <summary>The restoring model at the parameters of <paramref name="at"/>.</summary>
    public Model RestoringAt(Model at) =>
        new(Restoring.Source with { Parameters = at.Parameters, Pinned = at.Source.Pinned }, Restoring.Scope,
            Restoring.Compiled);

    /// <summary>Takes the totals' eigenvalues out of those of the restoring model.</summary>
    public Eigenvalue[] WithoutTotals(Eigenvalue[] eigenvalues) =>
        WithoutNearest(eigenvalues, each => each.Value + rate);

    /// <summary>Takes the totals' multipliers out of those of a cycle of the restoring model.</summary>
    public Complex[] WithoutTotals(IEnumerable<Complex> multipliers, double period) =>
        WithoutNearest([.. multipliers], each => each / Math.Max(Math.Exp(-rate * period), Doubles.Tiny) - 1);

    /// <summary>The same for the logarithms of the multipliers.</summary>
    public Eigenvalue[] WithoutTotals(Eigenvalue[] logarithms, double period) =>
        WithoutNearest(logarithms, each => each.Value + rate * period);

    /// <summary>Takes the totals' eigenvalues, which are zero, out of those of the model itself.</summary>
    public Eigenvalue[] WithoutZeros(Eigenvalue[] eigenvalues) => WithoutNearest(eigenvalues, each => each.Value);

    /// <summary>
    /// An equilibrium of the restoring model as one of <paramref name="original"/>, at the same parameters.
    /// </summary>
    public Equilibrium AsEquilibriumOf(Model original, Equilibrium restored) =>
        new(original, restored.State.Span, WithoutTotals(restored.Modes)) { Totals = Totals };

    // If nothing can move at all, one is left, so that there is always a leading eigenvalue.
    private T[] WithoutNearest<T>(T[] all, Func<T, Complex> offset)
    {
        var nearest = Enumerable.Range(0, all.Length).OrderBy(k => offset(all[k]).Magnitude)
            .Take(Math.Min(laws.Length, all.Length - 1)).ToHashSet();
        return [.. all.Where((_, k) => !nearest.Contains(k))];
    }

    private Expr AtStart(Expr[] law) => Expr.Dot(law, model.Start.Numbers.Select(value => (Expr)value));

    private Model MakeRestoring()
    {
        // The states of a total that is zero can all vanish together, and must still be able to restore it.
        Expr Share(string state, int i) => Expr.Symbol(state).Pow(2)
            + (Totals.Any(total => total.Value == 0 && total.Weights.Numbers[i] != 0) ? 1 : 0);
        var shares = model.States.Select(Share).ToArray();
        var gram = laws.SelectMany(_ => laws, (row, column) => Expr.Dot(row.Zip(column, (a, b) => a * b), shares));
        var excess = laws.Select(law => Expr.Dot(law, model.States.Select(Expr.Symbol)) - AtStart(law));
        var pulls = SymbolicLu.Solve([.. gram], [.. excess.Select(each => rate * each)]);
        var rates = model.Source.Rates.Select((formula, i) =>
            formula with { Value = formula.Value - shares[i] * Expr.Dot(laws.Select(law => law[i]), pulls) });
        return new(model.Source with { Rates = [.. rates] });
    }

    // Weights that are not short fractions are solved for from the rates at a few points, as formulas in the varied
    // parameters.
    private static Expr[] Weights(Model model, IReadOnlyCollection<string> varied, Rational?[] relation)
    {
        var weights = Array.ConvertAll(relation, weight => Expr.Number(weight ?? 0));
        int[] unknown = [.. Enumerable.Range(0, relation.Length).Where(i => relation[i] is null)];
        Expr[] RatesAt(int sample)
        {
            var state = new Values(model.States, IrregularState(model, sample));
            Expr? Fixed(string name) =>
                LinearRelations.FixedValue(model, varied, name) is { } exact ? Expr.Number(exact) : null;
            Expr? ValueOf(string name) => state.TryGetValue(name, out var value) ? value : Fixed(name);
            return [.. model.Equations.Select(equation => equation.Substitute(ValueOf))];
        }

        var samples = Enumerable.Range(0, unknown.Length).Select(RatesAt).ToArray();
        var solution = SymbolicLu.Solve(
            [.. samples.SelectMany(_ => unknown, (rates, i) => rates[i])],
            Array.ConvertAll(samples, rates => -Expr.Dot(weights, rates)));
        foreach (var (i, weight) in unknown.Zip(solution))
        {
            weights[i] = weight.Symbols.Count == 0 ? Folded(weight) : weight;
        }

        return weights;
    }

    // Adds laws to one another to clear negative weights, so that they read as totals: S + C + P rather than S - E + P.
    private static Expr[][] Tidied(List<Expr[]> laws)
    {
        static bool IsNegative(Expr weight) => weight is { Op: Op.Number, Value.Sign: < 0 };
        var positive =
            laws.FindAll(law => Array.TrueForAll(law, weight => weight.Op == Op.Number && !IsNegative(weight)));
        Expr[] Tidy(Expr[] law)
        {
            for (var i = 0; i < law.Length; i++)
            {
                if (IsNegative(law[i]) && positive.Find(other => !other[i].IsZero) is { } other)
                {
                    var factor = law[i] / other[i];
                    law = [.. law.Zip(other, (a, b) => a - factor * b)];
                }
            }

            var first = law.First(weight => !weight.IsZero);
            return first.Op == Op.Number ? Array.ConvertAll(law, weight => weight / first) : law;
        }

        return [.. laws.Select(Tidy)];
    }

    private static Expr Folded(Expr constant)
    {
        if (constant.TryEvaluateExactly() is { } exact)
        {
            return Expr.Number(exact);
        }

        return double.IsFinite(constant.Evaluate()) ? constant.Evaluate() : constant;
    }

    // A rate of the model's own order makes the restoring model no stiffer, and no slower to settle.
    private static double TypicalRate(Model model)
    {
        var size = model.States.Count;
        var jacobian = model.JacobianAt(IrregularState(model, 0));
        var rates = Enumerable.Range(0, size).Select(i => Math.Abs(jacobian[i * size + i]))
            .Where(double.IsNormal).DefaultIfEmpty(1).Order().ToList();

        // The factor keeps it from being one of the model's own eigenvalues.
        return rates[rates.Count / 2] / Math.Sqrt(3);
    }

    // A positive state of the start's size, in few digits, at which nothing vanishes by coincidence.
    private static double[] IrregularState(Model model, int sample)
    {
        var mean = model.Start.Numbers.Average(Math.Abs);
        var unit = mean > 0 ? Math.Pow(10, Math.Floor(Math.Log10(mean))) : 1;
        var random = new SplitMix(sample);
        return [.. model.States.Select(_ => unit * (100 + random.Next(900)) / 1000)];
    }
}
