namespace Spillover.Checking;

/// <summary>What a statement comes to at one point.</summary>
/// <param name="Outcome">Inconclusive where a value is undefined, or where rounding could decide.</param>
/// <param name="IsExact">Whether rational arithmetic decided it.</param>
/// <param name="Reason">For a failure, the values that show it.</param>
internal sealed record PointResult(CheckOutcome Outcome, bool IsExact, string Reason = "")
{
    public static PointResult Undefined { get; } = new(CheckOutcome.Inconclusive, false, "a value is undefined");

    public static PointResult Unclear { get; } = new(CheckOutcome.Inconclusive, false, "rounding could decide it");

    public bool Passed => Outcome == CheckOutcome.Passed;

    /// <summary>Whether the statement is false or undefined.</summary>
    public bool IsFailure => Outcome == CheckOutcome.Refuted || this == Undefined;

    /// <summary>Whether it rests on two values that agree to within their errors.</summary>
    public bool IsTied { get; init; }

    /// <summary>How far the statement is from being false, on a scale of about 1, if that can be measured.</summary>
    public Func<double>? Margin { get; init; }

    public static PointResult Of(bool isTrue, bool isExact, Func<string> reason) =>
        isTrue ? new(CheckOutcome.Passed, isExact) : new(CheckOutcome.Refuted, isExact, reason());

    /// <summary>This result, unless it is a failure that rests on a tie, which is no counterexample.</summary>
    public PointResult UnlessTied() => IsTied && !Passed ? Unclear : this;

    /// <summary>This result, unless it is a failure and a tie chose the branch of an <c>if</c> in a value.</summary>
    public PointResult UnlessDoubted(Estimate a, Estimate b) =>
        Outcome == CheckOutcome.Refuted && (a.Doubt != Doubt.None || b.Doubt != Doubt.None) ? Unclear : this;

    /// <summary>The first result that is not a pass, or else a pass that is exact if all are.</summary>
    public static PointResult? All(IEnumerable<PointResult?> results)
    {
        var all = new PointResult(CheckOutcome.Passed, true);
        foreach (var result in results)
        {
            if (result is not { Passed: true })
            {
                return result;
            }

            all = all with { IsExact = all.IsExact && result.IsExact, IsTied = all.IsTied || result.IsTied };
        }

        return all;
    }
}
