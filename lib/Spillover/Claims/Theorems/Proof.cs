namespace Spillover.Checking;

/// <summary>The outcome of trying to prove a check.</summary>
/// <param name="Conjecture">The theorem.</param>
/// <param name="Lemmas">A proof that the verifier has accepted, or null if none was found.</param>
/// <param name="UnprovedHints">The hints that could not be used.</param>
internal sealed record Proof(Conjecture Conjecture, List<Lemma>? Lemmas, IReadOnlyList<Expr> UnprovedHints)
{
    /// <summary>The poles that the proof leaves out of its domain.</summary>
    public IEnumerable<Expr> Provisos =>
        Lemmas?.Where(lemma => lemma.Certificate is null).Select(lemma => lemma.Statement) ?? [];

    public static Proof Of(Conjecture conjecture)
    {
        var prover = new Prover(conjecture.Theorem, conjecture.ProofHints);
        return new(conjecture, prover.Prove(), prover.UnprovedHints);
    }

    /// <summary>Tries to prove that a point is in the region, and that the statement is false there.</summary>
    public static Proof? OfCounterexample(Conjecture conjecture, Sample point)
    {
        var region = conjecture.Region;
        var goal = conjecture.Counterexample;
        bool IsExact(string name) =>
            region.Content.Bindings.GetValueOrDefault(name) is Binding.Varied && point.ValueOf(name).Exact is not null;

        // A theorem may leave out a condition that is computed or constant, but an example must meet them all.
        var conditions = region.Content.Formulas.Where(each => !each.IsOne).ToList();
        if (conjecture.IsOnlySufficient || !region.IsFormula(Logic.All(conditions)) || !goal.Symbols.All(IsExact))
        {
            return null;
        }

        var there = goal.Symbols.Aggregate(region, (pinned, name) =>
            pinned.Bind(name, new Binding.Given(Expr.Number(point.ValueOf(name).Exact!.Value))));
        var parts = Logic.Conjuncts(new Formaliser(there).Unfold(Logic.All([.. conditions, goal]))).Distinct();
        return Of(conjecture with { Theorem = new([], Logic.All(parts), []), ProofHints = new(), Definitions = [] });
    }

    public string ToSmt(string title)
    {
        var assumptions = Conjecture.Theorem.Assumptions.Except(Conjecture.Definitions).Concat(Provisos);
        return SmtWriter.Write(title, assumptions, Conjecture.Theorem.Goal);
    }
}
