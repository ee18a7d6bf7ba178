using System.Numerics;

namespace Spillover;

/// <summary>
/// A rational number that is never written out, because elimination makes fractions of many thousands of digits. It keeps its
/// residue modulo a 63-bit prime, which decides whether it is zero, and the operation that made it, from which it is worked out
/// as a <see cref="Ball"/> when its size or sign is wanted. A number that is not zero passes for zero about once in 10^19 tries.
/// After Traverso and Zanoni's hybrid arithmetic. Only the constants may be shared between threads.
/// </summary>
internal sealed class LazyRational
{
    private const ulong Prime = 8_713_498_276_451_093_053;

    private readonly Operation operation;
    private readonly ulong residue;
    private readonly LazyRational? a, b, c;

    // The integer, for a constant; otherwise the last ball computed.
    private object? value;

    private LazyRational(Operation operation, ulong residue, LazyRational? a, LazyRational? b, LazyRational? c) =>
        (this.operation, this.residue, this.a, this.b, this.c) = (operation, residue, a, b, c);

    private LazyRational(BigInteger integer) => (value, residue) = (integer, (ulong)((integer % Prime + Prime) % Prime));

    private enum Operation
    {
        Integer,
        AddProduct,
        Quotient,
    }

    public static LazyRational Zero { get; } = new(0);

    public static LazyRational One { get; } = new(1);

    public static LazyRational MinusOne { get; } = new(-1);

    public bool IsZero => residue == 0;

    public static LazyRational From(BigInteger integer) => integer.IsZero ? Zero : integer.IsOne ? One : new(integer);

    public static LazyRational operator -(LazyRational a) => a * MinusOne;

    public static LazyRational operator *(LazyRational a, LazyRational b) => a == One ? b : b == One ? a : Zero.AddProduct(a, b);

    /// <summary>The quotient; <paramref name="b"/> must not be zero.</summary>
    public static LazyRational operator /(LazyRational a, LazyRational b) =>
        b == One ? a : Make(Operation.Quotient, Multiply(a.residue, Invert(b.residue)), a, b, Zero);

    /// <summary>This plus the product of the two factors.</summary>
    public LazyRational AddProduct(LazyRational left, LazyRational right) =>
        Make(Operation.AddProduct, (residue + Multiply(left.residue, right.residue)) % Prime, this, left, right);

    public bool HasValueOf(LazyRational other) => residue == other.residue;

    /// <summary>The sign, at whatever precision it takes.</summary>
    public int Sign(WorkBudget budget) => IsZero ? 0 : Accurate(2, budget).Sign;

    /// <summary>The value with at least the given number of correct bits.</summary>
    public Ball Accurate(int accuracy, WorkBudget budget)
    {
        for (var bits = accuracy + 64; ; bits *= 2)
        {
            var ball = Approximate(bits, budget);
            if (IsZero || ball.Accuracy >= accuracy)
            {
                return ball;
            }
        }
    }

    /// <summary>The value, worked out with at least <paramref name="bits"/> bits; cancellation may leave fewer correct.</summary>
    public Ball Approximate(int bits, WorkBudget budget)
    {
        // The history is thousands of operations deep, too deep for recursion.
        var pending = new Stack<LazyRational>();
        for (var next = IsKnown(bits) ? null : this; next is not null;)
        {
            var operand = !next.a!.IsKnown(bits) ? next.a : !next.b!.IsKnown(bits) ? next.b : !next.c!.IsKnown(bits) ? next.c : null;
            if (operand is not null)
            {
                pending.Push(next);
                next = operand;
                continue;
            }

            budget.Spend(1, bits);
            next.value = next.operation == Operation.Quotient ? next.a.Known(bits) / next.b!.Known(bits)
                : next.a.Known(bits) + next.b!.Known(bits) * next.c!.Known(bits);
            pending.TryPop(out next);
        }

        return Known(bits);
    }

    private bool IsKnown(int bits) => operation == Operation.Integer || (value is Ball ball && ball.Bits >= bits);

    private Ball Known(int bits) => value is Ball ball ? ball : Ball.From((BigInteger)value!, bits);

    private static LazyRational Make(Operation operation, ulong residue, LazyRational a, LazyRational b, LazyRational c) => residue switch
    {
        0 => Zero,
        1 => One,
        Prime - 1 => MinusOne,
        _ => new(operation, residue, a, b, c),
    };

    private static ulong Multiply(ulong a, ulong b) => (ulong)(Math.BigMul(a, b) % Prime);

    // The extended Euclidean algorithm.
    private static ulong Invert(ulong residue)
    {
        long remainder = (long)Prime, nextRemainder = (long)residue, factor = 0, nextFactor = 1;
        while (nextRemainder > 1)
        {
            var quotient = remainder / nextRemainder;
            (remainder, nextRemainder) = (nextRemainder, remainder - quotient * nextRemainder);
            (factor, nextFactor) = (nextFactor, factor - quotient * nextFactor);
        }

        return (ulong)(nextFactor < 0 ? nextFactor + (long)Prime : nextFactor);
    }
}
