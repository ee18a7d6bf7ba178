namespace Spillover.Checking;

/// <summary>
/// A statement about each point of a region, as in property-based testing. Each kind of check is a method of
/// <see cref="Region"/> that makes one, and a <see cref="PropertyChecker"/> does the rest.
/// </summary>
/// <param name="Test">The statement at a point; null where that point cannot decide it.</param>
/// <param name="Formalise">The statement as a theorem, or null if it is not algebra.</param>
internal sealed record Property(Func<Sample, PointResult?> Test, Func<Conjecture?>? Formalise = null)
{
    /// <summary>Exact agreement at random points is all but proof of an identity, so few points are needed.</summary>
    public bool IsIdentity { get; init; }

    /// <summary>For an equivalence, the condition that must be tried on both sides and close to its boundary.</summary>
    public Expr? Threshold { get; init; }

    /// <summary>Whether the statement is the denial of what is wanted, so that a counterexample is a pass.</summary>
    public bool SeeksExample { get; init; }

    /// <summary>
    /// Whether a point is judged at a fixed small distance, which need not be small enough at an extreme one.
    /// </summary>
    public bool IsAsymptotic { get; init; }

    /// <summary>How a point is judged, if that is not plain.</summary>
    public string? Method { get; init; }

    /// <summary>The statement at an admissible point. One that only rounding admits is no counterexample.</summary>
    public PointResult? Judge(Sample sample)
    {
        var result = Test(sample);
        return result is { IsFailure: true } && sample.IsBorderline ? null : result;
    }
}
