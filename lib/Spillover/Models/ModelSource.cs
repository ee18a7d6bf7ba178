using System.Collections.Immutable;

namespace Spillover.Models;

/// <summary>A name with its expression, as written.</summary>
internal sealed record Formula(string Name, Expr Value);

/// <summary>What a structured comment says of a name. Missing parts are null.</summary>
internal sealed record Annotation(AllowedRange? Range = null, string? Latex = null, string? Meaning = null);

/// <summary>Everything that a model's text declares. Its expressions use declared names, spelt exactly.</summary>
internal sealed record ModelSource
{
    public required string Name { get; init; }

    public string Description { get; init; } = "";

    /// <summary>Each state with its rate of change, which may use definitions.</summary>
    public required ImmutableList<Formula> Rates { get; init; }

    /// <summary>Named quantities, in any order, tied parameters included.</summary>
    public ImmutableList<Formula> Definitions { get; init; } = [];

    /// <summary>Quantities that are reported beside the states.</summary>
    public ImmutableList<Formula> Auxiliaries { get; init; } = [];

    public ImmutableList<ModelEvent> Events { get; init; } = [];

    public required Values Parameters { get; init; }

    /// <summary>The states, in the order of <see cref="Rates"/>.</summary>
    public required Values Start { get; init; }

    public ImmutableDictionary<string, Annotation> Annotations { get; init; } = [];

    /// <summary>The parameters that a user has set, exactly: 2/3 stays 2/3, and sqrt(2) a formula.</summary>
    public ImmutableDictionary<string, Expr> Pinned { get; init; } = [];

    /// <summary>The definitions that were parameters, and can be set again.</summary>
    public ImmutableHashSet<string> Tied { get; init; } = [];
}
