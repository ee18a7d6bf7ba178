namespace Spillover;

/// <summary>
/// A stable equilibrium and its yield, with each control given as its share of the way from its lower bound to its upper.
/// </summary>
internal sealed record Harvest(double[] Shares, Equilibrium Equilibrium, double Yield)
{
    public string Present => field ??= string.Join(",", Equilibrium.Present);
}

/// <summary>The yield of the stable equilibria as a function of the controls.</summary>
internal sealed class YieldProblem(Model model, Expr yield, (string Name, double From, double To)[] controls)
{
    private readonly Tape tape = model.Compiled.TapeOf([model.Expand(yield)]);
    private readonly ModelSource unpinned = model.Source with { Pinned = model.Source.Pinned.Clear() };

    public Expr Yield => yield;

    public IReadOnlyList<(string Name, double From, double To)> Controls => controls;

    /// <summary>Every stable equilibrium at these controls.</summary>
    public List<Harvest> All(double[] shares) =>
        [.. model.With(ValuesAt(shares)).Equilibria().Select(each => Sustainable(shares, each)).OfType<Harvest>()];

    /// <summary>The equilibrium that a known one moves to at other controls, if it is still nonnegative and stable.</summary>
    public Harvest? Follow(Harvest known, double[] shares) =>
        QuickModelAt(shares).TryEquilibriumNear(known.Equilibrium.State.Span, out _) is { } moved
            ? Sustainable(shares, moved)
            : null;

    /// <summary>The same harvest, in a model whose controls are set as a user would set them.</summary>
    public Harvest Checked(Harvest harvest) =>
        harvest with { Equilibrium = new(model.With(ValuesAt(harvest.Shares)), harvest.Equilibrium.State.Span) };

    private IEnumerable<KeyValuePair<string, double>> ValuesAt(double[] shares) => controls.Select((control, i) =>
        KeyValuePair.Create(control.Name, Math.Clamp(double.Lerp(control.From, control.To, shares[i]), control.From, control.To)));

    // With checks every tied parameter, which would cost more than finding the equilibrium.
    private Model QuickModelAt(double[] shares)
    {
        var parameters = ValuesAt(shares).Aggregate(model.Parameters, (all, control) => all.Set(control.Key, control.Value));
        return new(unpinned with { Parameters = parameters }, model.Scope, model.Compiled);
    }

    private Harvest? Sustainable(double[] shares, Equilibrium equilibrium)
    {
        var value = tape.Run<double>([0, .. equilibrium.State.Span, .. equilibrium.Model.Parameters.Span], Arithmetic.Floating)[0];
        var isFeasible = equilibrium.State.Numbers.All(x => x >= 0) && double.IsFinite(value);
        return isFeasible && equilibrium.Jacobian().All(double.IsFinite) && equilibrium.IsStable
            ? new(shares, equilibrium, value)
            : null;
    }
}
