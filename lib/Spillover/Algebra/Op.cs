namespace Spillover.Algebra;

/// <summary>
/// What a node of an expression does. Comparisons and logical operators give 1 or 0. The order matters: the arithmetic
/// operators come first, and the comparisons are matched as a range.
/// </summary>
internal enum Op
{
    Number,
    Symbol,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    If,
    Call,

    /// <summary>a*b + c, rounded once. Only the solvers' own kernels have it, and no model's formula.</summary>
    MultiplyAdd,
}

/// <summary>The value of a node in some arithmetic, given the values of its arguments.</summary>
internal delegate T Apply<T>(Expr node, ReadOnlySpan<T> arguments);
