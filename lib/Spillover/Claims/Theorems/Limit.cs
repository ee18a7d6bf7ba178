namespace Spillover.Checking;

/// <summary>
/// A quantity on its way to a limit, as one name comes within a distance h of its target. At a point it is judged by
/// the ratios of successive gaps, which is a test of ours.
/// </summary>
internal sealed class Limit(Region region, string name, Expr target, Expr quantity, Expr limit)
{
    /// <summary>The distance at which the region's conditions are first tried.</summary>
    public const double Start = 1e-5;

    // Before a computed limit is refuted, the gap is found at this distance too, to see whether it has settled.
    private const double Earlier = 1e-3;

    // A gap closes if it falls to this share of what it was, and stays open if it keeps the second share.
    private const double Closing = 0.2, Open = 0.99;

    // A gap that is lost in its error counts as closed if that error is below this share of the values.
    private const double Resolution = 1e-5;

    // If rounding hides the gap before the distance is this small, the earlier gaps refute nothing.
    private const double Close = 1e-16;

    // Two ratios are taken to be the same, as they are for a power of a logarithm, if they differ by less than this.
    private const double SameRatio = 1e-6;

    // A solver cannot go as close as a formula can. Each distance for a formula is the square of the one before.
    private static readonly double[] SolverDistances = [Start, 1e-7];
    private static readonly double[] FormulaDistances = [1e-1, 1e-2, 1e-4, 1e-8, 1e-16, 1e-32, 1e-64];

    private static readonly PointResult TooSlow = PointResult.Unclear with { Reason = "it moves too slowly to tell" };

    private readonly int infinity = SignOfInfinity(limit);

    /// <summary>What must tend to 0 or, for an infinite limit, to +∞.</summary>
    private Expr Gap => field ??= infinity == 0 ? quantity - limit : (Expr)infinity * quantity;

    private bool NeedsSolver => !region.IsFormula(Gap);

    /// <summary>1 for <c>inf</c>, −1 for <c>-inf</c>, and otherwise 0.</summary>
    public static int SignOfInfinity(Expr value) => value switch
    {
        { Op: Op.Symbol, Name: "inf" } => 1,
        { Op: Op.Negate } => -SignOfInfinity(value.Arguments[0]),
        _ => 0,
    };

    public static Expr Near(Expr target, Expr distance)
    {
        if (SignOfInfinity(target) is not 0 and var sign)
        {
            return (Expr)sign / distance;
        }

        return target.IsZero ? distance : target * (Expr.One - distance);
    }

    public PointResult? Judge(Sample sample)
    {
        // A point knows which names vary, and which to show, only by being asked for them.
        _ = sample.Evaluate(Gap);
        var points = (NeedsSolver ? SolverDistances : FormulaDistances)
            .Select(distance => (distance, point: At(sample, distance)))
            .Where(each => each.point.IsAdmissible).ToList();
        if (points.Count < 2 || LeavesRegion(sample))
        {
            return null;
        }

        var defined = points.Select(each => (each.distance, gap: each.point.Evaluate(Gap)))
            .Where(each => double.IsFinite(each.gap.Value)).ToList();
        if (defined.Count < 2)
        {
            return PointResult.Undefined;
        }

        var size = infinity == 0 ? Math.Abs(sample.Evaluate(limit).Value) : 0;
        var grown = Math.Min(Region.MaxErrorGrowth * region.Content.Tolerance, Region.MaxErrorShare);
        var lost = Math.Max(Resolution, grown) * (size > 0 ? size : Math.Abs(defined[0].gap.Value));
        var clear = defined.FindAll(each => !each.gap.IsZero || each.gap.Error <= lost);
        var gaps = clear.ConvertAll(each => each.gap);
        if (gaps.Count < 2)
        {
            return NeedsSolver ? null : PointResult.Unclear;
        }

        var isRight = infinity == 0 ? Vanishes(gaps) : Diverges(gaps);
        if (isRight == true)
        {
            return new(CheckOutcome.Passed, IsExact: false);
        }

        // Rounding or overflow may hide the gap while the target is still far off.
        var isFarOff = clear[^1].distance > Close;
        if (isFarOff && clear.Count < defined.Count)
        {
            return PointResult.Unclear;
        }

        var isCutShort = isFarOff && defined.Count < points.Count && Progress(gaps[^2], gaps[^1]) >= 0;
        return isRight is null || isCutShort || IsGaining(sample, gaps) ? TooSlow : Refutation(gaps[^2], gaps[^1]);
    }

    /// <summary>
    /// For a rational function of h: it is h^k·R(h), where R is defined at 0. It tends to 0 if k is positive, and to
    /// infinity if k is negative and R(0) is positive.
    /// </summary>
    public Conjecture? Formalise()
    {
        var h = Expr.Symbol(region.Unused("h"));
        var isRelative = SignOfInfinity(target) == 0 && !target.IsZero;
        var domain = isRelative ? AllowedRange.Positive with { High = 1 } : AllowedRange.Positive;
        var near = region.Bind(h.Name, new Binding.Varied(Start, 1, null, domain))
            .Bind(name, new Binding.Given(Near(target, h)));
        var formaliser = new Formaliser(near);
        var written = infinity == 0 ? Expr.Node(Op.Subtract, quantity, limit) : (Expr)infinity * quantity;
        if (!formaliser.IsAlgebraic(written))
        {
            return null;
        }

        var gap = formaliser.Unfold(written);
        var translation = new Translation(LemmaContext.None.Opaque, new(Prover.MaxWork / 4));
        var distance = translation.ValueOf(h).Powers.Keys.Single();
        var value = translation.ValueOf(gap);
        var order = value.IsZero ? 1 : value.Powers.GetValueOrDefault(distance);
        var isRational = translation.Variables.Skip(1).All(variable => !variable.Symbols.Contains(h.Name));
        if (!isRational || Math.Sign(order) != (infinity == 0 ? 1 : -1) || near.Reach([written]).Any(IsState))
        {
            return null;
        }

        var rest = ProductWriter.Write(value.Times(Product.Whole(distance), -order), translation.Variables);
        var atTarget = rest.Substitute(each => each == h.Name ? Expr.Zero : null);
        var goal = Logic.All(
            Logic.Compare(gap, Op.Equal, Expr.Node(Op.Multiply, Expr.Node(Op.Power, h, order), rest)),
            infinity == 0 ? Formaliser.IsDefined(atTarget) : Logic.Compare(atTarget, Op.Greater, Expr.Zero),
            isRelative ? Logic.Compare(formaliser.Unfold(target), Op.NotEqual, Expr.Zero) : Expr.One);
        var poles = Formaliser.Poles([gap, rest]).Where(pole => pole.Symbols.Contains(h.Name));
        var words = $"In terms of {h}, {(infinity == 0 ? "the gap" : "its size")} is a factor that is "
            + $"{(infinity == 0 ? "finite" : "positive")} at {h} = 0, times";
        var conjecture = formaliser.Conclude(goal, [.. poles]);
        return conjecture with { Preface = near.Say(words, h.Pow(order)), IsOnlySufficient = true };
    }

    private static bool? Vanishes(List<Estimate> gaps)
    {
        var far = Math.Abs(gaps[^2].Value);
        var near = Math.Abs(gaps[^1].Value);
        if (gaps[^1].IsZero || near + gaps[^1].Error <= Closing * far)
        {
            return true;
        }

        // Powers of a logarithm fall by the same ratio each time that the distance is squared.
        if (gaps.Count > 2 && near < Open * far && Math.Abs(near / far - far / Math.Abs(gaps[^3].Value)) < SameRatio)
        {
            return true;
        }

        return near - gaps[^1].Error >= Open * far ? false : null;
    }

    private static bool? Diverges(List<Estimate> values)
    {
        var rise = values[^1] - values[^2];
        var far = values[^2].Value;
        var near = values[^1].Value;
        if (rise.IsZero || rise.Value < (1 - Open) * Math.Abs(far))
        {
            return false;
        }

        // Rises that do not shrink add up to infinity.
        var isSteady = values.Count > 2
            ? rise.Value >= (1 - SameRatio) * (far - values[^3].Value)
            : far > 0 && Closing * near >= far;
        if (isSteady && near > 0)
        {
            return true;
        }

        return near <= 0 && Math.Abs(near) <= Closing * Math.Abs(far) ? false : null;
    }

    private Sample At(Sample sample, double distance)
    {
        var isZero = SignOfInfinity(target) == 0 && sample.Evaluate(target).IsZero;
        return distance == Start && !isZero ? sample : sample.Moved(name, Near(isZero ? Expr.Zero : target, distance));
    }

    /// <summary>Whether a condition stops the name short of its target, as N &lt; K does if N is to be large.</summary>
    private bool LeavesRegion(Sample sample)
    {
        var closest = At(sample, FormulaDistances[^1]);
        return region.Content.Formulas.Any(each => !region.IsComputed(each) && closest.Evaluate(each).Exact == 0);
    }

    /// <summary>How far one step goes towards the limit: negative if away, and 0 if rounding hides it.</summary>
    private double Progress(Estimate from, Estimate to)
    {
        var step = to - from;
        var towards = infinity == 0 ? -Math.Sign(to.Value) : 1;
        return step.IsZero ? 0 : towards * step.Value;
    }

    /// <summary>Whether the steps towards the limit do not shrink, so that even small ones may get there.</summary>
    private bool IsGaining(Sample sample, List<Estimate> gaps)
    {
        var latest = Progress(gaps[^2], gaps[^1]);
        if (latest <= 0)
        {
            return false;
        }

        // The errors are counted in its favour, since the steps of ln(ln(x)) are equal.
        bool KeepsPace(Estimate first) =>
            latest + first.Error + 2 * gaps[^2].Error + gaps[^1].Error >= Progress(first, gaps[^2]);
        return gaps.Count > 2
            ? KeepsPace(gaps[^3])
            : NeedsSolver && At(sample, Earlier) is { IsAdmissible: true } point && KeepsPace(point.Evaluate(Gap));
    }

    private PointResult Refutation(Estimate far, Estimate near)
    {
        string Shown(Estimate value) => infinity == 0 ? $"{value}" : Estimate.Format(infinity * value.Value);
        var reason = $"{(infinity == 0 ? Gap : quantity)} is {Shown(far)}, and {Shown(near)} when far closer";
        return new PointResult(CheckOutcome.Refuted, IsExact: false, reason).UnlessDoubted(far, near);
    }

    // An equilibrium moves with h, and no formula says how.
    private bool IsState(string each) => region.Content.Bindings.GetValueOrDefault(each) is Binding.Computed;
}
