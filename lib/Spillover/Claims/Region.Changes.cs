namespace Spillover;

// Checks of how a quantity changes with one name: trends, orders and limits.
public sealed partial class Region
{
    // Wide enough for the next term of an expansion, and narrow enough to tell orders that differ by a half.
    private const double OrderTolerance = 0.1;

    /// <summary>
    /// Checks that a quantity rises strictly with one name, wherever both points are in the region. Sampling raises
    /// the name by 1%. A proof covers a rise of any size or, after <see cref="AtEquilibria"/>, the slope along
    /// each branch of equilibria.
    /// </summary>
    /// <exception cref="InputException">The name is derived from others, and so cannot be moved alone.</exception>
    public Check Increases(Expr quantity, string with) => HasTrend(quantity, with, +1);

    /// <summary>
    /// Checks that a quantity falls strictly with one name, as <see cref="Increases"/> checks a rise.
    /// </summary>
    /// <inheritdoc cref="Increases"/>
    public Check Decreases(Expr quantity, string with) => HasTrend(quantity, with, -1);

    /// <summary>
    /// Checks that an error is proportional to a power of a small parameter, by halving the parameter.
    /// </summary>
    /// <param name="error">The exact value less the approximation.</param>
    /// <param name="small">The name of the small parameter.</param>
    /// <param name="order">The power, which the measured one must match to 0.1.</param>
    /// <param name="at">The value from which the parameter is halved.</param>
    public Check HasOrder(Expr error, string small, double order, double at = 1e-4)
    {
        var power = Known(small).Pow(order);
        var wording = new Wording("", (
            $"{Known(error)} is of order {power}", $@"{ToLatex(error)} \text{{ is of order }} {ToLatex(power)}"));
        var method = $"the order is measured, to an absolute {Estimate.Format(OrderTolerance)}, by halving {small}";
        return Let(small, at).Settle(wording, [error], (region, parts) =>
            new(sample => region.JudgeOrder(sample, parts[0], small, order, at))
            {
                Method = method,
                IsAsymptotic = true,
            });
    }

    /// <summary>Checks a limit, from the gap at ever smaller distances from the target.</summary>
    /// <param name="quantity">What tends to the limit.</param>
    /// <param name="limit">A formula, <c>"inf"</c> or <c>"-inf"</c>.</param>
    /// <param name="when">
    /// As in <c>"D -> Dmax"</c> or <c>"D -> inf"</c>. A finite target is approached from zero, and 0 from above.
    /// </param>
    public Check Tends(Expr quantity, Expr limit, string when)
    {
        if (when.Split("->") is not [var left, var right])
        {
            throw new InputException($"'{when}' must be like 'D -> 0' or 'D -> inf'.");
        }

        var name = Known(NameList.One(left)).Name;
        var target = Expr.Parse(right);
        var wording = new Wording("", (
            $"{Known(quantity)} -> {limit} as {when}",
            $@"{ToLatex(quantity)} \to {ToLatex(limit)} \text{{ as }} {ToLatex(name)} \to {ToLatex(target)}"));
        var isInfinite = Limit.SignOfInfinity(limit) != 0;
        Expr[] formulas = isInfinite ? [quantity] : [quantity, Known(limit)];
        return Let(name, Limit.Near(target, Limit.Start)).Settle(wording, formulas, (region, parts) =>
        {
            var context = new Limit(region, name, target, parts[0], isInfinite ? limit : parts[1]);
            return new(context.Judge, context.Formalise) { Method = "the gap closes", IsAsymptotic = true };
        });
    }

    /// <summary>The order of an error, as measured by halving the small parameter.</summary>
    private PointResult? JudgeOrder(Sample sample, Expr error, string small, double order, Expr at)
    {
        PointResult? Measure(Estimate first, Estimate second)
        {
            if (first.IsZero || second.IsZero)
            {
                return null;
            }

            var measured = Math.Log2(Math.Abs(first.Value / second.Value));
            return PointResult.Of(Math.Abs(measured - order) <= OrderTolerance, false, () =>
                $"the measured order is {Estimate.Format(Math.Round(measured, 2))}");
        }

        var result = sample.Compare(error, small, at / 2, Measure);
        if (result is not { Outcome: CheckOutcome.Refuted } || !IsFormula(error))
        {
            return result;
        }

        // The next term may still be the larger one. A formula can be followed until it is not.
        var further = at.Pow(3);
        var again = sample.Precisely().Moved(small, further).Compare(error, small, further / 2, Measure);
        return again is { Passed: true } ? null : result;
    }

    private Check HasTrend(Expr quantity, string name, int sign)
    {
        var verb = sign > 0 ? "increases" : "decreases";
        var by = Known(NameList.One(name));
        RequireMovable(by.Name, Known(quantity));
        var wording = new Wording("", (
            $"{quantity} {verb} with {by}", $@"{ToLatex(quantity)} \text{{ {verb} with }} {ToLatex(by)}"));
        return Settle(wording, [quantity], (region, parts) =>
        {
            var trend = new Trend(region, parts[0], by, sign);
            return new(trend.Judge, trend.Formalise);
        });
    }

    private void RequireMovable(string name, Expr quantity)
    {
        var isParameter = Content.Model?.Parameters.ContainsKey(name) == true;
        var isDefinition = Content.Model?.Source.Definitions.Exists(definition => definition.Name == name) == true;
        var isSeen = IsComputed(quantity) ? !isDefinition : Reach([quantity]).Contains(name);
        if (Content.Bindings[name] is Binding.Given { Formula.Symbols.Count: > 0 } given && !isParameter && !isSeen)
        {
            throw new InputException(
                $"{name} is derived, as {given.Formula}, so {quantity} would not see it move. "
                + "Use one of those names instead.");
        }
    }
}
