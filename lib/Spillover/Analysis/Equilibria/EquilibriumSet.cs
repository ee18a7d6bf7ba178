using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Spillover;

/// <summary>The equilibria of a model, in rising order of their states, and whether they are known to be all.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "Named for its meaning to a reader of the notebooks.")]
public sealed class EquilibriumSet : IReadOnlyList<Equilibrium>
{
    private readonly Equilibrium[] equilibria;
    private readonly Lazy<EquilibriumSet?> atStartTotals;

    internal EquilibriumSet(Model model, IEnumerable<Equilibrium> found, string? whyIncomplete)
    {
        Model = model;
        WhyIncomplete = whyIncomplete;
        var byState = Comparer<Equilibrium>.Create((a, b) => a.State.Span.SequenceCompareTo(b.State.Span));
        equilibria = [.. found.Order(byState)];
        EquilibriumSet? SolveAtStartTotals() =>
            Totals.Count == 0 && Conservation.Of(model) is { } laws ? model.EquilibriaAt(laws, AllowsNegative) : null;
        atStartTotals = new(SolveAtStartTotals, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The model that was solved.</summary>
    public Model Model { get; }

    /// <summary>
    /// Whether elimination has found that there is no other nonnegative equilibrium. It tests for zeros modulo a large
    /// prime, so this is all but certain, and not a formal proof.
    /// </summary>
    public bool IsComplete => WhyIncomplete is null;

    /// <summary>A sentence on why others may exist, or null if the list is complete.</summary>
    public string? WhyIncomplete { get; }

    /// <inheritdoc/>
    public int Count => equilibria.Length;

    /// <summary>Those that are stable.</summary>
    public IReadOnlyList<Equilibrium> Stable => Array.FindAll(equilibria, each => each.IsStable);

    /// <summary>Those in which every state is positive.</summary>
    public IReadOnlyList<Equilibrium> Interior =>
        Array.FindAll(equilibria, each => each.State.Numbers.All(value => value > 0));

    /// <summary>
    /// If the model conserves totals, the equilibria at the totals of its start, with their stability there. Otherwise
    /// null.
    /// </summary>
    public EquilibriumSet? AtStartTotals => atStartTotals.Value;

    /// <summary>
    /// The conserved totals that every equilibrium in this list has; none unless it is an <see cref="AtStartTotals"/>.
    /// </summary>
    public IReadOnlyList<ConservedTotal> Totals { get; internal init; } = [];

    internal bool AllowsNegative { get; init; }

    /// <summary>A sentence on equilibria that were left out for being negative, if that may matter.</summary>
    internal string? NegativeHint => AllowsNegative || Totals.Count > 0 ? null : NegativeStates.Hint(Model);

    /// <summary>The operations that elimination spent, in the unit of <see cref="WorkBudget"/>.</summary>
    internal long Work { get; init; }

    /// <summary>What the list cost in all, in the units of <see cref="Costs"/>.</summary>
    internal long Cost { get; init; }

    /// <inheritdoc/>
    public Equilibrium this[int index] => equilibria[index];

    /// <summary>Those that meet a condition, such as <c>"x2 == 0 &amp; y1 > 0"</c>.</summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    public IReadOnlyList<Equilibrium> Where(Expr condition) =>
        Array.FindAll(equilibria, each => Math.Abs(each[condition]) > 0);

    /// <inheritdoc/>
    public IEnumerator<Equilibrium> GetEnumerator() => equilibria.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
