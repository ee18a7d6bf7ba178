namespace Spillover.Algebra;

/// <summary>The meaning of each node in floating point and in exact fractions.</summary>
internal static class Arithmetic
{
    /// <summary>An exact value longer than this is given up, so that a tower of powers cannot exhaust memory.</summary>
    public const int MaxExactBits = 1 << 17;

    public static double Floating(Expr node, ReadOnlySpan<double> x) => node.Op switch
    {
        Op.Number => node.Approximation,
        Op.Negate => -x[0],
        Op.MultiplyAdd => double.MultiplyAddEstimate(x[0], x[1], x[2]),
        Op.If => Choose(x[0], x[1], x[2]),
        Op.Call => node.Function!.Evaluate(x),
        _ => Binary(node.Op, x[0], x[1]),
    };

    /// <summary>A condition on NaN is NaN, so that an undefined value never passes for true or false.</summary>
    public static double Binary(Op op, double a, double b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Math.Pow(a, b),
        Op.And when a == 0 || b == 0 => 0,
        Op.Or when Math.Abs(a) > 0 || Math.Abs(b) > 0 => 1,
        _ when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
        Op.And => 1,
        Op.Or => 0,
        _ => Holds(op, a.CompareTo(b)) ? 1 : 0,
    };

    public static double Choose(double condition, double then, double otherwise)
    {
        var chosen = condition != 0 ? then : otherwise;
        return double.IsNaN(condition) ? condition : chosen;
    }

    /// <summary>Null stands for a value that is undefined or not known to be rational.</summary>
    public static Rational? Exact(Expr node, ReadOnlySpan<Rational?> x) => node.Op switch
    {
        Op.Number => node.Value,
        Op.Call => node.Function!.EvaluateExactly(x),
        _ => Exact(node.Op, x),
    };

    public static Rational? Exact(Op op, ReadOnlySpan<Rational?> x) => (op, x[0], x[^1]) switch
    {
        (Op.If, { } condition, _) => condition.Sign != 0 ? x[1] : x[2],
        (Op.And, { Sign: 0 }, _) or (Op.And, _, { Sign: 0 }) => 0,
        (Op.Or, { Sign: not 0 }, _) or (Op.Or, _, { Sign: not 0 }) => 1,
        (_, { } a, { } b) when a.BitLength + b.BitLength <= MaxExactBits => op switch
        {
            Op.Negate => -a,
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => b.Sign == 0 ? null : a / b,
            Op.Power => Power(a, b),
            Op.And => 1,
            Op.Or => 0,
            _ => Holds(op, a.CompareTo(b)) ? 1 : 0,
        },
        _ => (Rational?)null,
    };

    private static Rational? Power(Rational a, Rational b)
    {
        if (b.Denominator == 2)
        {
            return a.Sqrt() is { } root ? Power(root, b * 2) : null;
        }

        var dividesByZero = a.Sign == 0 && b.Sign < 0;
        var isTooLong = b.Abs() * (a.BitLength + 1) > MaxExactBits;
        return !b.IsInteger || dividesByZero || isTooLong ? null : a.Pow((int)b.Numerator);
    }

    private static bool Holds(Op comparison, int order) => comparison switch
    {
        Op.Less => order < 0,
        Op.LessOrEqual => order <= 0,
        Op.Greater => order > 0,
        Op.GreaterOrEqual => order >= 0,
        Op.Equal => order == 0,
        Op.NotEqual => order != 0,
        _ => throw new ArgumentOutOfRangeException(nameof(comparison)),
    };
}
