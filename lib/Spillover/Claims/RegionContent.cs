using System.Collections.Immutable;

namespace Spillover.Checking;

/// <summary>Where the value of a name in a region comes from.</summary>
internal abstract record Binding
{
    /// <param name="Low">The lower end of the range that is sampled.</param>
    /// <param name="High">The upper end.</param>
    /// <param name="Usual">The value that the model has for the name, if any.</param>
    /// <param name="Domain">The values that a proof must cover, which include those that are sampled.</param>
    public sealed record Varied(double Low, double High, double? Usual, AllowedRange Domain) : Binding
    {
        /// <summary>The value a share of the way from low to high, in the logarithm if both are positive.</summary>
        public double ValueAt(double share) => Low > 0 ? Low * Math.Pow(High / Low, share) : Low + share * (High - Low);
    }

    public sealed record Given(Expr Formula) : Binding;

    /// <param name="Compute">Finds the value.</param>
    /// <param name="Steady">
    /// For a state of <see cref="Region.AtEquilibria"/>, its own name, or 0 if it is absent.
    /// </param>
    public sealed record Computed(Func<Sample, double> Compute, Expr? Steady = null) : Binding;
}

/// <summary>A condition of a region.</summary>
/// <param name="Test">Whether a point meets it; null where it is undefined.</param>
/// <param name="Formula">The condition, if it is a formula.</param>
/// <param name="Words">What it says, if it is not.</param>
internal sealed record Requirement(Func<Sample, bool?> Test, Expr? Formula, string Words = "")
{
    /// <summary>The parameter whose allowed range this is, if it is one.</summary>
    public string? Parameter { get; init; }

    public bool SeeksEquilibrium { get; init; }
}

/// <summary>Everything that a <see cref="Region"/> holds.</summary>
internal sealed record RegionContent(Model? Model)
{
    public ImmutableDictionary<string, Binding> Bindings { get; init; } = ImmutableDictionary<string, Binding>.Empty;

    /// <summary>The names by which a witness is reported.</summary>
    public ImmutableList<string> Coordinates { get; init; } = [];

    /// <summary>The conditions that need no computed value. They are tried first, to spare the solvers.</summary>
    public ImmutableList<Requirement> Conditions { get; init; } = [];

    /// <summary>The conditions that are computed.</summary>
    public ImmutableList<Requirement> Tests { get; init; } = [];

    public ImmutableList<Expr> Hints { get; init; } = [];

    /// <summary>The names whose formulas a notebook wrote, as opposed to the model's and the linearisation's.</summary>
    public ImmutableHashSet<string> Written { get; init; } = [];

    public ImmutableDictionary<string, string> Latex { get; init; } = ImmutableDictionary<string, string>.Empty;

    public int? Count { get; init; }

    public double Tolerance { get; init; } = Check.DefaultTolerance;

    public IEnumerable<Requirement> Requirements => Conditions.Concat(Tests);

    /// <summary>The requirements that are formulas, split at each "and".</summary>
    public IEnumerable<Expr> Formulas =>
        Requirements.Select(each => each.Formula).OfType<Expr>().SelectMany(Logic.Conjuncts);
}
