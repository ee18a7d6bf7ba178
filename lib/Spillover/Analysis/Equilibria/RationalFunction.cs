namespace Spillover;

/// <summary>A rate as a ratio of polynomials in the states, with the parameters put in exactly.</summary>
/// <param name="Numerator">Zero wherever the rate is.</param>
/// <param name="Factors">The monic factors of the denominator, kept apart so that a sum does not repeat those that its terms share.</param>
/// <param name="Constant">The value, if no state was involved.</param>
internal sealed record RationalFunction(Polynomial Numerator, Polynomial[] Factors, Rational? Constant = null)
{
    /// <summary>The rate of each state, or null for one that is not a rational function of the states.</summary>
    public static RationalFunction?[] RatesOf(Model model, WorkBudget budget)
    {
        var states = model.States.Select((_, i) => new RationalFunction(Polynomial.Of(Monomial.Of(i)), []));
        return model.Compiled.Derived(compiled => new RateTape(compiled.TapeOf(compiled.Equations))).Tape
            .Run<RationalFunction?>([null, .. states, .. model.ExactParameters.Select(Of)], (node, arguments) => Apply(node, [.. arguments], budget));
    }

    private static RationalFunction Of(Rational value) =>
        new(Polynomial.Of(Monomial.One, LazyRational.From(value.Numerator) / LazyRational.From(value.Denominator)), [], value);

    private static RationalFunction? Apply(Expr node, RationalFunction?[] arguments, WorkBudget budget) => (node.Op, arguments) switch
    {
        (Op.If, [{ Constant: { } condition }, var then, var otherwise]) => condition.Sign != 0 ? then : otherwise,
        _ when arguments.All(argument => argument?.Constant is not null) => OfConstants(node, [.. arguments.Select(argument => argument!.Constant)]),
        (Op.Negate, [{ } a]) => a with { Numerator = a.Numerator.Times(LazyRational.MinusOne) },
        (Op.Add, [{ } a, { } b]) => a.Add(LazyRational.One, b, budget),
        (Op.Subtract, [{ } a, { } b]) => a.Add(LazyRational.MinusOne, b, budget),
        (Op.Multiply, [{ Constant.Sign: 0 }, _] or [_, { Constant.Sign: 0 }]) => Of(0),
        (Op.Multiply, [{ } a, { } b]) => a.Times(b, budget),
        (Op.Divide, [{ } a, { } b]) => a.Over(b, budget),
        (Op.Power, [{ } a, { Constant: { IsInteger: true } power }]) => a.Pow(power, budget),
        _ => null,
    };

    // A constant that is not rational, such as exp(-k), is rounded to a double.
    private static RationalFunction? OfConstants(Expr node, Rational?[] arguments) =>
        Arithmetic.Exact(node, arguments) is { } exact ? Of(exact)
        : Arithmetic.Floating(node, [.. arguments.Select(argument => argument!.Value.ToDouble())]) is var rounded && double.IsFinite(rounded)
            ? Of(Rational.FromDouble(rounded))
            : null;

    private static Polynomial[] Without(Polynomial[] factors, Polynomial[] removed)
    {
        var rest = factors.ToList();
        foreach (var factor in removed)
        {
            if (rest.FindIndex(factor.HasValueOf) is >= 0 and var index)
            {
                rest.RemoveAt(index);
            }
        }

        return [.. rest];
    }

    private Polynomial NumeratorTimes(Polynomial[] factors, WorkBudget budget) =>
        factors.Aggregate(Numerator, (product, factor) => product.Times(factor, budget));

    private RationalFunction Add(LazyRational sign, RationalFunction other, WorkBudget budget)
    {
        var missing = Without(other.Factors, Factors);
        return new(NumeratorTimes(missing, budget).Add(sign, other.NumeratorTimes(Without(Factors, other.Factors), budget), budget), [.. Factors, .. missing]);
    }

    private RationalFunction Times(RationalFunction other, WorkBudget budget) =>
        Factors.Length + other.Factors.Length > Monomial.MaxDegree ? throw new WorkLimitException()
        : new(Numerator.Times(other.Numerator, budget), [.. Factors, .. other.Factors]);

    private RationalFunction? Over(RationalFunction divisor, WorkBudget budget) => divisor.Numerator.IsZero ? null : new(
        NumeratorTimes(Without(divisor.Factors, Factors), budget).Times(LazyRational.One / divisor.Numerator.Lead.Coefficient),
        [.. Without(Factors, divisor.Factors), .. divisor.Numerator.Degree > 0 ? [divisor.Numerator.Monic()] : Array.Empty<Polynomial>()]);

    private RationalFunction? Pow(Rational power, WorkBudget budget) =>
        power.Abs() > Monomial.MaxDegree ? throw new WorkLimitException()
        : power.Sign < 0 ? Of(1).Over(this, budget)?.Pow(-power, budget)
        : Enumerable.Repeat(this, (int)power.Numerator).Aggregate(Of(1), (product, factor) => product.Times(factor, budget));

    private sealed record RateTape(Tape Tape);
}
