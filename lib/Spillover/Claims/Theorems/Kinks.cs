namespace Spillover.Checking;

/// <summary>
/// The places where a model's rates have a kink or a step. The formula for the Jacobian has a value there, which
/// describes one side at best.
/// </summary>
internal sealed class Kinks(Model model)
{
    /// <summary>The conditions that a state is at none of them.</summary>
    public Expr[] Avoided { get; } = [.. Of(model.Equations, model.States)];

    /// <summary>
    /// A formula made of derivatives, left undefined wherever one of the quantities has a kink in one of the names. It
    /// gains a factor g/g for each, which sampling and proof both know to be 1 except at g = 0.
    /// </summary>
    public static Expr Guarded(Expr formula, IEnumerable<Expr> quantities, IReadOnlyList<string> names) =>
        Of(quantities, names).Select(condition => condition.Arguments[0] - condition.Arguments[1])
            .Aggregate(formula, (guarded, gap) => Expr.Node(Op.Multiply, guarded, Expr.Node(Op.Divide, gap, gap)));

    /// <summary>Inconclusive at a kink, and null elsewhere.</summary>
    public PointResult? At(Sample sample) => Array.Exists(Avoided, condition => sample.Evaluate(condition).IsZero)
        ? PointResult.Unclear with { Reason = "the rates have a kink or a step, and so no Jacobian" }
        : null;

    private static IEnumerable<Expr> Of(IEnumerable<Expr> quantities, IReadOnlyList<string> names) =>
        Expr.Nodes(quantities).Select(Away).OfType<Expr>()
            .Where(condition => condition.Symbols.Any(names.Contains)).Distinct();

    private static Expr? Away(Expr node) => (node.Name, node.Arguments) switch
    {
        (_, [var a, var b]) when Logic.IsComparison(node) => Differ(a, b),
        ("min" or "max", [var a, var b]) => Differ(a, b),
        ("abs" or "sign" or "heav", [var a]) => Differ(a, Expr.Zero),
        ("flr" or "ceil", [var a]) => Differ(node, a),
        ("mod", [_, _]) => Differ(node, Expr.Zero),
        _ => null,
    };

    private static Expr Differ(Expr a, Expr b) => Logic.Compare(a, Op.NotEqual, b);
}
