using System.Collections.Immutable;

namespace Spillover;

/// <summary>Where the value of a name in a region comes from.</summary>
internal abstract record Binding
{
    /// <summary>A range, with the value that the model has for the name, if any.</summary>
    public sealed record Varied(double Low, double High, double? Usual) : Binding;

    public sealed record Given(Expr Formula) : Binding;

    public sealed record Computed(Func<Sample, double> Compute) : Binding;
}

/// <summary>Everything that a <see cref="Region"/> holds.</summary>
internal sealed record RegionContent(Model? Model)
{
    public ImmutableDictionary<string, Binding> Bindings { get; init; } = ImmutableDictionary<string, Binding>.Empty;

    /// <summary>The names by which a witness is reported.</summary>
    public ImmutableList<string> Coordinates { get; init; } = [];

    /// <summary>The conditions that are formulas. They are tried first, to spare the solvers.</summary>
    public ImmutableList<Func<Sample, bool>> Conditions { get; init; } = [];

    /// <summary>The conditions that are computed.</summary>
    public ImmutableList<Func<Sample, bool>> Tests { get; init; } = [];

    public ImmutableDictionary<string, string> Latex { get; init; } = ImmutableDictionary<string, string>.Empty;

    public int? Count { get; init; }

    public double Tolerance { get; init; } = Check.DefaultTolerance;
}
