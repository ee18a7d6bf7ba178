namespace Spillover.Algebra;

/// <summary>The limits of floating point that several methods share.</summary>
internal static class Doubles
{
    /// <summary>A double holds an integer of this many bits exactly.</summary>
    public const int SignificandBits = 53;

    /// <summary>About the relative error of one operation: a unit in the last place.</summary>
    public const double Roundoff = 2e-16;

    /// <summary>A state below this share of the largest may be only what rounding has left of a zero.</summary>
    public const double NegligibleShare = 1e-12;

    /// <summary>Close to underflow, and still safe to divide by.</summary>
    public const double Tiny = 1e-300;

    /// <summary>The square of anything larger does not underflow.</summary>
    public const double SafeToSquare = 1e-150;

    /// <summary>Nor does the cube of anything larger, so this stands for zero where a formula is undefined.</summary>
    public const double SafeToCube = 1e-100;
}
