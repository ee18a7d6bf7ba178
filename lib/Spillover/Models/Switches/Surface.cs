using System.Runtime.CompilerServices;

namespace Spillover.Models;

/// <summary>What happens where a solution meets a <see cref="Surface"/>.</summary>
internal enum SurfaceKind
{
    /// <summary>The rates jump.</summary>
    Jump,

    /// <summary>An event fires.</summary>
    Event,

    /// <summary>The rates have a corner, or the peak of a bump that may be narrow.</summary>
    Corner,

    /// <summary>The rates are half-way up a sigmoid that may be steep. The level is in units of its width.</summary>
    Ramp,

    /// <summary>The solution is sliding along a jump. The level is the upper side's weight, from 0 to 1.</summary>
    Sliding,
}

/// <summary>
/// A switching surface: the places where a level is zero, or where it is a whole number if the surface counts.
/// Its <em>mode</em> says where the solution is: the sign of the level, or its floor if the surface counts.
/// </summary>
/// <param name="Level">An expression in time, states, parameters and the modes of earlier surfaces.</param>
/// <param name="Kind">What happens there.</param>
/// <param name="Counts">Whether it is met at every whole number, as for flr and mod.</param>
internal sealed record Surface(Expr Level, SurfaceKind Kind, bool Counts = false)
{
    /// <summary>The difference between the modes on its two sides.</summary>
    public int ModeGap => Counts ? 1 : 2;

    /// <summary>The level of the surface that is nearest to a given one.</summary>
    [MethodImpl(Lanes.Inline)]
    public T NearestLevel<T>(T level) where T : unmanaged, ILanes<T> => Counts ? Lanes.Floor(level + 0.5) : 0;

    /// <summary>The name of a surface's mode. No name in a model starts so.</summary>
    public static string ModeName(int surface) => FormattableString.Invariant($"#m{surface}");
}

/// <summary>Rates in which each jump reads the mode of its surface, so that they are smooth for fixed modes.</summary>
/// <param name="Rates">The rate of each state.</param>
/// <param name="Surfaces">The surfaces, inner ones first. Those of the events come last, in their order.</param>
internal sealed record LockedRates(Expr[] Rates, Surface[] Surfaces)
{
    public IEnumerable<string> ModeNames => Enumerable.Range(0, Surfaces.Length).Select(Surface.ModeName);

    /// <summary>
    /// The formulas with each mode, from <paramref name="first"/> on, worked out from its level again.
    /// </summary>
    public Expr[] Unlock(IReadOnlyList<Expr> formulas, int first = 0)
    {
        var modes = new Dictionary<string, Expr>();
        foreach (var (index, surface) in Surfaces.Index().Skip(first))
        {
            var level = surface.Level.Substitute(modes);
            modes[Surface.ModeName(index)] = MathFunction.Call(surface.Counts ? "flr" : "sign", level);
        }

        return Expr.Substitute(formulas, modes.GetValueOrDefault);
    }
}
