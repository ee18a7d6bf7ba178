using System.Numerics;

namespace Spillover.Solvers;

/// <summary>
/// The positive roots of a polynomial in one variable with no repeated root. Intervals are split until Descartes' rule
/// of signs shows that each holds one root or none (Collins and Akritas, Polynomial real root isolation using
/// Descartes' rule of signs, SYMSAC 1976). Newton's method, guarded by bisection, then closes in. Coefficients run from
/// the constant upwards, and each is exactly zero or has a known sign.
/// Brent's method takes only doubles, and with bisection alone the equilibria of four states take 12 times as long.
/// </summary>
internal static partial class RealRoots
{
    // Every end of an interval is a multiple of this long fraction, so that none is itself a root.
    private const double Unround = Math.PI / 3;

    // An interval whose ends differ by more than 2 to this power is wide: it is split by ratio, and not given to
    // Newton.
    private const double WideLogRatio = 2.5;

    // Evaluation spoils about this many of a root's last bits, so no more are sought.
    private const int SpoiltBits = 8;

    // A root's ball is 2 to this power times Newton's last step, so that the sign is certain at its ends.
    private const int MarginBits = 3;

    // A step of less than 2 to this power, relatively, is taken however wide the interval is.
    private const int ShortLogStep = -10;

    /// <summary>
    /// Balls that each hold one root, in rising order, or null if the coefficients are too coarse to tell.
    /// </summary>
    public static List<Ball>? Positive(Ball[] polynomial, WorkBudget budget)
    {
        polynomial = [.. polynomial.SkipWhile(coefficient => coefficient.Sign == 0)];
        var bits = polynomial[0].Bits;
        if (polynomial.Length <= 2)
        {
            return polynomial[0].Sign == polynomial[^1].Sign ? [] : [-polynomial[0] / polynomial[1]];
        }

        var roots = new List<Ball>();
        var rounded = Array.ConvertAll(polynomial, each => each.ToDouble());
        var unit = Ball.From(Unround, bits);
        var smallest = unit.Scale(-LogRootBound([.. polynomial.Reverse()]));
        var largest = unit.Scale(LogRootBound(polynomial));
        var pending = new Stack<(Ball Low, Ball High)>([(smallest, largest)]);
        while (pending.TryPop(out var interval))
        {
            var (low, high) = interval;
            budget.Spend(polynomial.Length * polynomial.Length / 2, bits / 2);
            switch (SignChangesInDoubles(polynomial, rounded, low, high) ?? SignChanges(polynomial, low, high))
            {
                case null:
                    return null;
                case 1 when Refine(polynomial, low, high, Guess(rounded, low, high), budget) is { } root:
                    roots.Add(root);
                    break;
                case 1:
                    return null;
                case > 1:
                    var middle = Middle(low, high);
                    pending.Push((middle, high));
                    pending.Push((low, middle));
                    break;
            }
        }

        return roots;
    }

    public static Ball Evaluate(Ball[] polynomial, Ball x)
    {
        var sum = polynomial[^1];
        for (var k = polynomial.Length - 2; k >= 0; k--)
        {
            sum = sum * x + polynomial[k];
        }

        return sum;
    }

    // Fujiwara's bound: every root is smaller than 2 to this power.
    private static int LogRootBound(Ball[] polynomial)
    {
        var degree = polynomial.Length - 1;
        var logRatios = polynomial[..^1].Select((each, k) => (each.LogBound - polynomial[^1].LogSize) / (degree - k));
        return 2 + (int)Math.Ceiling(logRatios.Max());
    }

    // Roots may lie many orders of magnitude apart, so a wide interval is split by ratio.
    private static Ball Middle(Ball low, Ball high)
    {
        var logRatio = high.LogSize - low.LogSize;
        return logRatio > WideLogRatio ? low.Scale((int)(logRatio / 2)) : (low + high).Scale(-1).Midpoint;
    }

    // Descartes' bound on the number of roots in an interval; null if a sign is in doubt.
    private static int? SignChanges(Ball[] polynomial, Ball low, Ball high)
    {
        var width = high - low;
        return width.Sign == 0 ? null : Changes(Array.ConvertAll(Mapped(polynomial, low, width), each => each.Sign));
    }

    private static int? Changes(int[] signs) =>
        signs.Contains(0) ? null : Enumerable.Range(1, signs.Length - 1).Count(k => signs[k] != signs[k - 1]);

    // The polynomial after a substitution that maps an interval to the positive axis.
    private static T[] Mapped<T>(T[] polynomial, T low, T width)
        where T : IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>
    {
        var mapped = polynomial.ToArray();
        Shift(each => each * low);
        var power = width;
        for (var k = 1; k < mapped.Length; k++, power *= width)
        {
            mapped[k] *= power;
        }

        Array.Reverse(mapped);
        Shift(each => each);
        return mapped;

        // Replaces p(x) by p(x + a), given multiplication by a.
        void Shift(Func<T, T> timesOffset)
        {
            for (var done = 0; done < mapped.Length - 1; done++)
            {
                for (var k = mapped.Length - 2; k >= done; k--)
                {
                    mapped[k] += timesOffset(mapped[k + 1]);
                }
            }
        }
    }

    private static Ball? Refine(Ball[] polynomial, Ball start, Ball end, Ball x, WorkBudget budget)
    {
        Ball[] derivative = [.. polynomial.Skip(1).Select((each, k) => each * Ball.From(k + 1.0, Ball.IntegerBits))];
        var (low, high) = (start, end);
        var signAtStart = Evaluate(polynomial, start).Sign;
        var lastStep = double.PositiveInfinity;
        while (true)
        {
            budget.Spend(2 * polynomial.Length, x.Bits);
            var value = Evaluate(polynomial, x);
            var step = value / Evaluate(derivative, x);
            var resolution = x.LogSize - x.Bits + SpoiltBits;
            if (value.Sign == 0 || Math.Min(step.LogBound, (high - low).LogBound) < resolution)
            {
                // A change of sign across the ball proves that the root is in it.
                var logRadius = Math.Ceiling(Math.Min(Math.Max(step.LogBound + MarginBits, resolution), end.LogSize));
                var radius = Ball.One.Scale((int)logRadius);
                var proved = (x - radius - start).Sign > 0 && (end - x - radius).Sign > 0
                    && Evaluate(polynomial, x - radius).Sign * Evaluate(polynomial, x + radius).Sign < 0;
                return proved ? x.WithAccuracy(x.LogSize - logRadius) : null;
            }

            (low, high) = value.Sign == signAtStart ? (x, high) : (low, x);
            var newton = (x.Midpoint - step.Midpoint).Midpoint;
            var isNear = high.LogSize - low.LogSize < WideLogRatio || step.LogSize - x.LogSize < ShortLogStep;
            var isConverging = isNear && step.LogSize < lastStep - 1;
            if (isConverging && (newton - low).Sign > 0 && (high - newton).Sign > 0)
            {
                x = newton;
                lastStep = step.LogSize;
            }
            else
            {
                x = Middle(low, high);
                lastStep = double.PositiveInfinity;
            }
        }
    }
}
