namespace Spillover.Solvers;

// Doubles decide the signs wherever their rounding error allows, and give Newton's method its start. Without them, the
// equilibria of four states take 1.7 times as long.
internal static partial class RealRoots
{
    // The powers of 2 within which a double neither overflows nor underflows.
    private const int DoubleRange = 1000;

    // In doubles, each coefficient adds less than this share of a sum's terms to its error: some twenty roundings.
    private const double RoundingShare = 10 * Doubles.Roundoff;

    // The mapping only adds, and multiplies by positive numbers, so that of the magnitudes bounds its error.
    private static int? SignChangesInDoubles(Ball[] polynomial, double[] rounded, Ball low, Ball high)
    {
        var width = high - low;
        var logFactor = 2 + Math.Max(Math.Abs(low.LogSize), Math.Abs(width.LogSize));
        var room = DoubleRange - polynomial.Length * logFactor;
        bool Fits(Ball each) =>
            each.Sign == 0 || (each.Accuracy > Doubles.SignificandBits && Math.Abs(each.LogSize) < room);
        if (!Fits(width) || !Array.TrueForAll(polynomial, Fits))
        {
            return null;
        }

        double start = low.ToDouble(), length = width.ToDouble();
        var sizes = Mapped(Array.ConvertAll(rounded, Math.Abs), start, length);
        int SignOf(double value, double size) =>
            Math.Abs(value) > RoundingShare * rounded.Length * size ? Math.Sign(value) : 0;
        return Changes([.. Mapped(rounded, start, length).Zip(sizes, SignOf)]);
    }

    // Bisection in doubles. It may be wrong, but it stays inside the interval.
    private static Ball Guess(double[] rounded, Ball start, Ball end)
    {
        bool IsPositive(double x) => MathNet.Numerics.Polynomial.Evaluate(x, rounded) > 0;
        double low = start.ToDouble(), high = end.ToDouble();
        var startsPositive = IsPositive(low);
        for (var halving = 0; halving < Doubles.SignificandBits; halving++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = IsPositive(middle) == startsPositive ? (middle, high) : (low, middle);
        }

        var isInside = low > start.ToDouble() && low <= high && high < end.ToDouble();
        return isInside ? Ball.From(low, start.Bits) : Middle(start, end);
    }
}
