using static System.FormattableString;

namespace Spillover;

/// <summary>Puts a statement to the admissible points of a region, and reports the result as a check.</summary>
/// <param name="region">Where to look.</param>
/// <param name="wording">The statement, for the reader.</param>
/// <param name="judge">The statement at a point; null where that point cannot decide it.</param>
internal sealed class Survey(Region region, Wording wording, Func<Sample, Finding?> judge)
{
    private const int DefaultCount = 200, IdentityCount = 20;

    // A region is given up when fewer than one draw in this many is admissible.
    private const int DrawsPerPoint = 1000, DrawsAtFirst = 5000;

    // An equivalence must meet each side of its condition this often, and is then tried at as many places beside the boundary.
    private const int PointsEachSide = 5, Bisections = 12, TopUpFactor = 10;

    private readonly List<Sample> passed = [];
    private bool isExact = true;
    private int drawn;

    /// <summary>For an identity, exact agreement at random points is all but proof, so few points are needed.</summary>
    public Check Identity() => Explore(IdentityCount) ?? (isExact
        ? Pass(Evidence.Exact, $"in rational arithmetic {Place("random")}")
        : Pass(Evidence.Numerical, $"to {Tolerance} {Place("random")}"));

    public Check Everywhere(string manner = "true") => Explore(DefaultCount) ?? Pass(
        passed[0].IsRandom ? Evidence.Sampled : isExact ? Evidence.Exact : Evidence.Numerical, $"{manner} {Place("sampled")}");

    /// <summary>Passes at the first point where the judge finds the opposite statement false.</summary>
    public Check Somewhere() => Explore(DefaultCount) switch
    {
        { Outcome: CheckOutcome.Refuted } found => new(wording, CheckOutcome.Passed, found.Evidence, found.Detail, found.Witness),
        var other => other ?? Inconclusive($"no example was found {Place("sampled")}"),
    };

    /// <summary>Random points seldom fall near a threshold, so a slightly wrong one would pass without the closer look.</summary>
    public Check OnBothSides(Expr condition)
    {
        if ((Explore(DefaultCount) ?? TopUp(condition, true) ?? TopUp(condition, false)) is { } settled)
        {
            return settled;
        }

        var sides = passed.ToLookup(sample => !sample.Evaluate(condition).IsZero);
        var (inside, outside) = (sides[true].Count(), sides[false].Count());
        if (Math.Min(inside, outside) < PointsEachSide)
        {
            return Inconclusive(Invariant(
                $"the condition is true at {inside} sampled points and false at {outside}; each side needs {PointsEachSide}"));
        }

        var close = sides[true].Zip(sides[false]).Take(PointsEachSide)
            .SelectMany(pair => Straddle(condition, pair.First, pair.Second)).ToArray();
        return close.Select(Try).FirstOrDefault(check => check is not null)
            ?? Pass(Evidence.Sampled, Invariant(
                $"agrees at {inside} sampled points inside, {outside} outside and {passed.Count - inside - outside} beside the boundary"));
    }

    private string Tolerance => passed[0].UsesComputation ? Estimate.Format(region.Content.Tolerance) : "1e-13 per operation";

    /// <summary>Whether a point meets a condition, without a solver if that is possible; null if it is plainly no use.</summary>
    private bool? SideOf(Sample sample, Expr condition) =>
        (region.IsComputed(condition) ? sample.IsAdmissible : sample.MeetsFormulas)
        && sample.Evaluate(condition) is { IsUndefined: false } truth
            ? !truth.IsZero
            : null;

    /// <summary>Draws on for one side of a condition, if it has too few points.</summary>
    private Check? TopUp(Expr condition, bool side)
    {
        var count = passed.Count(sample => SideOf(sample, condition) == side);
        for (var last = drawn * TopUpFactor; count < PointsEachSide && drawn < last;)
        {
            var sample = Sample.Draw(region, drawn++);
            if (SideOf(sample, condition) == side && sample.IsAdmissible)
            {
                count++;
                if (Try(sample) is { } stopped)
                {
                    return stopped;
                }
            }
        }

        return null;
    }

    private IEnumerable<Sample> Straddle(Expr condition, Sample inside, Sample outside)
    {
        for (var step = 0; step < Bisections; step++)
        {
            var middle = inside.Midway(outside);
            if (SideOf(middle, condition) is not { } isInside)
            {
                return [];
            }

            (inside, outside) = isInside ? (middle, outside) : (inside, middle);
        }

        return new[] { inside, outside }.Where(sample => sample.IsAdmissible);
    }

    /// <summary>Gathers points that pass. The result is null if there are enough, and otherwise says what stopped it.</summary>
    private Check? Explore(int usualCount)
    {
        var wanted = region.Content.Count ?? usualCount;
        var undecided = 0;
        while (passed.Count < wanted)
        {
            if (drawn >= DrawsAtFirst + (long)DrawsPerPoint * passed.Count || undecided > wanted)
            {
                return Inconclusive(Invariant($"only {passed.Count} of {drawn} points drawn were admissible and could decide it"));
            }

            var (sample, before) = (Sample.Draw(region, drawn++), passed.Count);
            var isAdmissible = sample.IsAdmissible;
            if (isAdmissible && Try(sample) is { } stopped)
            {
                return stopped;
            }

            if (!sample.IsRandom)
            {
                return passed.Count > 0
                    ? null
                    : Inconclusive($"the point {sample} {(isAdmissible ? "cannot decide it" : "is outside the region")}");
            }

            undecided += isAdmissible && passed.Count == before ? 1 : 0;
        }

        return null;
    }

    private Check? Try(Sample sample)
    {
        var finding = judge(sample);
        if (finding is null or { Passed: true })
        {
            passed.AddRange(finding is null ? [] : [sample]);
            isExact &= finding?.IsExact ?? true;
            return null;
        }

        // A witness in round numbers can be checked by hand.
        for (var digits = 1; digits <= 3 && sample.IsRandom; digits++)
        {
            if (sample.Rounded(digits) is { IsAdmissible: true } round
                && judge(round) is { } simpler && simpler.Outcome == finding.Outcome)
            {
                (sample, finding) = (round, simpler);
                break;
            }
        }

        var detail = sample.Witness.Count == 0 ? finding.Reason : $"at {sample}, {finding.Reason}";
        return new(wording, finding.Outcome, finding.IsExact ? Evidence.Exact : Evidence.Numerical, detail, sample.Witness);
    }

    private string Place(string kind) => passed[0] is { IsRandom: false } only
        ? only.Witness.Count == 0 ? "with no variables" : $"at {only}"
        : Invariant($"at {passed.Count} {kind} points");

    private Check Pass(Evidence evidence, string detail) => new(wording, CheckOutcome.Passed, evidence, detail);

    private Check Inconclusive(string detail) => new(wording, CheckOutcome.Inconclusive, Evidence.None, detail);
}
