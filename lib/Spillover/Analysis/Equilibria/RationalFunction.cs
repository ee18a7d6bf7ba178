namespace Spillover.Analysis;

/// <summary>A rate as a ratio of polynomials in the states, with the parameters put in exactly.</summary>
/// <param name="Numerator">Zero wherever the rate is.</param>
/// <param name="Factors">
/// The monic factors of the denominator, kept apart so that a sum does not repeat those that its terms share.
/// </param>
/// <param name="Constant">The value, if no state was involved.</param>
internal sealed record RationalFunction(Polynomial Numerator, Polynomial[] Factors, Rational? Constant = null)
{
    /// <summary>The rate of each state, or null for one that is not a rational function of the states.</summary>
    public static RationalFunction?[] RatesOf(Model model, ModularTrace trace)
    {
        var states = model.States.Select((_, i) => new RationalFunction(Polynomial.Of(Monomial.Of(i)), []));
        var parameters = model.Parameters.Select(each => Of(model.ExactValue(each.Key, each.Value), trace));
        return model.Compiled.RatesTape.Run<RationalFunction?>(
            [null, .. states, .. parameters], (node, arguments) => Apply(node, [.. arguments], trace));
    }

    private static RationalFunction Of(Rational value, ModularTrace trace) =>
        new(Polynomial.Of(Monomial.One, trace.Constant(value)), [], value);

    private static RationalFunction? Apply(Expr node, RationalFunction?[] arguments, ModularTrace trace) =>
        (node.Op, arguments) switch
        {
            (Op.If, [{ Constant: { } condition }, var then, var otherwise]) => condition.Sign != 0 ? then : otherwise,
            _ when arguments.All(argument => argument?.Constant is not null) =>
                OfConstants(node, [.. arguments.Select(argument => argument!.Constant)], trace),
            (Op.Negate, [{ } a]) => a with { Numerator = a.Numerator.Times(LazyRational.MinusOne, trace) },
            (Op.Add, [{ } a, { } b]) => a.Add(LazyRational.One, b, trace),
            (Op.Subtract, [{ } a, { } b]) => a.Add(LazyRational.MinusOne, b, trace),
            (Op.Multiply, [{ Constant.Sign: 0 }, _] or [_, { Constant.Sign: 0 }]) => Of(0, trace),
            (Op.Multiply, [{ } a, { } b]) => a.Times(b, trace),
            (Op.Divide, [{ } a, { } b]) => a.Over(b, trace),
            (Op.Power, [{ } a, { Constant: { IsInteger: true } power }]) => a.Pow(power, trace),
            _ => null,
        };

    // A constant that is not rational, such as exp(-k), is rounded to a double.
    private static RationalFunction? OfConstants(Expr node, Rational?[] arguments, ModularTrace trace)
    {
        if (Arithmetic.Exact(node, arguments) is { } exact)
        {
            return Of(exact, trace);
        }

        var rounded = Arithmetic.Floating(node, [.. arguments.Select(argument => argument!.Value.ToDouble())]);
        return double.IsFinite(rounded) ? Of(Rational.FromDouble(rounded), trace) : null;
    }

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

    private Polynomial NumeratorTimes(Polynomial[] factors, ModularTrace trace) =>
        factors.Aggregate(Numerator, (product, factor) => product.Times(factor, trace));

    private RationalFunction Add(LazyRational sign, RationalFunction other, ModularTrace trace)
    {
        var missing = Without(other.Factors, Factors);
        var addend = other.NumeratorTimes(Without(Factors, other.Factors), trace);
        return new(NumeratorTimes(missing, trace).Add(sign, addend, trace), [.. Factors, .. missing]);
    }

    private RationalFunction Times(RationalFunction other, ModularTrace trace) =>
        Factors.Length + other.Factors.Length <= Monomial.MaxDegree
            ? new(Numerator.Times(other.Numerator, trace), [.. Factors, .. other.Factors])
            : throw new WorkLimitException();

    private RationalFunction? Over(RationalFunction divisor, ModularTrace trace)
    {
        if (divisor.Numerator.IsZero)
        {
            return null;
        }

        var numerator = NumeratorTimes(Without(divisor.Factors, Factors), trace)
            .Times(trace.Reciprocal(divisor.Numerator.Lead.Coefficient), trace);
        var kept = Without(Factors, divisor.Factors);
        var monic = divisor.Numerator.Monic(trace);
        return new(numerator, monic.Degree > 0 ? [.. kept, monic] : kept);
    }

    private RationalFunction? Pow(Rational power, ModularTrace trace)
    {
        if (power.Abs() > Monomial.MaxDegree)
        {
            throw new WorkLimitException();
        }

        return power.Sign < 0
            ? Of(1, trace).Over(this, trace)?.Pow(-power, trace)
            : Enumerable.Repeat(this, (int)power.Numerator)
                .Aggregate(Of(1, trace), (product, factor) => product.Times(factor, trace));
    }
}
