using System.Text.RegularExpressions;

namespace Spillover;

// The kinds of check. Each says what is asserted and how one point is judged; Survey does the rest.
public sealed partial class Region
{
    // An equality is left undecided where its error bound exceeds the tolerance by more than this, relative to the values.
    private const double MaxErrorGrowth = 1e4;

    private const double OrderTolerance = 0.1;

    /// <summary>Checks equations such as <c>"a2*a3 - a1 = Dy*(r + d)"</c>, or chains <c>"a = b = c"</c>, exactly where it can.</summary>
    /// <exception cref="InputException">A text is not an equation, or uses an unknown name.</exception>
    public Check Identity(params string[] equations)
    {
        var chains = Array.ConvertAll(equations, equation => EqualsSign().Split(equation).Select(side => Known(side)).ToArray());
        return chains.Length > 0 && Array.TrueForAll(chains, sides => sides.Length > 1)
            ? Equalities(new("", Array.ConvertAll(chains, Chain)),
                [.. chains.SelectMany(sides => sides.Skip(1).Select(side => (sides[0], side)))])
            : throw new InputException("An identity needs two sides with '=' between them.");
    }

    /// <summary>Checks that two expressions are identical, exactly where it can.</summary>
    public Check Equal(Expr left, Expr right) => Equalities(new("", Chain([Known(left), Known(right)])), [(left, right)]);

    /// <summary>Checks that every rate of the model vanishes at a state.</summary>
    /// <param name="state">Formulas for the states, as in <c>"x = d, y = r"</c>, unless <see cref="Let(string)"/> has given them.</param>
    public Check IsEquilibrium(string state = "")
    {
        var at = Let(state);
        (string, string)[] formulas =
        [
            .. Model.States.Where(name => at.Content.Bindings[name] is Binding.Given)
                .Select(name => Chain([Expr.Symbol(name), ((Binding.Given)at.Content.Bindings[name]).Formula])),
        ];
        return new Survey(at, new("every rate is zero at", formulas), sample =>
            Finding.All(Model.States.Zip(Model.Equations, (name, rate) =>
            Agreement(sample, rate, Expr.Zero, (value, _) => $"the rate of {name} is {value}")))).Identity();
    }

    /// <summary>Checks the Jacobian at each point against a matrix written by rows, as in <c>"0, -x; y, 0"</c>.</summary>
    /// <exception cref="InputException">The matrix is malformed, or does not have a row for each state.</exception>
    public Check HasJacobian(string matrix)
    {
        var (actual, stated) = (Model.Jacobian(), ExprMatrix.Parse(matrix));
        if (stated.Size != actual.Size)
        {
            throw new InputException("The Jacobian needs a row and a column for each state.");
        }

        var indices = Enumerable.Range(0, stated.Size).ToArray();
        var rows = indices.Select(i => string.Join(" & ", indices.Select(j => ToLatex(Known(stated[i, j])))));
        var wording = new Wording("", ($"J = [{stated}]", $@"J = \begin{{pmatrix}} {string.Join(@" \\ ", rows)} \end{{pmatrix}}"));
        return new Survey(this, wording, sample => Finding.All(indices.SelectMany(_ => indices, (i, j) =>
            Agreement(sample, actual[i, j], stated[i, j], (a, b) =>
                $"entry ({i + 1}, {j + 1}) is {a} but the formula gives {b}")))).Identity();
    }

    /// <summary>Checks real eigenvalues of the Jacobian at each point. If all are given, their multiplicities are checked too.</summary>
    public Check HasEigenvalues(params Expr[] eigenvalues)
    {
        if (eigenvalues.Length == 0 || eigenvalues.Length > Model.States.Count)
        {
            throw new InputException("Give at least one eigenvalue, and no more than there are states.");
        }

        var linear = Content.Bindings.ContainsKey(Polynomial) ? this : Linearised();
        var (lambda, polynomial) = (Expr.Symbol(Eigenvalue), ((Binding.Given)linear.Content.Bindings[Polynomial]).Formula);
        var residuals = Array.ConvertAll(eigenvalues, value => polynomial.Substitute(name => name == Eigenvalue ? value : null));
        var areAll = eigenvalues.Length == Model.States.Count;
        var product = eigenvalues.Select(value => lambda - Known(value)).Aggregate((a, b) => a * b);
        var words = areAll ? "the eigenvalues are" : eigenvalues.Length == 1 ? "one eigenvalue is" : "the eigenvalues include";
        return new Survey(linear, Say(words, eigenvalues), sample => areAll
            ? Agreement(sample, polynomial, product, (a, b) => $"the characteristic polynomial is {a} but these roots give {b}")
            : Finding.All(eigenvalues.Zip(residuals, (value, atValue) => Agreement(sample, atValue, Expr.Zero, (residual, _) =>
                $"the characteristic polynomial at {sample.Evaluate(value)} is {residual}")))).Identity();
    }

    /// <summary>Checks that a condition, such as <c>"0 &lt; x1 &amp; x1 &lt; x2"</c>, is true at every sampled point.</summary>
    public Check Always(Expr condition)
    {
        RequireCondition(condition);
        return new Survey(this, Say("", condition), sample => Truth(sample, condition)).Everywhere();
    }

    /// <summary>Checks that a computed test, described in words, passes at every sampled point.</summary>
    public Check Always(string statement, Func<Sample, bool> test) =>
        new Survey(this, new(statement), sample => Finding.Of(test(sample), false, () => "it is not so")).Everywhere();

    /// <summary>Looks for a point where a condition is true. Finding none is inconclusive, not a refutation.</summary>
    public Check Sometimes(Expr condition)
    {
        RequireCondition(condition);
        return new Survey(this, Say("there is a point where", condition), sample =>
            Truth(sample, condition) is { Outcome: not CheckOutcome.Inconclusive } truth
            ? Finding.Of(!truth.Passed, truth.IsExact, () => "it is so")
            : Finding.Undefined).Somewhere();
    }

    /// <summary>Checks that two conditions are equivalent, on both sides of the first and close to its boundary.</summary>
    public Check Iff(Expr condition, Expr other)
    {
        RequireCondition(other);
        var wording = new Wording("", ($"{condition} exactly when {other}", $@"{ToLatex(condition)} \iff {ToLatex(other)}"));
        return Equivalence(wording, condition, other.ToString(), sample => Truth(sample, other));
    }

    /// <summary>Checks that a condition is equivalent to a computed test, described in words.</summary>
    public Check Iff(Expr condition, string statement, Func<Sample, bool> test) =>
        Equivalence(Say($"{statement} exactly when", condition), condition, statement,
            sample => Finding.Of(test(sample), false, () => ""));

    /// <summary>Checks that each point, which must be an equilibrium, is linearly stable.</summary>
    public Check IsStable() => HasStability(Stability.Stable);

    /// <summary>Checks that each point, which must be an equilibrium, has an eigenvalue with a positive real part.</summary>
    public Check IsUnstable() => HasStability(Stability.Unstable);

    /// <summary>Checks that each point, which must be an equilibrium, is linearly stable exactly when a condition is true.</summary>
    public Check StableIff(Expr condition) =>
        Iff(condition, "the state is stable", sample => sample.Equilibrium.Stability == Stability.Stable);

    /// <summary>Checks that a quantity rises strictly when one name is raised by 1%, wherever both points are in the region.</summary>
    public Check Increases(Expr quantity, string with) => Trend(quantity, with, +1);

    /// <summary>Checks that a quantity falls strictly when one name is raised by 1%, wherever both points are in the region.</summary>
    public Check Decreases(Expr quantity, string with) => Trend(quantity, with, -1);

    /// <summary>Checks that an error is proportional to a power of a small parameter, by halving the parameter.</summary>
    /// <param name="error">The exact value less the approximation.</param>
    /// <param name="small">The name of the small parameter.</param>
    /// <param name="order">The power, which the measured one must match to 0.1.</param>
    /// <param name="at">The value from which the parameter is halved.</param>
    public Check HasOrder(Expr error, string small, double order, double at = 1e-4)
    {
        var power = Known(small).Pow(order);
        var wording = new Wording("", (
            $"{Known(error)} is of order {power}", $@"{ToLatex(error)} \text{{ is of order }} {ToLatex(power)}"));
        return Let(small, at).Pairwise(wording, error, small, at / 2, (_, first, second) =>
        {
            var measured = Math.Log2(Math.Abs(first.Value / second.Value));
            return first.IsZero || second.IsZero ? null
                : Finding.Of(Math.Abs(measured - order) <= OrderTolerance, false, () =>
                    $"the measured order is {Estimate.Format(Math.Round(measured, 2))}");
        }).Everywhere($"measured to {Estimate.Format(OrderTolerance)} by halving {small}");
    }

    /// <summary>Checks a limit: the gap must shrink at least fivefold as the name goes from 1e-5 to 1e-7 of the way from its target.</summary>
    /// <param name="quantity">What tends to the limit.</param>
    /// <param name="limit">A formula, or <c>"inf"</c>.</param>
    /// <param name="when">As in <c>"D -> Dmax"</c> or <c>"D -> inf"</c>. A finite target is approached from zero, and 0 from above.</param>
    public Check Tends(Expr quantity, Expr limit, string when)
    {
        static bool IsInfinite(Expr value) => value is { Op: Op.Symbol, Name: "inf" };
        if (when.Split("->") is not [var left, var right])
        {
            throw new InputException($"'{when}' must be like 'D -> 0' or 'D -> inf'.");
        }

        var (name, target) = (Known(NameList.One(left)).Name, Expr.Parse(right));
        Expr Near(Expr distance) => IsInfinite(target) ? Expr.One / distance : target.IsZero ? distance : target * (Expr.One - distance);
        var gap = Known(IsInfinite(limit) ? Expr.One / quantity : quantity - limit);
        var wording = new Wording("", (
            $"{quantity} -> {limit} as {when}",
            $@"{ToLatex(quantity)} \to {ToLatex(limit)} \text{{ as }} {ToLatex(name)} \to {ToLatex(target)}"));
        return Let(name, Near(1e-5)).Pairwise(wording, gap, name, Near(1e-7), (sample, far, near) =>
        {
            var shrinks = Math.Abs(near.Value) + near.Error <= Math.Abs(far.Value) / 5 && (!IsInfinite(limit) || near.Value > 0);
            return !shrinks && near.IsZero && !IsInfinite(limit)
                ? IsBlurred(near, Math.Abs(sample.Evaluate(limit).Value)) ? null : new(CheckOutcome.Passed, false)
                : Finding.Of(shrinks, false, () => $"{gap} is {far}, and still {near} when 100 times closer");
        }).Everywhere("the gap closes");
    }

    private static Finding Truth(Sample sample, Expr condition)
    {
        var truth = sample.Evaluate(condition);
        return truth.IsUndefined ? Finding.Undefined : Finding.Of(!truth.IsZero, truth.Exact is not null, () => Explain(condition));

        string Explain(Expr part) => part switch
        {
            { Op: Op.And, Arguments: var both } => Explain(both.First(each => sample.Evaluate(each).IsZero)),
            { Op: >= Op.Less and <= Op.NotEqual, Arguments: [var a, var b] } =>
                $"it would need {sample.Evaluate(a)} {Operator.Of(part.Op).Text} {sample.Evaluate(b)}",
            _ => "it is not so",
        };
    }

    private Finding? Agreement(Sample sample, Expr left, Expr right, Func<Estimate, Estimate, string> reason)
    {
        var (a, b) = (sample.Evaluate(left), sample.Evaluate(right));
        var gap = a - b;
        if (gap.IsUndefined)
        {
            return Finding.Undefined;
        }

        // A stated zero has no size to compare an error bound with.
        return a.Exact?.Sign != 0 && b.Exact?.Sign != 0 && IsBlurred(gap, Math.Max(Math.Abs(a.Value), Math.Abs(b.Value)))
            ? null
            : Finding.Of(gap.IsZero, gap.Exact is not null, () => reason(a, b));
    }

    /// <summary>Whether a gap counts as zero only because cancellation has made its error bound wide.</summary>
    private bool IsBlurred(Estimate gap, double size) =>
        gap.IsZero && gap.Error > Math.Min(MaxErrorGrowth * Math.Max(Content.Tolerance, Estimate.Rounding), 0.1) * size;

    private Check Equalities(Wording wording, (Expr Left, Expr Right)[] pairs) =>
        new Survey(this, wording, sample => Finding.All(pairs.Select(pair => Agreement(sample, pair.Left, pair.Right, (a, b) =>
            pair.Left.Op == Op.Symbol
                ? $"{pair.Left} is {a} but the formula gives {b}"
                : $"the left side is {a} and the right side {b}")))).Identity();

    private Check Equivalence(Wording wording, Expr condition, string other, Func<Sample, Finding> judgeOther)
    {
        RequireCondition(condition);
        return new Survey(this, wording, sample =>
        {
            var (first, second) = (Truth(sample, condition), judgeOther(sample));
            return first == Finding.Undefined || second == Finding.Undefined ? Finding.Undefined
                : Finding.Of(first.Passed == second.Passed, first.IsExact && second.IsExact, () => first.Passed
                    ? $"the condition is met, yet it is false that {other}"
                    : $"the condition is not met ({first.Reason}), yet {other}");
        }).OnBothSides(condition);
    }

    private Check HasStability(Stability expected) => new Survey(this, new($"the state is {expected.Word()}"), sample =>
    {
        var found = sample.Equilibrium;
        return Finding.Of(found.Stability == expected, false, () => $"it is {found.Stability.Word()}"
            + (found.Stability == Stability.Nonhyperbolic ? "" : $", with leading real part {Estimate.Format(found.LeadingReal)}"));
    }).Everywhere();

    private Check Trend(Expr quantity, string name, int sign)
    {
        var (verb, by) = (sign > 0 ? "increases" : "decreases", Known(NameList.One(name)));
        var wording = new Wording("", (
            $"{Known(quantity)} {verb} with {by}", $@"{ToLatex(quantity)} \text{{ {verb} with }} {ToLatex(by)}"));
        var raised = Expr.Parse($"{by} + if({by} == 0)then(0.01)else(abs({by})/100)");
        return Pairwise(wording, quantity, by.Name, raised, (_, before, after) =>
        {
            var change = after - before;
            return Finding.Of(!change.IsZero && Math.Sign(change.Value) == sign, change.Exact is not null, () =>
                $"it is {before}, and a 1% rise in {by} changes it by {Estimate.Format(change.IsZero ? 0 : change.Value)}");
        }).Everywhere();
    }

    /// <summary>A survey that compares a quantity at each point with its value once one name has been moved.</summary>
    private Survey Pairwise(Wording wording, Expr quantity, string name, Expr moved, Func<Sample, Estimate, Estimate, Finding?> judge) =>
        new(this, wording, sample =>
        {
            var neighbour = sample.Moved(name, moved);
            if (!neighbour.IsAdmissible)
            {
                return null;
            }

            var (here, there) = (sample.Evaluate(quantity), neighbour.Evaluate(quantity));
            return here.IsUndefined || there.IsUndefined ? Finding.Undefined : judge(sample, here, there);
        });

    private Wording Say(string words, params Expr[] formulas) => new(words, Array.ConvertAll(formulas, formula => Chain([formula])));

    private (string Text, string Latex) Chain(Expr[] sides) =>
        (string.Join(" = ", sides.AsEnumerable()), string.Join(" = ", sides.Select(ToLatex)));

    private string ToLatex(Expr expression) => LatexWriter.Write(expression, name =>
        Content.Latex.GetValueOrDefault(name)
            ?? (name == "inf" ? @"\infty" : Content.Model?.ToLatex(Expr.Symbol(name)) ?? LatexWriter.Symbol(name)));

    [GeneratedRegex("(?<![<>!=])=(?!=)")]
    private static partial Regex EqualsSign();
}
