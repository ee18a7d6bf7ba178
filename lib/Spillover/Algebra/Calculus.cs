namespace Spillover;

/// <summary>Symbolic differentiation.</summary>
internal static class Calculus
{
    public static Expr Derivative(Expr expression, string symbol) => !expression.Symbols.Contains(symbol)
        ? Expr.Zero
        : expression.Fold<Expr>((node, slopes) => node.Op == Op.Symbol ? (node.Name == symbol ? Expr.One : Expr.Zero) : ChainRule(node, slopes));

    private static Expr ChainRule(Expr node, ReadOnlySpan<Expr> slopes)
    {
        var x = node.Arguments;
        switch (node.Op)
        {
            case Op.Negate:
                return -slopes[0];
            case Op.Add or Op.Subtract:
                return Simplifier.Build(node.Op, slopes[0], slopes[1]);
            case Op.Multiply:
                return slopes[0] * x[1] + x[0] * slopes[1];
            case Op.Divide:
                return slopes[1].IsZero ? slopes[0] / x[1] : (slopes[0] * x[1] - x[0] * slopes[1]) / x[1].Pow(2);
            case Op.Power:
                return x[1] * x[0].Pow(x[1] - Expr.One) * slopes[0] + node * MathFunction.Call("ln", x[0]) * slopes[1];
            case Op.If:
                return Simplifier.Build(Op.If, x[0], slopes[1], slopes[2]);
            case Op.Call:
                var sum = Expr.Zero;
                for (var i = 0; i < x.Length; i++)
                {
                    sum += slopes[i].IsZero ? Expr.Zero : node.Function!.Partial(i, x) * slopes[i];
                }

                return sum;
            default:
                return Expr.Zero;
        }
    }
}
