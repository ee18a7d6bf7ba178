namespace Spillover.Checking;

/// <summary>What stands behind the outcome of a check of a region.</summary>
internal sealed record Justification
{
    public static Justification None { get; } = new();

    /// <summary>Where the statement was proved, or else where it was tried.</summary>
    public Wording Domain { get; init; } = new("");

    /// <summary>For a failure at a pinned point: the domain without the numbers that the witness gives.</summary>
    public Wording? DomainAfterWitness { get; init; }

    /// <summary>The count of points at which the statement was true.</summary>
    public int Points { get; init; }

    /// <summary>
    /// Whether the region has more than one point, which the words of the outcome would otherwise name.
    /// </summary>
    public bool IsWide { get; init; }

    public IReadOnlyList<string> Exceptions { get; init; } = [];

    public IReadOnlyList<Wording> Steps { get; init; } = [];

    /// <summary>The LaTeX symbol of a name of the region, or null for any other word.</summary>
    public Func<string, string?> SymbolOf { get; init; } = _ => null;

    /// <summary>The check as it comes out when each of its formulas is changed a little.</summary>
    public Func<IEnumerable<Mutant>> Mutants { get; init; } = () => [];

    /// <summary>Writes what was proved in SMT-LIB: the statement or, for a refuted one, its counterexample.</summary>
    public Func<string>? Smt { get; init; }
}
