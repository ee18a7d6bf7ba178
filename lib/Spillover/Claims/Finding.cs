namespace Spillover;

/// <summary>What a statement comes to at one point.</summary>
/// <param name="Outcome">Inconclusive where a value is undefined.</param>
/// <param name="IsExact">Whether rational arithmetic decided it.</param>
/// <param name="Reason">For a failure, the values that show it.</param>
internal sealed record Finding(CheckOutcome Outcome, bool IsExact, string Reason = "")
{
    public static Finding Undefined { get; } = new(CheckOutcome.Inconclusive, false, "a value is undefined");

    public bool Passed => Outcome == CheckOutcome.Passed;

    public static Finding Of(bool isTrue, bool isExact, Func<string> reason) =>
        isTrue ? new(CheckOutcome.Passed, isExact) : new(CheckOutcome.Refuted, isExact, reason());

    /// <summary>The first finding that is not a pass, or else a pass that is exact if all are.</summary>
    public static Finding? All(IEnumerable<Finding?> findings)
    {
        var isExact = true;
        foreach (var finding in findings)
        {
            if (finding is not { Passed: true })
            {
                return finding;
            }

            isExact &= finding.IsExact;
        }

        return new(CheckOutcome.Passed, isExact);
    }
}
