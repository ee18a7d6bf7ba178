namespace Spillover;

/// <summary>A bifurcation of equilibria at one pair of values of two parameters.</summary>
public sealed class PlanePoint
{
    private readonly StateSpace space;
    private readonly Lazy<double?> lyapunov;

    internal PlanePoint(StateSpace space, BifurcationKind kind, double[] point)
    {
        this.space = space;
        Kind = kind;
        Point = point;
        var states = space.Range.Model.States;
        State = new(states, [.. Enumerable.Range(0, states.Count).Select(i => space.WithoutLeak(point, i, point[i]))]);
        Parameters = new([.. space.Axes.Select(axis => axis.Parameter)],
            [space.Axes[0].Cleaned(point[^1]), space.Axes[1].Cleaned(point[^2])]);
        Frequency = point[^3] > 0 ? Math.Sqrt(point[^3]) : null;
        lyapunov = new(() => Frequency is { } frequency ? new HopfPoint(space, point, frequency).Lyapunov() : null);
    }

    /// <summary>
    /// What happens here: the kind of its curve, or a cusp, a Bogdanov-Takens point or a Bautin point.
    /// </summary>
    public BifurcationKind Kind { get; }

    /// <summary>The values of the two parameters.</summary>
    public Values Parameters { get; }

    /// <summary>The equilibrium.</summary>
    public Values State { get; }

    /// <inheritdoc cref="Bifurcation.Frequency"/>
    public double? Frequency { get; }

    /// <inheritdoc cref="Bifurcation.Lyapunov"/>
    public double? Lyapunov => lyapunov.Value;

    /// <summary>
    /// Whether no other eigenvalue has a positive real part, so that stability is gained or lost here.
    /// </summary>
    public bool IsOtherwiseStable
    {
        get
        {
            var jacobian = space.JacobianAt(Point);
            var critical = Frequency is not null || Kind == BifurcationKind.BogdanovTakens ? 2 : 1;
            return jacobian.All(double.IsFinite)
                && HopfPoint.CriticalFirst(StabilityRule.Eigenvalues(jacobian, State.Count), Frequency ?? 0)
                    .Skip(critical).All(each => each.Value.Real <= each.Uncertainty);
        }
    }

    /// <summary>The model with the two parameters at these values.</summary>
    public Model Model => field ??= space.Range.Model.With(Parameters);

    internal double[] Point { get; }

    /// <summary>The value of a quantity here.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public double this[Expr quantity] => Model.Evaluate(quantity, State);

    /// <summary>The kind and place, in words.</summary>
    public override string ToString() => $"{Bifurcation.Words(Kind)} at "
        + string.Join(", ", Parameters.Select(each => FormattableString.Invariant($"{each.Key} = {each.Value:g7}")));
}
