using static System.FormattableString;

namespace Spillover.Solvers;

/// <summary>
/// The error allowed in one step: <paramref name="Relative"/> times the size of the state, plus an absolute part.
/// No error below <see cref="Doubles.Tiny"/> is controlled.
/// </summary>
/// <param name="Relative">The relative part.</param>
/// <param name="Absolute">The absolute part for most kinds of state.</param>
/// <param name="Rare">
/// The absolute part for a <see cref="StateKind.Population"/>. It is never allowed to exceed
/// <see cref="LoosestRelative"/> times the population, whose size, however small, decides when it recovers.
/// </param>
internal readonly record struct Tolerance(double Relative, double Absolute, double Rare)
{
    public const double DefaultRelative = 1e-8;
    public const double DefaultAbsolute = 1e-12;

    /// <summary>A few units in the last place: no step can be more accurate.</summary>
    public const double SmallestRelative = 1e-15;

    /// <summary>An absolute tolerance may cost a rare population three digits, but must leave it two.</summary>
    private const double MostLoosening = 1000, MostRelativeError = 0.01;

    public double LoosestRelative => Math.Min(MostLoosening * Relative, MostRelativeError);

    /// <summary>Checks a user's tolerances and fills in those left out.</summary>
    public static Tolerance Of(double? rtol = null, double? atol = null)
    {
        if (rtol is not (null or >= SmallestRelative and < 1))
        {
            throw new InputException(
                Invariant($"rtol must be at least {SmallestRelative:0e0} and below 1, but is {rtol}."));
        }

        if (atol is not (null or >= 0 and <= double.MaxValue))
        {
            throw new InputException(Invariant($"atol must be a finite number that is not negative, but is {atol}."));
        }

        var relative = rtol ?? DefaultRelative;
        return new(relative, atol ?? Math.Min(DefaultAbsolute, relative), atol ?? 0);
    }
}
