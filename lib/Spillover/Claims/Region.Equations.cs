namespace Spillover;

// Checks of equations: identities, equilibria, Jacobians and eigenvalues.
public sealed partial class Region
{
    // An equality is left undecided where its error bound exceeds the tolerance by more than this, relative to the
    // values.
    internal const double MaxErrorGrowth = 1e4;

    // However loose the tolerance, an error above this share of the values leaves not one digit to compare.
    internal const double MaxErrorShare = 0.1;

    /// <summary>Says how the two sides of one of several equations differ at a point.</summary>
    private delegate string Mismatch(Sample sample, int equation, Estimate left, Estimate right);

    /// <summary>
    /// Checks equations such as <c>"a2*a3 - a1 = Dy*(r + d)"</c>, or chains <c>"a = b = c"</c>, exactly where it can.
    /// </summary>
    /// <exception cref="InputException">A text is not an equation, or uses an unknown name.</exception>
    public Check Identity(params string[] equations)
    {
        var chains = Array.ConvertAll(
            equations, equation => EqualsSign().Split(equation).Select(side => Known(side)).ToArray());
        if (chains.Length == 0 || Array.Exists(chains, sides => sides.Length < 2))
        {
            throw new InputException("An identity needs two sides with '=' between them.");
        }

        var pairs = chains.SelectMany(sides => sides.Skip(1).SelectMany(side => new[] { sides[0], side }));
        return Settle(new("", Array.ConvertAll(chains, Chain)), [.. pairs], Sides);
    }

    /// <summary>Checks that two expressions are identical, exactly where it can.</summary>
    public Check Equal(Expr left, Expr right) =>
        Settle(new("", Chain([Known(left), Known(right)])), [left, right], Sides);

    /// <summary>Checks that every rate of the model vanishes at a state.</summary>
    /// <param name="state">
    /// Formulas for the states, as in <c>"x = d, y = r"</c>, unless <see cref="Let(string)"/> has given them.
    /// </param>
    public Check IsEquilibrium(string state = "")
    {
        var at = Let(state);
        (string, string)[] formulas =
        [
            .. Model.States.Where(name => at.Content.Bindings[name] is Binding.Given)
                .Select(name => Chain([Expr.Symbol(name), ((Binding.Given)at.Content.Bindings[name]).Formula])),
        ];
        return at.Settle(new("every rate is zero at", formulas), [], (region, _) => region.Equations(
            [.. Model.Equations.Select(rate => (rate, Expr.Zero))],
            (_, i, rate, _) => $"the rate of {Model.States[i]} is {rate}"));
    }

    /// <summary>
    /// Checks the Jacobian at each point against a matrix written by rows, as in <c>"0, -x; y, 0"</c>.
    /// </summary>
    /// <exception cref="InputException">The matrix is malformed, or does not have a row for each state.</exception>
    public Check HasJacobian(string matrix)
    {
        var actual = Model.Jacobian();
        var stated = ExprMatrix.Parse(matrix);
        if (stated.Size != actual.Size)
        {
            throw new InputException("The Jacobian needs a row and a column for each state.");
        }

        var indices = Enumerable.Range(0, stated.Size).ToArray();
        var rows = indices.Select(i => string.Join(" & ", indices.Select(j => ToLatex(Known(stated[i, j])))));
        var wording = new Wording("", (
            $"J = [{stated}]", $@"J = \begin{{pmatrix}} {string.Join(@" \\ ", rows)} \end{{pmatrix}}"));
        var size = stated.Size;
        Expr[] written = [.. indices.SelectMany(_ => indices, (i, j) => stated[i, j])];
        return Settle(wording, written, (region, entries) => region.EquationsOfJacobian(
            [.. entries.Select((entry, at) => (actual[at / size, at % size], entry))],
            (_, at, a, b) => $"entry ({at / size + 1}, {at % size + 1}) is {a} but the formula gives {b}"));
    }

    /// <summary>
    /// Checks real eigenvalues of the Jacobian at each point. If all are given, their multiplicities are checked too.
    /// </summary>
    public Check HasEigenvalues(params Expr[] eigenvalues)
    {
        if (eigenvalues.Length == 0 || eigenvalues.Length > Model.States.Count)
        {
            throw new InputException("Give at least one eigenvalue, and no more than there are states.");
        }

        var areAll = eigenvalues.Length == Model.States.Count;
        var coefficients = Model.Jacobian().CharacteristicCoefficients();
        Expr At(Expr value) => coefficients.Reverse().Aggregate((sum, coefficient) => sum * value + coefficient);
        var some = eigenvalues.Length == 1 ? "one eigenvalue is" : "the eigenvalues include";
        var wording = Say(areAll ? "the eigenvalues are" : some, Array.ConvertAll(eigenvalues, Known));
        if (!areAll)
        {
            return Settle(wording, eigenvalues, (region, values) => region.EquationsOfJacobian(
                [.. values.Select(value => (At(value), Expr.Zero))],
                (sample, i, residual, _) =>
                    $"the characteristic polynomial at {sample.Evaluate(values[i])} is {residual}"));
        }

        // The two polynomials are compared in a variable on which neither's coefficients depend.
        var isFree = Content.Bindings.ContainsKey(Polynomial)
            && Content.Bindings.GetValueOrDefault(Eigenvalue) is Binding.Varied
            && !Reach([.. eigenvalues, .. coefficients]).Contains(Eigenvalue);
        var lambda = Expr.Symbol(isFree ? Eigenvalue : Unused(Eigenvalue));
        return Bind(lambda.Name, new Binding.Varied(-Spread, Spread, null, AllowedRange.Finite))
            .Showing(lambda.Name)
            .Settle(wording, eigenvalues, (region, values) => region.EquationsOfJacobian(
                [(At(lambda), values.Select(value => lambda - value).Aggregate((a, b) => a * b))],
                (_, _, a, b) => $"the characteristic polynomial is {a} but these roots give {b}"));
    }

    private static Property Sides(Region region, Expr[] sides) => region.Equations(
        [.. sides.Chunk(2).Select(pair => (pair[0], pair[1]))],
        (_, i, a, b) => sides[2 * i].Op == Op.Symbol
            ? $"{sides[2 * i]} is {a} but the formula gives {b}"
            : $"the left side is {a} and the right side {b}");

    private Property Equations((Expr Left, Expr Right)[] pairs, Mismatch reason)
    {
        PointResult? Judge(Sample sample) => PointResult.All(pairs.Select((pair, i) =>
            Agreement(sample, pair.Left, pair.Right, (a, b) => reason(sample, i, a, b) + SmallDifference(a, b))));
        return new(Judge, () => Formaliser.OfIdentity(this, pairs)) { IsIdentity = true };
    }

    private Property EquationsOfJacobian((Expr Left, Expr Right)[] pairs, Mismatch reason)
    {
        var kinks = new Kinks(Model);
        var equations = Equations(pairs, reason);
        return equations with
        {
            Test = sample => kinks.At(sample) ?? equations.Test(sample),
            Formalise = () => Formaliser.OfIdentity(this, pairs, kinks.Avoided),
        };
    }

    private PointResult? Agreement(Sample sample, Expr left, Expr right, Func<Estimate, Estimate, string> reason)
    {
        var a = sample.Evaluate(left);
        var b = sample.Evaluate(right);
        var gap = a - b;
        if (gap.IsUndefined)
        {
            return PointResult.Undefined;
        }

        // A stated zero has no size to compare an error bound with.
        var hasSize = a.Exact?.Sign != 0 && b.Exact?.Sign != 0;
        if (gap.IsLost || (hasSize && IsBlurred(gap, Math.Max(Math.Abs(a.Value), Math.Abs(b.Value)))))
        {
            return null;
        }

        var result = PointResult.Of(gap.IsZero, gap.Exact is not null, () => reason(a, b));
        return (result with { IsTied = gap is { IsZero: true, Error: > 0 } }).UnlessDoubted(a, b);
    }

    /// <summary>Whether a gap counts as zero only because cancellation has made its error bound wide.</summary>
    private bool IsBlurred(Estimate gap, double size)
    {
        var share = Math.Min(MaxErrorGrowth * Math.Max(Content.Tolerance, Estimate.Rounding), MaxErrorShare);
        return gap.IsZero && gap.Error > share * size;
    }
}
