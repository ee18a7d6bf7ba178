namespace Spillover.Models;

/// <summary>
/// Motion along surfaces that attract from both sides, by Filippov's rule: the rates are the weighted mean of those on
/// the two sides that keeps the level constant. Several surfaces each have a weight, and the mean is multilinear.
/// For the rule, see Dieci and Lopez, "Sliding motion in Filippov differential systems".
/// The mode of a surface that is slid along holds the value for its lower side.
/// </summary>
internal sealed class Filippov
{
    /// <summary>Where two weights multiply each other, they are this many Newton steps, written out.</summary>
    private const int NewtonSteps = 5;

    private readonly Regime free;
    private readonly Dictionary<string, Expr> weights;

    public Filippov(Regime free, int[] along)
    {
        this.free = free;
        Along = along;
        var rates = Blend(free.Locked.Rates);
        var gradients = free.Gradients([.. along.Select(j => free.Surfaces[j].Level)]);
        var drifts = Blend([.. gradients.Select(slopes => slopes[0] + Expr.Dot(slopes[1..], free.Locked.Rates))]);
        var response = ByWeights(drifts);

        var isLinear = !response.SelectMany(entry => entry.Symbols).Intersect(along.Select(WeightName)).Any();
        weights = along.ToDictionary(WeightName, _ => isLinear ? Expr.Zero : 0.5);
        for (var step = 0; step < (isLinear ? 1 : NewtonSteps); step++)
        {
            var correction = Solve(response, drifts);
            weights = along.Index().ToDictionary(
                each => WeightName(each.Item), each => weights[WeightName(each.Item)] - correction[each.Index]);
        }

        var levels = Mean([.. free.Surfaces.Select(surface => surface.Level)]);
        Surface Watched(Surface surface, int j) => along.Contains(j)
            ? surface with { Level = weights[WeightName(j)], Kind = SurfaceKind.Sliding }
            : surface with { Level = levels[j] };
        Locked = new(Weighted(rates), [.. free.Surfaces.Select(Watched)]);

        var pushes = Solve(response, [.. along.Select(j => levels[j] - Boundary(j))]);
        Return = [.. Weighted(ByWeights(rates)).Chunk(along.Length).Select(jumps => -Expr.Dot(jumps, pushes))];
    }

    public int[] Along { get; }

    public LockedRates Locked { get; }

    /// <summary>
    /// The move that puts a nearby state back on the surfaces. It is along the jumps in the rates, so it changes only
    /// the states that the switches act on, and keeps any conserved total.
    /// </summary>
    public Expr[] Return { get; }

    /// <summary>The values of locked formulas during the sliding: the weighted means of those on each side.</summary>
    public Expr[] Mean(IReadOnlyList<Expr> formulas) => Weighted(Blend(formulas));

    private static string WeightName(int surface) => FormattableString.Invariant($"#w{surface}");

    private static bool IsLinear(Expr node, bool[] depends) => node.Op switch
    {
        Op.Negate or Op.Add or Op.Subtract => true,
        Op.Multiply => !(depends[0] && depends[1]),
        Op.Divide => !depends[1],
        Op.If => !depends[0],
        _ => false,
    };

    private Expr Boundary(int surface) =>
        free.Surfaces[surface].Counts ? Expr.Symbol(Surface.ModeName(surface)) + Expr.One : Expr.Zero;

    private Expr[] Weighted(IReadOnlyList<Expr> blended) => Expr.Substitute(blended, weights.GetValueOrDefault);

    private Expr[] Solve(Expr[] matrix, Expr[] right) => SymbolicLu.Solve(Weighted(matrix), Weighted(right));

    private Expr[] ByWeights(Expr[] blended)
    {
        string[] inputs = [.. Along.Select(WeightName).Union(blended.SelectMany(formula => formula.Symbols))];
        return Calculus.Jacobian(new(blended, inputs), first: 0, Along.Length);
    }

    private Expr[] Blend(IReadOnlyList<Expr> formulas) => [.. Along.Aggregate(formulas, Blend)];

    /// <summary>
    /// Makes formulas linear in one weight. Only the parts that are not so already are written twice.
    /// </summary>
    private IReadOnlyList<Expr> Blend(IReadOnlyList<Expr> formulas, int surface)
    {
        var mode = Surface.ModeName(surface);
        var weight = Expr.Symbol(WeightName(surface));
        Expr At(Expr formula, Expr value) => formula.Substitute(weight.Name, value);

        var blended = Expr.Fold<(Expr Formula, bool Depends)>(formulas, (node, parts) =>
        {
            if (node.Op == Op.Symbol && node.Name == mode)
            {
                return (node + free.Surfaces[surface].ModeGap * weight, true);
            }

            var depends = Array.ConvertAll(parts.ToArray(), part => part.Depends);
            if (!depends.Contains(true))
            {
                return (node, false);
            }

            var whole = node.WithArguments(Array.ConvertAll(parts.ToArray(), part => part.Formula));
            return IsLinear(node, depends)
                ? (whole, true)
                : ((Expr.One - weight) * At(whole, Expr.Zero) + weight * At(whole, Expr.One), true);
        });
        return Array.ConvertAll(blended, part => part.Formula);
    }
}
