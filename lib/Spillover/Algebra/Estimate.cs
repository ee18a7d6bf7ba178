using System.Globalization;

namespace Spillover;

/// <summary>
/// A number that stays an exact fraction for as long as it can, and otherwise carries a first-order bound on its error.
/// Two estimates whose bounds overlap compare as equal, so no check is decided by rounding.
/// </summary>
internal readonly struct Estimate
{
    /// <summary>The relative error charged to each floating-point operation: generous, so that machines agree.</summary>
    public const double Rounding = 1e-13;

    // An exact value is written in full if it is short enough to take in at a glance.
    private const int MaxDecimalLength = 12, MaxFractionLength = 6;

    private readonly double approximation;

    public Estimate(Rational exact) => Exact = exact;

    public Estimate(double value, double error) => (approximation, Error) = (double.IsFinite(value) ? value : double.NaN, error);

    public Rational? Exact { get; }

    public double Value => Exact?.ToDouble() ?? approximation;

    public double Error { get; }

    public bool IsUndefined => Exact is null && double.IsNaN(approximation);

    public bool IsZero => Exact is { } exact ? exact.Sign == 0 : Math.Abs(approximation) <= Error;

    public static Estimate Apply(Expr node, ReadOnlySpan<Estimate> x)
    {
        var exact = new Rational?[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            exact[i] = x[i].Exact;
        }

        return Arithmetic.Exact(node, exact) is { } result ? new(result) : Approximate(node, x);
    }

    public static Estimate operator -(Estimate a, Estimate b) =>
        a.Exact - b.Exact is { } exact ? new(exact) : new(a.Value - b.Value, a.Error + b.Error);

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

    private static Estimate Approximate(Expr node, ReadOnlySpan<Estimate> x)
    {
        if (node.Op is >= Op.Less and <= Op.NotEqual)
        {
            var gap = x[0] - x[1];
            return new(Arithmetic.Binary(node.Op, gap.IsZero ? 0 : gap.Value, 0), 0);
        }

        Span<double> values = stackalloc double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            values[i] = x[i].Value;
        }

        var value = Arithmetic.Floating(node, values);
        var error = Rounding * Math.Abs(value);
        for (var i = 0; i < x.Length; i++)
        {
            var centre = values[i];
            values[i] += x[i].Error;
            var change = Math.Abs(Arithmetic.Floating(node, values) - value);
            error += double.IsFinite(change) ? change : 0;
            values[i] = centre;
        }

        return new(value, error);
    }
}
