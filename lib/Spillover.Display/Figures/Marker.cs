namespace Spillover.Display;

/// <summary>How a point is drawn.</summary>
public enum Marker
{
    /// <summary>A filled circle: stable states.</summary>
    Dot,

    /// <summary>An open circle: unstable states.</summary>
    Ring,

    /// <summary>A filled square.</summary>
    Square,

    /// <summary>A filled diamond.</summary>
    Diamond,

    /// <summary>A filled triangle.</summary>
    Triangle,
}
