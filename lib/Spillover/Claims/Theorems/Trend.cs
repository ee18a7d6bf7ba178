namespace Spillover.Checking;

/// <summary>That a quantity rises strictly with one name, or falls.</summary>
/// <param name="region">The region.</param>
/// <param name="quantity">What changes.</param>
/// <param name="by">The name that rises.</param>
/// <param name="sign">1 if the quantity is to rise, and −1 if it is to fall.</param>
internal sealed class Trend(Region region, Expr quantity, Expr by, int sign)
{
    // A slope says nothing of two branches, nor of two parts of one that a condition separates.
    private const string OnBranches =
        "proved along each unbroken branch of equilibria in the domain, but not from one branch to another";

    // A name is moved by these factors to tell a quantity that ignores it from one that has levelled off.
    private static readonly double[] WideFactors = [1e-3, 0.5, 2, 1e3];

    private readonly Expr raised = Expr.Parse($"{by} + if({by} == 0)then(0.01)else(abs({by})/100)");
    private readonly Op comparison = sign > 0 ? Op.Greater : Op.Less;

    /// <summary>The values that the name may rise to. Sampling and proof must agree on them.</summary>
    private AllowedRange Range => region.Content.Bindings[by.Name] is Binding.Varied varied
        ? varied.Domain
        : region.AllowedRangeOf(by.Name);

    public PointResult? Judge(Sample sample) => Range.Contains(sample.Evaluate(raised).Value)
        ? sample.Compare(quantity, by.Name, raised, (before, after) => Judge(sample, before, after))
        : null;

    public Conjecture? Formalise()
    {
        var formaliser = new Formaliser(region);
        if (!formaliser.IsAlgebraic(quantity) || region.IsComputed(by))
        {
            return null;
        }

        return formaliser.IsSteady ? AlongBranches() : BetweenPoints(formaliser);
    }

    private PointResult Judge(Sample sample, Estimate before, Estimate after)
    {
        var change = after - before;
        var direction = change.Exact?.Sign ?? (change.IsZero ? 0 : Math.Sign(change.Value));
        if (direction == 0)
        {
            RequireSeen(sample);
        }

        var size = direction == 0 ? 0 : change.Value;
        var isInWitness = quantity.Op == Op.Symbol && region.Content.Coordinates.Contains(quantity.Name);
        var result = PointResult.Of(direction == sign, change.Exact is not null, () => isInWitness
            ? $"a 1% rise in {by} changes {quantity} by {Estimate.Format(size)}"
            : $"it is {before}, and a 1% rise in {by} changes it by {Estimate.Format(size)}");
        result = result with
        {
            IsTied = change is { IsZero: true, Error: > 0 } && !IsConstant(sample, before, after),
            Margin = () => 100 * sign * change.Value / Math.Abs(before.Value),
        };
        return result.UnlessTied();
    }

    /// <summary>A derived name follows others, so a computation that never reads it says nothing about it.</summary>
    private void RequireSeen(Sample sample)
    {
        var isDerived =
            region.Content.Bindings[by.Name] is Binding.Computed or Binding.Given { Formula.Symbols.Count: > 0 };
        if (!isDerived || region.Content.Model?.Parameters.ContainsKey(by.Name) == true)
        {
            return;
        }

        var moved = sample.Moved(by.Name, raised);
        _ = moved.Evaluate(quantity);
        if (!moved.Names.Contains(by.Name))
        {
            throw new InputException(
                $"{by} is derived from other names, so {quantity} would not see it move. Use one of those instead.");
        }
    }

    /// <summary>
    /// Whether a computed quantity is the same to the last bit over a wide range, which rounding does not explain.
    /// </summary>
    private bool IsConstant(Sample sample, Estimate before, Estimate after) =>
        before.Value == after.Value && region.IsComputed(quantity)
        && WideFactors.Select(factor => sample.Moved(by.Name, by * factor)).Where(each => each.IsAdmissible)
            .Select(each => each.Evaluate(quantity).Value).Distinct().SequenceEqual([before.Value]);

    /// <summary>
    /// Compares two points of the region that differ in one name, so that no pole or gap between them is missed.
    /// </summary>
    private Conjecture BetweenPoints(Formaliser first)
    {
        var larger = Expr.Symbol(region.Unused(by.Name + "'"));
        var moved = region.Bind(larger.Name, new Binding.Varied(0, 1, null, Range))
            .Bind(by.Name, new Binding.Given(larger));
        var second = new Formaliser(moved);
        var after = second.Unfold(quantity);
        var rise = Logic.Compare(larger, Op.Greater, first.Unfold(by));
        var goal = Logic.Compare(after, comparison, first.Unfold(quantity));
        var conjecture = first.Conclude(goal, [], [.. second.Assumptions(after), rise]);
        var step = first.Unfold(raised);
        return conjecture with
        {
            Preface = region.Say("Compare any two points of the region that differ only in", rise),
            AsSampled = each => Logic.Replace(each, symbol => symbol == larger.Name ? step : null),
        };
    }

    /// <summary>By the implicit function theorem and Cramer's rule, the slope is a ratio of two determinants.</summary>
    private Conjecture? AlongBranches()
    {
        var present = region.Model.States.Where(state =>
            region.Content.Bindings[state] is Binding.Computed { Steady.IsZero: false }).ToList();
        string[] kept = [.. region.Model.States, by.Name];
        var rows = present.Select(state => region.Model.RateOf(Expr.Symbol(state))).Append(quantity)
            .Select(each => region.Expand(each, kept)).ToList();
        if (present.Count > RouthHurwitz.MaxBlockSize
            || !Expr.Nodes(rows).All(node => node.Op == Op.Symbol || FunctionRules.IsRational(node)))
        {
            return null;
        }

        string[] columns = [.. present, by.Name];
        var bordered = new ExprMatrix(rows.Count, (i, j) => rows[i].Derivative(columns[j]));
        var jacobian = bordered.Submatrix([.. Enumerable.Range(0, present.Count)]);
        var slope = Expr.Node(Op.Divide, bordered.Determinant(), jacobian.Determinant());
        var symbol = Expr.Symbol(region.Unused("slope"));
        var goal = Logic.All(Formaliser.IsDefined(quantity), Logic.Compare(symbol, comparison, Expr.Zero));
        var preface = region.Say("Along each branch of equilibria, implicit differentiation gives the", symbol);
        return Formaliser.Of(region.Bind(symbol.Name, new Binding.Given(slope)), goal) is { } conjecture
            ? conjecture with { Preface = preface, Summary = OnBranches, IsOnlySufficient = true }
            : null;
    }
}
