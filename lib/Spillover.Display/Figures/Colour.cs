namespace Spillover.Display;

/// <summary>The colour-blind-safe palette of Okabe and Ito, with grey. Labelled series take these in order.</summary>
public enum Colour
{
    /// <summary>Dark blue.</summary>
    Blue,

    /// <summary>Red-orange.</summary>
    Vermilion,

    /// <summary>Bluish green.</summary>
    Green,

    /// <summary>Yellow-orange.</summary>
    Orange,

    /// <summary>Reddish purple.</summary>
    Purple,

    /// <summary>Light blue.</summary>
    Sky,

    /// <summary>Black.</summary>
    Black,

    /// <summary>Mid grey.</summary>
    Grey,

    /// <summary>Yellow, which suits areas better than lines.</summary>
    Yellow,

    /// <summary>White, for lines and hatching on a dark map.</summary>
    White,
}
