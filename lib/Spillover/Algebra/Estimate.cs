using System.Globalization;

namespace Spillover.Algebra;

/// <summary>How far the truth of a condition rests on values that rounding does not tell apart.</summary>
internal enum Doubt
{
    /// <summary>It does not.</summary>
    None,

    /// <summary>Two values agree to within small errors, and were taken to be equal.</summary>
    Tie,

    /// <summary>Two values were taken to be equal only because their errors are as large as they are.</summary>
    Blur,
}

/// <summary>
/// A number that stays an exact fraction for as long as it can, and otherwise carries a first-order bound on its error
/// (running error analysis). The rules for ties are ours: two estimates whose bounds overlap compare as equal, and the
/// result records its <see cref="Doubt"/>. Unlike ball and interval arithmetic it proves nothing, but it takes every
/// function, and calls two equal values equal.
/// </summary>
internal readonly struct Estimate
{
    /// <summary>
    /// The relative error charged to each floating-point operation: generous, so that machines agree.
    /// </summary>
    public const double Rounding = 1e-13;

    // The relative error of writing a fraction as a double.
    private const double Conversion = 1.5 * Doubles.Roundoff;

    // The absolute error of a result that underflows.
    private const double Underflow = Doubles.Tiny;

    // A tie is a blur if its error is more than this share of the values, or of their smallest part.
    private const double BlurShare = 0.01;

    // The relative step over which the slope of an operation is measured.
    private const double SlopeStep = 1e-8;

    // An exact value is written in full if it is short enough to take in at a glance.
    private const int MaxDecimalLength = 12, MaxFractionLength = 6;

    private readonly double approximation;

    public Estimate(Rational exact) => Exact = Centre = exact;

    public Estimate(double value, double error)
    {
        approximation = double.IsFinite(value) ? value : double.NaN;
        Error = error;
    }

    private Estimate(Rational centre, double error) => (Centre, Error) = (centre, error);

    public Rational? Exact { get; private init; }

    public double Value => Centre?.ToDouble() ?? approximation;

    public double Error { get; }

    public Doubt Doubt { get; private init; }

    public bool IsUndefined => Centre is null && double.IsNaN(approximation);

    public bool IsZero => Exact is { } exact ? exact.Sign == 0 : Math.Abs(Value) <= Error;

    /// <summary>Whether it counts as zero with an error that could hide one of the terms it came from.</summary>
    public bool IsLost => IsZero && Error > BlurShare * SmallestPart;

    /// <summary>
    /// The least that any number in its formula adds to it, to first order: in sqrt(b^2 + c), about c/2b. It is NaN if
    /// that is unknown, as for a solver's result.
    /// </summary>
    private double SmallestPart => Carried ?? Exact switch
    {
        null => double.NaN,
        { Sign: 0 } => double.PositiveInfinity,
        _ => Math.Abs(Value),
    };

    private double? Carried { get; init; }

    /// <summary>The value without its noise. What was lost in that noise is taken to be of the smallest size.</summary>
    private double LikelyValue => (IsZero, IsLost) switch
    {
        (false, _) => Value,
        (_, true) => SmallestPart,
        _ => 0,
    };

    /// <summary>The value, if it is known to more digits than a double holds.</summary>
    private Rational? Centre { get; }

    public static Estimate Apply(Expr node, ReadOnlySpan<Estimate> x)
    {
        var exact = new Rational?[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            exact[i] = x[i].Exact;
        }

        if (Arithmetic.Exact(node, exact) is { } result)
        {
            return new(result);
        }

        var doubt = Doubt.None;
        foreach (var each in x)
        {
            doubt = Worse(doubt, each.Doubt);
        }

        return node.Op switch
        {
            >= Op.Less and <= Op.NotEqual => Compare(node.Op, x[0], x[1], doubt),
            Op.And or Op.Or => Connect(node.Op, x[0], x[1], doubt),
            Op.If when !x[0].IsUndefined => Doubting(x[x[0].IsZero ? 2 : 1], x[0].Doubt),
            Op.Divide when x[1].IsZero => new(double.NaN, 0),

            // In floating point, NaN^0 and 1^NaN are 1.
            Op.Power when x[0].IsUndefined || x[1].IsUndefined => new(double.NaN, 0),
            _ => Approximate(node, x) with { Doubt = doubt },
        };
    }

    /// <summary>
    /// As <see cref="Apply"/>, but with the digits of <see cref="PreciseFunctions"/> where they can be had.
    /// It also keeps track of the <see cref="SmallestPart"/>.
    /// </summary>
    public static Estimate ApplyPrecisely(Expr node, ReadOnlySpan<Estimate> x)
    {
        var result = Refine(node, x);
        return result.Exact?.Sign == 0 ? result : result with { Carried = SmallestPartOf(node, x, result) };
    }

    public static Estimate operator -(Estimate a, Estimate b)
    {
        if (a.Exact - b.Exact is { } exact)
        {
            return new(exact);
        }

        var gap = a.Centre - b.Centre is { } centre
            ? new(centre, a.Error + b.Error)
            : new Estimate(a.Value - b.Value, a.SpreadOf(a.Value) + b.SpreadOf(b.Value));
        return gap with { Carried = Math.Min(a.SmallestPart, b.SmallestPart) };
    }

    /// <summary>Six significant digits: few enough that rounding differences between machines do not show.</summary>
    public static string Format(double value) =>
        (value + 0.0).ToString("G6", CultureInfo.InvariantCulture)
            .Replace("E+0", "e").Replace("E-0", "e-").Replace("E+", "e").Replace("E-", "e-");

    public override string ToString() => (Exact?.ToDecimalText(), Exact?.ToString()) switch
    {
        ({ Length: <= MaxDecimalLength } digits, _) => digits,
        (_, { Length: <= MaxFractionLength } fraction) => fraction,
        _ => Format(IsZero ? 0 : Value),
    };

    /// <summary>The error of <see cref="Value"/>, which is passed in since it is slow to find.</summary>
    private double SpreadOf(double value) =>
        Centre is null or { IsInteger: true, BitLength: < Doubles.SignificandBits }
            ? Error
            : Error + Conversion * Math.Abs(value);

    private static bool IsStepFunction(Expr node) => node.Name is "sign" or "heav" or "not" or "flr" or "ceil";

    private static Doubt Worse(Doubt a, Doubt b) => a > b ? a : b;

    // A doubtful value is not exact, or the next exact operation would forget the doubt.
    private static Estimate Doubting(Estimate value, Doubt doubt) =>
        doubt == Doubt.None ? value : value with { Exact = null, Doubt = Worse(value.Doubt, doubt) };

    private static Estimate Refine(Expr node, ReadOnlySpan<Estimate> x)
    {
        var rough = Apply(node, x);
        var isContinuous = node.Op <= Op.Power || (node.Op == Op.Call && !IsStepFunction(node) && node.Name != "mod");
        Rational?[] centres = [.. x.ToArray().Select(each => each.Centre)];
        if (rough.Exact is not null || rough.IsUndefined || !isContinuous
            || Array.Exists(centres, centre => centre is null))
        {
            return rough;
        }

        var exact = Arithmetic.Exact(node, centres);
        if ((exact ?? PreciseFunctions.Of(node, centres)) is not { } centre)
        {
            return rough;
        }

        double[] values = [.. x.ToArray().Select(each => each.Value)];
        var error = Underflow + (exact is null ? PreciseFunctions.ErrorOf(node, centre.ToDouble()) : 0);
        for (var i = 0; i < x.Length; i++)
        {
            var step = Math.Max(x[i].Error, SlopeStep * Math.Abs(values[i]));
            var isLinear = node.Op is Op.Add or Op.Subtract;
            error += isLinear || x[i].Error == 0 ? x[i].Error : Change(node, values, i, step) * (x[i].Error / step);
        }

        return new(centre, error) { Doubt = rough.Doubt };
    }

    private static double SmallestPartOf(Expr node, ReadOnlySpan<Estimate> x, Estimate result)
    {
        var values = Array.ConvertAll(x.ToArray(), each => each.LikelyValue);
        var smallest = result.IsZero ? double.PositiveInfinity : Math.Abs(result.Value);

        // These are nowhere flat, so a slope of zero has underflowed.
        var levelsOff = node.Name is "exp" or "tanh" or "erf" or "erfc";
        for (var i = 0; i < x.Length; i++)
        {
            var slope = Math.Abs(Calculus.Slope(node, values, i));
            if (double.IsFinite(slope) && (slope > 0 || levelsOff))
            {
                smallest = Math.Min(smallest, slope * x[i].SmallestPart);
            }
        }

        return smallest;
    }

    private static Estimate Compare(Op comparison, Estimate a, Estimate b, Doubt doubt)
    {
        var gap = a - b;
        if (gap.IsZero && gap.Error > 0)
        {
            // A stated zero has no size to compare an error with, but all that is left of an underflow is its error.
            var isBlurred = a.Exact?.Sign == 0 || b.Exact?.Sign == 0
                ? gap.Error < Math.Sqrt(Underflow)
                : gap.Error > BlurShare * Math.Max(Math.Abs(a.Value), Math.Abs(b.Value));
            doubt = Worse(doubt, isBlurred || gap.IsLost ? Doubt.Blur : Doubt.Tie);
        }

        var side = gap.Exact?.Sign ?? (gap.IsZero ? 0 : gap.Value);
        return new(Arithmetic.Binary(comparison, side, 0), 0) { Doubt = doubt };
    }

    /// <summary>One side that settles an "and" or an "or" settles it as firmly as that side is known.</summary>
    private static Estimate Connect(Op connective, Estimate a, Estimate b, Doubt doubt)
    {
        foreach (var side in (ReadOnlySpan<Estimate>)[a, b])
        {
            if (!side.IsUndefined && side.IsZero == (connective == Op.And) && side.Doubt < doubt)
            {
                doubt = side.Doubt;
            }
        }

        return new(Arithmetic.Binary(connective, a.Value, b.Value), 0) { Doubt = doubt };
    }

    private static Estimate Approximate(Expr node, ReadOnlySpan<Estimate> x)
    {
        Span<double> values = stackalloc double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            values[i] = x[i].Value;
        }

        var value = Arithmetic.Floating(node, values);
        var mayUnderflow = (node.Op is Op.Multiply or Op.Divide or Op.Power || node.Name is "exp" or "erfc")
            && !values.Contains(0);
        var error = (IsStepFunction(node) ? 0 : Rounding * Math.Abs(value))
            + (mayUnderflow && Math.Abs(value) < Underflow ? Underflow : 0);
        for (var i = 0; i < x.Length; i++)
        {
            error += Change(node, values, i, x[i].SpreadOf(values[i]));
        }

        return new(value, error);
    }

    /// <summary>The most that a value changes when one argument moves by a step either way.</summary>
    private static double Change(Expr node, Span<double> values, int index, double step)
    {
        if (step == 0)
        {
            return 0;
        }

        var centre = values[index];
        var value = Arithmetic.Floating(node, values);
        var most = 0.0;
        foreach (var moved in (ReadOnlySpan<double>)[centre + step, centre - step])
        {
            values[index] = moved;
            var change = Math.Abs(Arithmetic.Floating(node, values) - value);
            most = double.IsNaN(change) ? most : Math.Max(most, change);
        }

        values[index] = centre;
        return most;
    }
}
