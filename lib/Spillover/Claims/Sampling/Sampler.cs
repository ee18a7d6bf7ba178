using static System.FormattableString;

namespace Spillover.Checking;

/// <summary>A point where a statement is false or undefined, or where it cannot be decided.</summary>
internal sealed record Failure(Sample Point, PointResult PointResult)
{
    public override string ToString() =>
        Point.Witness.Count == 0 ? PointResult.Reason : $"at {Point}, {PointResult.Reason}";
}

/// <summary>Puts a statement to random points of a region, and keeps count of those that it has to drop.</summary>
internal sealed class Sampler(Region region, Property property)
{
    public const int DefaultCount = 200;

    private const int IdentityCount = 20;

    // These points come before a proof is tried. They refute most false statements, and show that the region has
    // points.
    private const int FirstCount = 12, FirstIdentityCount = 4;

    // A region is given up when fewer than one draw in this many is admissible.
    private const int DrawsPerPoint = 1000, DrawsAtFirst = 5000;

    // An equivalence must meet each side of its condition this often, and is then tried at as many places beside the
    // boundary.
    private const int PointsEachSide = 5, Bisections = 12, TopUpFactor = 10;

    // A witness in round numbers can be checked by hand.
    private const int MaxRoundDigits = 3;

    private const string Indecisive = "that could not decide it";

    private readonly OrderedDictionary<string, int> dropped = [];
    private bool isExact = true, hasTies;
    private int drawn;
    private string sides = "";
    private string? shortfall;

    public List<Sample> Passed { get; } = [];

    /// <summary>The first random point where rounding could decide.</summary>
    public Failure? Undecided { get; private set; }

    /// <summary>Whether no point of the region was found, so that a proof might be about nothing.</summary>
    public bool IsEmpty { get; private set; } = true;

    /// <summary>Why the points do not support the statement, if they do not.</summary>
    public string? WhyInconclusive => Undecided?.ToString() ?? shortfall;

    public Evidence Evidence => (property.IsIdentity || !Passed[0].IsRandom, isExact) switch
    {
        (false, _) => Evidence.Sampled,
        (_, true) => Evidence.Exact,
        _ => Evidence.Numerical,
    };

    public string Place => Passed[0] switch
    {
        { IsRandom: true } => Invariant($"in {Passed.Count} points"),
        { Witness.Count: 0 } => "with no variables",
        var only => $"at {only}",
    };

    /// <summary>What the points show, when they all pass.</summary>
    public string Summary
    {
        get
        {
            var tolerance = Passed[0].UsesComputation
                ? Estimate.Format(region.Content.Tolerance)
                : "1e-13 per operation";
            var arithmetic = isExact ? "in rational arithmetic" : $"to a relative tolerance of {tolerance}";
            string?[] remarks = [property.IsIdentity || hasTies ? arithmetic : null, property.Method];
            var head = (Passed[0].IsRandom ? "no counterexample " : "true ") + Place + sides;
            return string.Join(", ", remarks.OfType<string>().Prepend(head)) + Dropped;
        }
    }

    private string Dropped => dropped.Count == 0
        ? ""
        : "; dropped " + string.Join(", ", dropped.Select(pair => Invariant($"{pair.Value} {pair.Key}")));

    /// <summary>Whether the condition of an equivalence has so far been always true, or always false.</summary>
    public bool IsOneSided => property.Threshold is { } condition
        && Passed.Select(sample => sample.Evaluate(condition).IsZero).Distinct().Count() < 2;

    private int Wanted => region.Content.Count ?? (property.IsIdentity ? IdentityCount : DefaultCount);

    /// <summary>Tries the first few points, which is all that a statement needs if it is then proved.</summary>
    public Failure? Start() => Explore(Math.Min(Wanted, property.IsIdentity ? FirstIdentityCount : FirstCount));

    /// <summary>Tries the rest, and stops at the first where the statement is false or undefined.</summary>
    public Failure? Finish() =>
        Explore(Wanted) ?? (property.Threshold is { } condition && shortfall is null ? TryBothSides(condition) : null);

    /// <summary>Judges a point, with more digits where rounding could decide it.</summary>
    public PointResult? Decide(Sample sample)
    {
        var result = property.Judge(sample);
        if (result is { IsTied: true })
        {
            hasTies = true;
            return property.Judge(sample.Precisely());
        }

        var isDoubtful = result == PointResult.Unclear && !sample.UsesComputation;
        return isDoubtful ? property.Judge(sample.Precisely()) ?? result : result;
    }

    private Failure? Explore(int count)
    {
        while (Passed.Count < count && shortfall is null && Passed is not [{ IsRandom: false }])
        {
            if (drawn >= DrawsAtFirst + (long)DrawsPerPoint * Passed.Count
                || dropped.GetValueOrDefault(Indecisive) > Wanted)
            {
                shortfall = Invariant(
                    $"only {Passed.Count} of {drawn} points drawn were admissible and could decide it{Dropped}");
                return null;
            }

            var sample = Sample.Draw(region, drawn++);
            var exclusion = sample.Exclusion;
            if (exclusion is not null)
            {
                Drop(exclusion);
            }
            else if (Try(sample) is { } failure)
            {
                return failure;
            }

            if (!sample.IsRandom)
            {
                shortfall = Passed.Count > 0
                    ? null
                    : $"the point {sample} {(exclusion is null ? "cannot decide it" : "is outside the region")}";
                return null;
            }
        }

        return null;
    }

    /// <summary>
    /// Random points seldom fall near a threshold, so a slightly wrong one would pass without the closer look.
    /// </summary>
    private Failure? TryBothSides(Expr condition)
    {
        if ((TopUp(condition, true) ?? TopUp(condition, false)) is { } failure)
        {
            return failure;
        }

        var side = Passed.ToLookup(sample => !sample.Evaluate(condition).IsZero);
        var (inside, outside) = (side[true].Count(), side[false].Count());
        if (Math.Min(inside, outside) < PointsEachSide)
        {
            shortfall = Invariant($"the condition is true at {inside} sampled points and false at {outside}; ")
                + Invariant($"each side needs {PointsEachSide}");
            return null;
        }

        var close = side[true].Zip(side[false]).Take(PointsEachSide)
            .SelectMany(pair => Straddle(condition, pair.First, pair.Second)).ToArray();
        var undecided = Undecided;
        var found = close.Select(Try).FirstOrDefault(each => each is not null);

        // Close to the boundary, rounding is expected to decide.
        Undecided = undecided;
        sides = Invariant(
            $" ({inside} inside, {outside} outside and {Passed.Count - inside - outside} beside the boundary)");
        return found;
    }

    /// <summary>
    /// Whether a point meets a condition, without a solver if that is possible; null if it is plainly no use.
    /// </summary>
    private bool? SideOf(Sample sample, Expr condition) =>
        (region.IsComputed(condition) ? sample.IsAdmissible : sample.MeetsFormulas)
        && sample.Evaluate(condition) is { IsUndefined: false } truth
            ? !truth.IsZero
            : null;

    /// <summary>Draws on for one side of a condition, if it has too few points.</summary>
    private Failure? TopUp(Expr condition, bool side)
    {
        var count = Passed.Count(sample => SideOf(sample, condition) == side);
        for (var last = drawn * TopUpFactor; count < PointsEachSide && drawn < last;)
        {
            var sample = Sample.Draw(region, drawn++);
            if (SideOf(sample, condition) == side && sample.IsAdmissible)
            {
                count++;
                if (Try(sample) is { } failure)
                {
                    return failure;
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

    private Failure? Try(Sample sample)
    {
        IsEmpty = false;
        var result = Decide(sample);
        if (result is { Passed: true })
        {
            Passed.Add(sample);
            isExact &= result.IsExact;
            return null;
        }

        if (result is null || !result.IsFailure)
        {
            Undecided ??= result is null ? null : new(sample, result);
            Drop(Indecisive);
            return null;
        }

        for (var digits = 1; digits <= MaxRoundDigits && sample.IsRandom; digits++)
        {
            if (sample.Rounded(digits) is { IsAdmissible: true } round
                && Decide(round) is { IsFailure: true } simpler && simpler.Outcome == result.Outcome)
            {
                return new(round, simpler);
            }
        }

        return new(sample, result);
    }

    private void Drop(string reason) => dropped[reason] = dropped.GetValueOrDefault(reason) + 1;
}
