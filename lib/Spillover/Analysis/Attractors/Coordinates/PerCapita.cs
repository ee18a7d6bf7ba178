namespace Spillover.Analysis;

/// <summary>One term of a rate: a constant, times powers of populations, times a shape.</summary>
/// <param name="Constant">An expression in the parameters.</param>
/// <param name="Powers">Each population's name with its exponent, in order of name.</param>
/// <param name="Shape">What is not a power, such as 1/(1 + h*x). It is 1 throughout a polynomial model.</param>
internal sealed record RateTerm(Expr Constant, (string Name, int Power)[] Powers, Expr Shape)
{
    public static RateTerm operator *(RateTerm a, RateTerm b) =>
        new(a.Constant * b.Constant, Combine(a, b, 1), a.Shape * b.Shape);

    public static RateTerm operator /(RateTerm a, RateTerm b) =>
        new(a.Constant / b.Constant, Combine(a, b, -1), a.Shape / b.Shape);

    public static RateTerm Population(string name) => new(Expr.One, [(name, 1)], Expr.One);

    private static (string, int)[] Combine(RateTerm a, RateTerm b, int sign) =>
    [
        .. a.Powers.Concat(b.Powers.Select(factor => factor with { Power = sign * factor.Power }))
            .GroupBy(factor => factor.Name, (name, factors) => (Name: name, Power: factors.Sum(factor => factor.Power)))
            .Where(factor => factor.Power != 0).OrderBy(factor => factor.Name, StringComparer.Ordinal),
    ];
}

/// <summary>
/// Divides a population's rate by the population, term by term, so that the result is still defined when that
/// underflows. The rate is first expanded into <see cref="RateTerm"/>s, whose powers cancel exactly. The method is
/// ours.
/// </summary>
/// <param name="states">Every state.</param>
/// <param name="populations">The states that are known to be positive.</param>
/// <param name="operations">The operations in all the rates that will be divided.</param>
internal sealed class PerCapita(IReadOnlySet<string> states, IReadOnlySet<string> populations, int operations)
{
    /// <summary>A product of sums that would have more terms than this is left as it is written.</summary>
    private const int MaxProductTerms = 256;

    /// <summary>
    /// Each operation handles all the terms so far, so a very long model leaves its long sums as they are written.
    /// </summary>
    private const int MaxOperationsTimesTerms = 4_000_000, FewestTerms = 16;

    /// <summary>A higher power is left as it is written, since expanding it repeats its factors.</summary>
    private const int MaxPower = 64;

    /// <summary>
    /// While a slope has changed by less than this share, its value half-way gives a difference quotient to ten digits.
    /// </summary>
    private const double StraightShare = 1e-5;

    /// <summary>
    /// A longer sum in a divisor is left as it is written, since each of its terms costs an exponential.
    /// </summary>
    private const int MostScaledTerms = 16;

    private readonly Dictionary<Expr, RateTerm> divisors = [];

    /// <summary>
    /// For each divisor such as S + I, a name for its largest product of populations, with all its products.
    /// </summary>
    public OrderedDictionary<string, (string Name, int Power)[][]> Scales { get; } = [];

    /// <summary>Names for the ratios of those products to their scale. They lie between 0 and 1 at any depth.</summary>
    public Dictionary<string, (string Name, int Power)[]> Ratios { get; } = [];

    public RateTerm[] Of(Expr rate, string population) =>
    [
        .. rate.Fold<RateTerm[]>(Expand).GroupBy(term => string.Concat(term.Powers))
            .SelectMany(alike => MayCancel(alike, population) ? [Merged(alike)] : alike.AsEnumerable())
            .Select(term => Divide(term, population)),
    ];

    /// <summary>
    /// Whether terms that lack the population as a factor may still vanish with it, as 1 and -exp(-x) do together.
    /// </summary>
    private static bool MayCancel(IEnumerable<RateTerm> alike, string population)
    {
        bool IsFactorOf(RateTerm term) => Array.Exists(term.Powers, factor => factor.Name == population);
        return alike.Count() > 1 && alike.Any(term => term.Shape.Symbols.Contains(population) && !IsFactorOf(term));
    }

    private static RateTerm Merged(IEnumerable<RateTerm> alike)
    {
        var shape = Expr.Sum(alike.Select(term => term.Constant * term.Shape));
        return new(Expr.One, alike.First().Powers, shape);
    }

    private static RateTerm Divide(RateTerm term, string population)
    {
        var divided = term / RateTerm.Population(population);
        if (!divided.Powers.Contains((population, -1)) || !term.Shape.Symbols.Contains(population))
        {
            return divided;
        }

        // A shape such as 1 - exp(-x) vanishes with x, and is all rounding error long before that. Adding a
        // tiny number keeps a quotient such as x^2.5/x defined when x underflows.
        var x = Expr.Symbol(population);
        var slope = term.Shape.Derivative(population);
        Expr At(Expr expression, Expr value) => expression.Substitute(population, value);
        var first = At(slope, Expr.Zero);
        var bend = MathFunction.Call("abs", slope - first);
        var straight = Expr.Node(Op.Less, bend, StraightShare * MathFunction.Call("abs", first));
        var useSlope = Expr.Node(Op.And, Expr.Node(Op.Equal, At(term.Shape, Expr.Zero), Expr.Zero), straight);
        var shape = Expr.Node(Op.If, useSlope, At(slope, x / 2), At(term.Shape / x, x + Doubles.Tiny));
        return term with { Shape = shape };
    }

    private RateTerm[] Expand(Expr node, ReadOnlySpan<RateTerm[]> parts)
    {
        if (node.Op == Op.Symbol && states.Contains(node.Name))
        {
            return [populations.Contains(node.Name) ? RateTerm.Population(node.Name) : AsShape(node)];
        }

        var x = parts.ToArray();
        if (Array.TrueForAll(x, part => part is [{ Powers: [], Shape.IsOne: true }]))
        {
            return [new(node, [], Expr.One)];
        }

        RateTerm[] terms = node.Op switch
        {
            Op.Negate => Negated(x[0]),
            Op.Add => Collected([.. x[0], .. x[1]]),
            Op.Subtract => Collected([.. x[0], .. Negated(x[1])]),
            Op.Multiply when IsShortProduct(x[0], x[1]) => Collected(x[0].SelectMany(_ => x[1], (a, b) => a * b)),
            Op.Divide => [.. x[0].Select(term => term / AsDivisor(node.Arguments[1], x[1]))],
            Op.Power when x[0] is [var single] && node.Arguments[1].SmallInteger is > 0 and var power
                && power * single.Powers.Sum(factor => Math.Abs(factor.Power)) is > 0 and <= MaxPower =>
                [Enumerable.Repeat(single, power).Aggregate((a, b) => a * b)],
            _ => [AsShape(node)],
        };
        var isTooLong = terms.Length > Math.Max(FewestTerms, MaxOperationsTimesTerms / operations);
        var isTooHigh = terms.SelectMany(term => term.Powers).Any(factor => Math.Abs(factor.Power) > MaxPower);
        return isTooLong || isTooHigh ? [AsShape(node)] : terms;
    }

    private static bool IsShortProduct(RateTerm[] a, RateTerm[] b) =>
        Math.Min(a.Length, b.Length) == 1 || a.Length * b.Length <= MaxProductTerms;

    /// <summary>
    /// A divisor as one term. A sum that vanishes with its populations is its scale times a moderate shape.
    /// </summary>
    private RateTerm AsDivisor(Expr node, RateTerm[] terms)
    {
        if (terms.Length == 1)
        {
            return terms[0];
        }

        if (terms.Length > MostScaledTerms || Array.Exists(terms, term => term.Powers.Length == 0))
        {
            return AsShape(node);
        }

        if (!divisors.TryGetValue(node, out var divisor))
        {
            var scale = RateTerm.Population($"#scale{Scales.Count}");
            Scales[scale.Powers[0].Name] = Array.ConvertAll(terms, term => term.Powers);
            var shape = Expr.Zero;
            foreach (var term in terms)
            {
                var ratio = $"#ratio{Ratios.Count}";
                Ratios[ratio] = (term / scale).Powers;
                shape += term.Constant * term.Shape * Expr.Symbol(ratio);
            }

            divisors[node] = divisor = scale with { Shape = shape };
        }

        return divisor;
    }

    private static RateTerm AsShape(Expr node) => new(Expr.One, [], node);

    private static RateTerm[] Negated(RateTerm[] terms) =>
        Array.ConvertAll(terms, term => term with { Constant = -term.Constant });

    private static RateTerm[] Collected(IEnumerable<RateTerm> terms) =>
    [
        .. terms.GroupBy(term => (string.Concat(term.Powers), term.Shape))
            .Select(alike => alike.Aggregate((a, b) => a with { Constant = a.Constant + b.Constant })),
    ];
}
