using System.Collections.Concurrent;

namespace Spillover.Algebra;

/// <summary>Symbolic differentiation, by the chain rule from the leaves up (forward mode).</summary>
internal static class Calculus
{
    /// <summary>
    /// The most uses of the chain rule for one Jacobian, which bounds its memory to a few hundred megabytes.
    /// </summary>
    public const int MaxRules = 500_000;

    private static readonly string[] ArgumentNames = ["x", "y", "z"];

    /// <summary>The slope of each operation by each argument, in terms of <see cref="ArgumentNames"/>.</summary>
    private static readonly ConcurrentDictionary<(Op, string, int), Tape> GeneralSlopes = [];

    public static Expr Derivative(Expr expression, string symbol)
    {
        if (!expression.Symbols.Contains(symbol))
        {
            return Expr.Zero;
        }

        return expression.Fold<Expr>((node, slopes) => node.Op switch
        {
            Op.Symbol => node.Name == symbol ? Expr.One : Expr.Zero,
            _ => ChainRule(node, slopes),
        });
    }

    /// <summary>
    /// The derivatives of a tape's outputs by <paramref name="count"/> inputs from <paramref name="first"/> on, row by
    /// row. A shared part is differentiated once for each input, and a part that does not depend on the input not at
    /// all.
    /// </summary>
    /// <exception cref="InputException">They would be too long.</exception>
    public static Expr[] Jacobian(Tape tape, int first, int count)
    {
        var instructions = tape.Instructions.ToArray();
        var entries = new Expr[tape.Outputs.Length * count];
        var slopes = new Expr?[instructions.Length];
        var operands = new Expr[Tape.MaxArguments];
        var rules = 0;
        for (var j = 0; j < count; j++)
        {
            for (var i = 0; i < instructions.Length; i++)
            {
                var (node, arguments, input) = instructions[i];
                var depends = false;
                for (var k = 0; k < arguments.Length; k++)
                {
                    depends |= slopes[arguments[k]] is not null;
                    operands[k] = slopes[arguments[k]] ?? Expr.Zero;
                }

                if (!depends)
                {
                    slopes[i] = input == first + j ? Expr.One : null;
                }
                else if (node.Op is Op.Add or Op.Subtract && slopes[arguments[1]] is null)
                {
                    // Passing a slope along a sum makes nothing new, so it is not counted.
                    slopes[i] = operands[0];
                }
                else if (++rules <= MaxRules)
                {
                    slopes[i] = ChainRule(node, operands.AsSpan(0, arguments.Length));
                }
                else
                {
                    throw new InputException(
                        $"The Jacobian passes the limit of {MaxRules} derivatives of parts. "
                        + "Use fewer states or shorter formulas.");
                }
            }

            foreach (var (row, output) in tape.Outputs.Index())
            {
                entries[row * count + j] = slopes[output] ?? Expr.Zero;
            }
        }

        return entries;
    }

    /// <summary>The slope of a node by one argument, at values of them all; NaN if there is no formula.</summary>
    public static double Slope(Expr node, double[] values, int index)
    {
        if (node.Function is { } function && function.Partials[index] is null)
        {
            return double.NaN;
        }

        var slope = GeneralSlopes.GetOrAdd((node.Op, node.Name, index), _ =>
        {
            var names = ArgumentNames[..values.Length];
            var general = node.WithArguments([.. names.Select(Expr.Symbol)]);
            return new([Derivative(general, names[index])], names);
        });
        return slope.Run<double>(values, Arithmetic.Floating)[0];
    }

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
