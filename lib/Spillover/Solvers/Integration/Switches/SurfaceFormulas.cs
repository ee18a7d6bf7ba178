namespace Spillover.Solvers;

/// <summary>What is measured of each surface of a regime at the ends of a step.</summary>
internal sealed class SurfaceFormulas
{
    /// <summary>The rounding error of a level, as a share of its terms.</summary>
    private const double LevelRounding = 1.5 * Doubles.Roundoff;

    /// <summary>The share of the time within which a switch cannot be placed: twice the smallest step.</summary>
    private const double TimeRounding = 2 * StepLimits.TimeResolution;

    /// <summary>
    /// Wrong rates act for as long as a jump is overshot, so it gets only this share of a step's error.
    /// </summary>
    private const double JumpShare = 1e-3;

    /// <summary>A step that ends within this many widths of the middle of a sigmoid has seen it.</summary>
    private const double RampWidths = 2;

    private SurfaceFormulas(Regime regime)
    {
        var model = regime.Equations;
        var surfaces = regime.Surfaces;
        var levels = Array.ConvertAll(surfaces, surface => surface.Level);
        var gradients = regime.Gradients(levels);
        var sizes = Expr.Fold<Expr>(levels, Size);
        HashSet<string> variables = [Scope.Time, .. model.States];
        bool IsFlat(int j) => !gradients[j].SelectMany(entry => entry.Symbols).Any(variables.Contains);

        IsTimed = [.. surfaces.Select((surface, j) =>
            surface.Kind != SurfaceKind.Sliding && IsFlat(j) && !levels[j].Symbols.Intersect(model.States).Any())];
        var used = levels.SelectMany(level => level.Symbols).ToHashSet();
        IsInner = [.. regime.Locked.ModeNames.Select(used.Contains)];
        Curved = [.. surfaces.Select((surface, j) => !IsFlat(j) && MustNotBeMissed(surface)
            ? model.TapeOf([surface.Level])
            : null)];

        // No name in a model has a prime or a space.
        string[] rates = [.. model.States.Select(name => name + "'")];
        string[] weights = [.. model.States.Select(name => "weight " + name)];
        List<Expr> outputs = [];
        foreach (var (j, gradient) in gradients.Index())
        {
            var slope = gradient[0];
            var error = Expr.Zero;
            foreach (var i in Enumerable.Range(0, model.Size).Where(i => !gradient[1 + i].IsZero))
            {
                slope += gradient[1 + i] * Expr.Symbol(rates[i]);
                error += Abs(gradient[1 + i]) / Expr.Symbol(weights[i]);
            }

            var rounding = LevelRounding * sizes[j] + TimeRounding * Abs(slope) * Expr.Symbol(Scope.Time);
            outputs.AddRange(levels[j], slope, IsTimed[j] ? rounding : rounding + Allowance(surfaces[j].Kind, error));
        }

        Tape = new(outputs, [Scope.Time, .. model.States, .. rates, .. weights, .. model.Parameters]);
    }

    /// <summary>
    /// Takes the states, their rates and their weights. Gives each surface's level, its slope along the solution, and
    /// its slack: how far past the surface a step may end.
    /// </summary>
    public Tape Tape { get; }

    /// <summary>Whether each level is linear in time and free of states, so that its next switch is known.</summary>
    public bool[] IsTimed { get; }

    /// <summary>Whether the level of a later surface depends on each mode.</summary>
    public bool[] IsInner { get; }

    /// <summary>For each level that could bend out and back within a step, a tape with which to bound it.</summary>
    public Tape?[] Curved { get; }

    public static SurfaceFormulas Of(Regime regime) => regime.Equations.Derived(_ => new SurfaceFormulas(regime));

    private static bool MustNotBeMissed(Surface surface) => surface.Kind is SurfaceKind.Jump or SurfaceKind.Event
        || (surface.Kind != SurfaceKind.Sliding && surface.Level.Symbols.Contains(Scope.Time));

    private static Expr Allowance(SurfaceKind kind, Expr error) => kind switch
    {
        SurfaceKind.Ramp => RampWidths + error,
        SurfaceKind.Corner or SurfaceKind.Sliding => error,
        _ => JumpShare * error,
    };

    private static Expr Abs(Expr value) =>
        value.Op == Op.Number ? Expr.Number(value.Value.Abs()) : MathFunction.Call("abs", value);

    /// <summary>The size that a formula would have if none of its terms cancelled.</summary>
    private static Expr Size(Expr node, ReadOnlySpan<Expr> sizes) => node.Op switch
    {
        Op.Negate => sizes[0],
        Op.Add or Op.Subtract => sizes[0] + sizes[1],
        Op.Multiply => sizes[0] * sizes[1],
        Op.Divide => sizes[0] / Abs(node.Arguments[1]),
        Op.Call when node.Name is "abs" => sizes[0],
        Op.Call when node.Name is "min" or "max" => sizes[0] + sizes[1],
        _ => Abs(node),
    };
}
