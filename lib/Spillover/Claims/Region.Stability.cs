namespace Spillover;

// Checks of linear stability.
public sealed partial class Region
{
    // An eigenvalue whose real part is below this share of the largest is not left to floating point.
    private const double ClearShare = 1e-7;

    /// <summary>Checks that each point, which must be an equilibrium, is linearly stable.</summary>
    public Check IsStable() => HasStability(Stability.Stable);

    /// <summary>
    /// Checks that each point, which must be an equilibrium, has an eigenvalue with a positive real part.
    /// </summary>
    public Check IsUnstable() => HasStability(Stability.Unstable);

    /// <summary>
    /// Checks that each point, which must be an equilibrium, is linearly stable exactly when a condition is true.
    /// </summary>
    public Check StableIff(Expr condition)
    {
        const string Stable = "the state is stable";
        RequireCondition(condition);
        return Settle(Say($"{Stable} exactly when", condition), [condition], (region, parts) =>
        {
            var criterion = new RouthHurwitz(region);
            PointResult JudgeStable(Sample sample) => Judge(sample, Stability.Stable, criterion);
            return Equivalence(parts[0], Stable, JudgeStable, () => criterion.StableIff(parts[0]));
        });
    }

    private static PointResult Judge(Sample sample, Stability expected, RouthHurwitz criterion)
    {
        if (criterion.Rates.Any(rate => sample.Evaluate(rate).IsUndefined))
        {
            return PointResult.Undefined;
        }

        var found = sample.Equilibrium;
        found.Model.RefuseEvents("A check of stability");
        if (criterion.IsForced)
        {
            return PointResult.Unclear with { Reason = "the rates depend on time, so eigenvalues do not decide it" };
        }

        if (criterion.Kinks.At(sample) is { } atKink)
        {
            return atKink;
        }

        // The eigenvalues are those of rounded values, which can give a sign to one that is zero.
        var isLost = !sample.UsesComputation && criterion.ErrorAt(sample) > Math.Abs(found.LeadingReal);
        var computed = isLost ? Stability.Nonhyperbolic : found.Stability;

        // A state that a formula gives with cancellation makes the eigenvalues as rough as itself.
        var isRough = !sample.UsesComputation
            && sample.Names.Select(sample.ValueOf).Any(value => value.Error > ClearShare * Math.Abs(value.Value));
        var isClear = !isRough && computed != Stability.Nonhyperbolic
            && Math.Abs(found.LeadingReal) > ClearShare * found.Eigenvalues.Max(value => value.Magnitude);
        var exact = isClear ? null : criterion.At(sample, computed);
        var stability = exact ?? computed;
        string Leading() => isRough || computed == Stability.Nonhyperbolic
            ? ""
            : $", with leading real part {Estimate.Format(found.LeadingReal)}";
        var result = PointResult.Of(stability == expected, false, () => $"it is {stability.Word()}{Leading()}");
        return result with
        {
            IsTied = exact is null && stability == Stability.Nonhyperbolic,
            Margin = () =>
                (expected == Stability.Stable ? -1 : 1) * found.Eigenvalues.Max(value => value.Real / value.Magnitude),
        };
    }

    private Check HasStability(Stability expected) =>
        Settle(new($"the state is {expected.Word()}"), [], (region, _) =>
        {
            var criterion = new RouthHurwitz(region);
            return new(sample => Judge(sample, expected, criterion).UnlessTied(), () => criterion.Has(expected));
        });
}
