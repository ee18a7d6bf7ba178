namespace Spillover;

/// <summary>A stable equilibrium and its yield, with each control given as its share of the way from its lower bound to its upper.</summary>
internal sealed record Harvest(double[] Shares, Equilibrium Equilibrium, double Yield)
{
    public string Present => field ??= string.Join(",", Equilibrium.Present);
}

/// <summary>The yield of the stable equilibria as a function of the controls.</summary>
internal sealed class YieldProblem(Model model, Expr yield, (string Name, double From, double To)[] controls)
{
    private readonly Tape tape = model.Compiled.TapeOf([model.Expand(yield)]);

    public Expr Yield => yield;

    public IReadOnlyList<(string Name, double From, double To)> Controls => controls;

    /// <summary>Every stable equilibrium at these controls.</summary>
    public List<Harvest> All(double[] shares) => [.. ModelAt(shares).Equilibria().Select(each => Sustainable(shares, each)).OfType<Harvest>()];

    /// <summary>The equilibrium that a known one moves to at other controls, if it is still nonnegative and stable.</summary>
    public Harvest? Follow(Harvest known, double[] shares) =>
        ModelAt(shares).TryEquilibriumNear(known.Equilibrium.State.Span, out _) is { } moved ? Sustainable(shares, moved) : null;

    private Model ModelAt(double[] shares) =>
        model.With(controls.Select((control, i) =>
            KeyValuePair.Create(control.Name, Math.Clamp(double.Lerp(control.From, control.To, shares[i]), control.From, control.To))));

    private Harvest? Sustainable(double[] shares, Equilibrium equilibrium) =>
        equilibrium.State.Numbers.All(x => x >= 0) && equilibrium.Jacobian().All(double.IsFinite) && equilibrium.IsStable
        && tape.Run<double>([0, .. equilibrium.State.Span, .. equilibrium.Model.Parameters.Span], Arithmetic.Floating)[0] is var value && double.IsFinite(value)
            ? new(shares, equilibrium, value)
            : null;
}
