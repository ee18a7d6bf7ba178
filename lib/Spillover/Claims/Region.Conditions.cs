namespace Spillover;

// Checks of conditions: that one is always true, sometimes true, or equivalent to another.
public sealed partial class Region
{
    /// <summary>Checks that a condition, such as <c>"0 &lt; x1 &amp; x1 &lt; x2"</c>, is true everywhere.</summary>
    public Check Always(Expr condition)
    {
        RequireCondition(condition);
        return Settle(Say("", condition), [condition], (region, parts) =>
            new(sample => Truth(sample, parts[0]).UnlessTied(), () => Formaliser.Of(region, parts[0])));
    }

    /// <summary>Checks that a computed test, described in words, passes at every sampled point.</summary>
    public Check Always(string statement, Func<Sample, bool> test) =>
        Settle(new(statement), [], (_, _) => new(sample => Outcome(sample, test)));

    /// <summary>Looks for a point where a condition is true. Finding none is inconclusive, not a refutation.</summary>
    public Check Sometimes(Expr condition)
    {
        RequireCondition(condition);
        return Settle(Say("there is a point where", condition), [condition], (region, parts) =>
            new(sample => Denial(sample, parts[0]), () => Formaliser.Of(region, Logic.Not(parts[0])))
            {
                SeeksExample = true,
            });
    }

    /// <summary>
    /// Checks that two conditions are equivalent, on both sides of the first and close to its boundary.
    /// </summary>
    public Check Iff(Expr condition, Expr other)
    {
        RequireCondition(condition);
        RequireCondition(other);
        var wording = new Wording("", (
            $"{condition} exactly when {other}", $@"{ToLatex(condition)} \iff {ToLatex(other)}"));
        return Settle(wording, [condition, other], (region, parts) => Equivalence(
            parts[0],
            other.ToString(),
            sample => Truth(sample, parts[1]),
            () => Formaliser.Of(region, Logic.Iff(parts[0], parts[1]))));
    }

    /// <summary>Checks that a condition is equivalent to a computed test, described in words.</summary>
    public Check Iff(Expr condition, string statement, Func<Sample, bool> test)
    {
        RequireCondition(condition);
        return Settle(Say($"{statement} exactly when", condition), [condition], (_, parts) =>
            Equivalence(parts[0], statement, sample => Outcome(sample, test), null));
    }

    private static PointResult Outcome(Sample sample, Func<Sample, bool> test) =>
        sample.Run(test) is { } isTrue ? PointResult.Of(isTrue, false, () => "it is not so") : PointResult.Undefined;

    private static PointResult Truth(Sample sample, Expr condition)
    {
        var truth = sample.Evaluate(condition);
        if (truth.IsUndefined)
        {
            return PointResult.Undefined;
        }

        if (truth.Doubt == Doubt.Blur)
        {
            return PointResult.Unclear;
        }

        return PointResult.Of(!truth.IsZero, truth.Exact is not null, () => Explain(condition)) with
        {
            IsTied = truth.Doubt == Doubt.Tie,
            Margin = () => Margins.Of(condition, [.. condition.Symbols.Select(name => sample.ValueOf(name).Value)]),
        };

        string Explain(Expr part) => part switch
        {
            { Op: Op.And, Arguments: var both } => Explain(both.First(each => sample.Evaluate(each).IsZero)),
            { Op: >= Op.Less and <= Op.NotEqual, Arguments: [var a, var b] } =>
                $"it would need {sample.Evaluate(a)} {Operator.Of(part.Op).Text} {sample.Evaluate(b)}"
                + SmallDifference(sample.Evaluate(a), sample.Evaluate(b)),
            _ => "it is not so",
        };
    }

    /// <summary>Fails at an example of a condition. A tie is an example of an equation, and of nothing else.</summary>
    private static PointResult Denial(Sample sample, Expr condition)
    {
        var truth = Truth(sample, condition);
        if (truth.Outcome == CheckOutcome.Inconclusive)
        {
            return truth;
        }

        var isExample = truth.Passed && (!truth.IsTied || condition.Op == Op.Equal);
        var words = truth.IsTied ? "it is so, to within rounding" : "it is so";
        return PointResult.Of(!isExample, truth.IsExact, () => words) with { IsTied = isExample && truth.IsTied };
    }

    private static Property Equivalence(
        Expr condition, string other, Func<Sample, PointResult> judgeOther, Func<Conjecture?>? formalise)
    {
        PointResult Judge(Sample sample)
        {
            var first = Truth(sample, condition);
            var second = judgeOther(sample);
            if (first.Outcome == CheckOutcome.Inconclusive || second.Outcome == CheckOutcome.Inconclusive)
            {
                return first.Outcome == CheckOutcome.Inconclusive ? first : second;
            }

            string Reason() => first.Passed
                ? $"the condition is met, yet it is false that {other}"
                : $"the condition is not met ({first.Reason}), yet {other}";
            var result = PointResult.Of(first.Passed == second.Passed, first.IsExact && second.IsExact, Reason);
            return (result with { IsTied = first.IsTied || second.IsTied }).UnlessTied();
        }

        return new(Judge, formalise) { Threshold = condition };
    }
}
