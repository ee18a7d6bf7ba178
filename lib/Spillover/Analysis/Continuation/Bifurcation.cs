namespace Spillover;

/// <summary>The ways in which an equilibrium changes as one parameter passes a special value.</summary>
public enum BifurcationKind
{
    /// <summary>The branch turns back: two equilibria meet and vanish.</summary>
    Fold,

    /// <summary>A complex pair of eigenvalues crosses the imaginary axis.</summary>
    Hopf,

    /// <summary>Branches meet, as in a transcritical or pitchfork bifurcation.</summary>
    Branch,
}

/// <summary>A fold, Hopf point or branch point of a <see cref="BifurcationDiagram"/>.</summary>
public sealed class Bifurcation
{
    internal Bifurcation(ContinuationRange range, BifurcationKind kind, double[] point, double frequency)
    {
        (Kind, Parameter, State) = (kind, point[^1], new(range.Model.States, point));
        Frequency = kind == BifurcationKind.Hopf ? frequency : null;
        Model = range.Model.With(range.Parameter, Parameter);
        Description = range.Describe(point);
    }

    /// <summary>What happens here.</summary>
    public BifurcationKind Kind { get; }

    /// <summary>The value of the varied parameter.</summary>
    public double Parameter { get; }

    /// <summary>The equilibrium.</summary>
    public Values State { get; }

    /// <summary>At a Hopf point, the angular frequency: the crossing eigenvalues are ±i times this. Otherwise null.</summary>
    public double? Frequency { get; }

    /// <summary>
    /// Whether this is a branch point at which no other branch was found among the states followed. The one that crosses here has
    /// a negative state on both sides, so nothing is seen to happen.
    /// </summary>
    public bool IsLone { get; internal init; }

    /// <summary>The model with the varied parameter at this value.</summary>
    public Model Model { get; }

    private string Description { get; }

    /// <summary>The value of a quantity here.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public double this[Expr quantity] => Model.Evaluate(quantity, State);

    /// <summary>The kind and place, in words.</summary>
    public override string ToString() => $"{Kind}{(Kind == BifurcationKind.Fold ? "" : " point")} at {Description}";
}
