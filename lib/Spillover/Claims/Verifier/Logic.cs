namespace Spillover.Checking;

/// <summary>Builds conditions and takes them apart, with none of the tidying that could hide a pole.</summary>
internal static class Logic
{
    public static bool IsComparison(Expr node) => node.Op is >= Op.Less and <= Op.NotEqual;

    public static bool IsCondition(Expr node) => node.Op is >= Op.Less and <= Op.Or || node.Function?.Name == "not";

    public static Expr Compare(Expr left, Op comparison, Expr right) => Expr.Node(comparison, left, right);

    public static Expr All(params IEnumerable<Expr> conditions) =>
        conditions.DefaultIfEmpty(Expr.One).Aggregate((a, b) => Expr.Node(Op.And, a, b));

    public static Expr Any(params IEnumerable<Expr> conditions) =>
        conditions.DefaultIfEmpty(Expr.Zero).Aggregate((a, b) => Expr.Node(Op.Or, a, b));

    public static Expr Not(Expr condition) => MathFunction.Call("not", condition);

    public static Expr Iff(Expr a, Expr b) => Any(All(a, b), All(Not(a), Not(b)));

    public static IEnumerable<Expr> Conjuncts(Expr condition) =>
        condition.Op == Op.And ? condition.Arguments.SelectMany(Conjuncts) : [condition];

    /// <summary>Replaces the names for which <paramref name="replacement"/> is not null.</summary>
    public static Expr Replace(Expr expression, Func<string, Expr?> replacement) => expression.Fold<Expr>(
        (node, arguments) => node.Op == Op.Symbol ? replacement(node.Name) ?? node : node.WithArguments(arguments));
}
