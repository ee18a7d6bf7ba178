namespace Spillover.Checking;

/// <summary>A check as a theorem about the varied names of its region.</summary>
internal sealed record Conjecture(Region Region, Theorem Theorem, ProofHints ProofHints)
{
    /// <summary>The region's names for parts of the theorem.</summary>
    public required IReadOnlyDictionary<Expr, string> Names { get; init; }

    /// <summary>Says why the theorem is the statement, where that is not plain.</summary>
    public Wording? Preface { get; init; }

    /// <summary>What the verdict says of a proof, which must own to any way in which it is narrower.</summary>
    public string Summary { get; init; } = "proved";

    /// <summary>Whether the statement may be true where the goal is false.</summary>
    public bool IsOnlySufficient { get; init; }

    /// <summary>Puts in, for variables that the region lacks, the values at which sampling tries them.</summary>
    public Func<Expr, Expr> AsSampled { get; init; } = same => same;

    /// <summary>The assumptions that only define a hint's new variable.</summary>
    public IReadOnlyList<Expr> Definitions { get; init; } = [];

    /// <summary>The condition that a point is in the region.</summary>
    public Expr Conditions => Logic.All(Theorem.Assumptions.Except(Definitions));

    public Expr Counterexample => AsSampled(Logic.All(Conditions, Logic.Not(Theorem.Goal)));
}
