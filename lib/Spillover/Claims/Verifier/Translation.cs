namespace Spillover.Checking;

/// <summary>
/// Turns expressions into rational functions, which equal them wherever their <see cref="FunctionRules.Guards"/> are
/// true. Each name, each value of a function and each opaque part becomes a variable.
/// </summary>
internal sealed class Translation(IReadOnlySet<Expr> opaque, Fractions field)
{
    private static readonly Product MinusOne = Product.Of(-1);

    private readonly Dictionary<Expr, Product> values = [];
    private readonly List<Expr> variables = [];

    /// <summary>What each variable stands for.</summary>
    public IReadOnlyList<Expr> Variables => variables;

    /// <summary>The case in which the premises are true and the statement is false.</summary>
    /// <param name="statement">The statement.</param>
    /// <param name="context">Its premises.</param>
    /// <param name="established">Conditions that are true, and so need not be expanded within the statement.</param>
    public Case Denial(Expr statement, LemmaContext context, IReadOnlySet<Expr> established)
    {
        var premises = context.Premises.Concat(context.Functions.Select(FunctionRules.Facts));
        return new([.. premises.Select(each => Of(each, true, null)), Of(statement, false, established)], field);
    }

    public Product ValueOf(Expr node)
    {
        if (!values.TryGetValue(node, out var value))
        {
            field.Algebra.Spend(10);
            values[node] = value = FunctionRules.IsRational(node) && !opaque.Contains(node)
                ? Compute(node)
                : Variable(node);
        }

        return value;
    }

    public Product Difference(Expr left, Expr right) => ValueOf(left).Plus(ValueOf(right).Times(MinusOne), field);

    private Constraint Of(Expr condition, bool isTrue, IReadOnlySet<Expr>? established)
    {
        field.Algebra.Spend(10);
        Constraint Part(int index, bool truth) => Of(condition.Arguments[index], truth, established);
        Constraint Sign(Product value, Signs signs) => new Constraint.Sign(value, isTrue ? signs : Signs.Any & ~signs);
        return condition switch
        {
            _ when established?.Contains(condition) == true => Sign(MinusOne, Signs.Any),
            { Op: Op.And or Op.Or } => (condition.Op == Op.And) == isTrue
                ? new Constraint.Both(Part(0, isTrue), Part(1, isTrue))
                : new Constraint.Either(Part(0, isTrue), Part(1, isTrue)),
            { Function.Name: "not" } => Part(0, !isTrue),
            { Arguments: [var a, var b] } when Logic.IsComparison(condition) =>
                Sign(Difference(a, b), SignRules.Of(condition.Op)),
            _ => Sign(ValueOf(condition), Signs.Nonzero),
        };
    }

    private Product Compute(Expr node) => (node.Op, node.Arguments) switch
    {
        (Op.Negate, [var a]) => ValueOf(a).Times(MinusOne),
        (Op.Add, [var a, var b]) => ValueOf(a).Plus(ValueOf(b), field),
        (Op.Subtract, [var a, var b]) => Difference(a, b),
        (Op.Multiply, [var a, var b]) => ValueOf(a).Times(ValueOf(b)),
        (Op.Divide, [var a, var b]) => ValueOf(a).Times(ValueOf(b), -1),
        (Op.Power, [var a, { SmallInteger: { } power }]) => Product.Of(1).Times(ValueOf(a), power),
        _ => Product.Of(node.Value),
    };

    private Product Variable(Expr node)
    {
        variables.Add(variables.Count < Monomial.MaxVariables ? node : throw new WorkLimitException());
        return Product.Whole(ExactPolynomial.Variable(variables.Count - 1));
    }
}
