namespace Spillover;

/// <summary>Why a branch or curve ends where it does.</summary>
public enum BranchEnd
{
    /// <summary>It reached an end of the parameter's range.</summary>
    RangeEnd,

    /// <summary>A state fell to zero, and would be negative beyond.</summary>
    Boundary,

    /// <summary>It came back to where it began: the branch is a closed loop.</summary>
    Closed,

    /// <summary>A state grew without bound.</summary>
    Unbounded,

    /// <summary>It came so close to other branches that rounding error could not tell them apart.</summary>
    Singularity,

    /// <summary>No further step converged, so there may be more of the branch.</summary>
    Stalled,

    /// <summary>The limit on work was reached, so there may be more of the branch.</summary>
    WorkLimit,

    /// <summary>Its cycles shrank to a Hopf point.</summary>
    Hopf,

    /// <summary>The period of its cycles grew without bound, as it does towards a homoclinic orbit.</summary>
    InfinitePeriod,

    /// <summary>Its cycles grew large at one value of the parameter: they are neutral, as round a centre.</summary>
    Centre,
}

/// <summary>A curve of equilibria, as points in order along it. Its bifurcations are among the points.</summary>
public sealed class Branch
{
    private readonly ContinuationRange range;
    private readonly double[][] points;

    internal Branch(
        ContinuationRange range, double[][] points, Eigenvalue[][] eigenvalues, BranchEnd first, BranchEnd last)
    {
        this.range = range;
        this.points = points;
        Ends = (first, last);
        eigenvalues = Array.ConvertAll(eigenvalues, each => range.Conservation?.WithoutTotals(each) ?? each);
        Parameters = Array.ConvertAll(points, point => point[^1]);
        Stabilities = Array.ConvertAll(eigenvalues, each => StabilityRule.Of(each));
        LeadingReal = Array.ConvertAll(eigenvalues, each => each.Max(eigenvalue => eigenvalue.Value.Real));
        Present = [.. range.Model.States.Where((_, i) => Array.Exists(points, point => point[i] != 0))];
    }

    /// <summary>The varied parameter at each point. It turns back at a fold.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The stability at each point.</summary>
    public IReadOnlyList<Stability> Stabilities { get; }

    /// <summary>The largest real part of an eigenvalue at each point.</summary>
    public IReadOnlyList<double> LeadingReal { get; }

    /// <summary>The states that are not zero all along the branch.</summary>
    public IReadOnlyList<string> Present { get; }

    /// <summary>Why the branch ends at its first point and at its last.</summary>
    public (BranchEnd First, BranchEnd Last) Ends { get; }

    /// <summary>Which of the points are bifurcations.</summary>
    internal IReadOnlyList<(int Index, BifurcationKind Kind)> Bifurcations { get; init; } = [];

    /// <summary>A quantity at each point, NaN or infinite where it is undefined.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public double[] this[Expr quantity] => [.. points.Select(range.AsFunction(quantity))];

    /// <summary>The equilibrium at one of the points.</summary>
    public Values StateAt(int index) => new(range.Model.States, points[index]);

    internal List<Stretch> Stretches() => Stretch.Of(range, Parameters, Stabilities);
}
