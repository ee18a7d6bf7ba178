namespace Spillover.Display;

/// <summary>How a line is drawn.</summary>
public enum Stroke
{
    /// <summary>Unbroken: stable branches and exact results.</summary>
    Solid,

    /// <summary>Dashes: unstable branches.</summary>
    Dashed,

    /// <summary>Dots: approximations and guides.</summary>
    Dotted,
}
