namespace Spillover.Checking;

/// <summary>
/// Decides whether a list of lemmas proves a theorem. Nothing is called proved unless this accepts it. It trusts only
/// the files of this folder and the exact arithmetic under them, none of which does any searching.
/// </summary>
internal static class ProofVerifier
{
    /// <exception cref="WorkLimitException">The proof is too long to check.</exception>
    public static bool Accepts(Theorem theorem, IEnumerable<Lemma> lemmas, Fractions field)
    {
        var established = theorem.Assumptions.ToHashSet();
        bool Follows(Expr statement, LemmaContext context, Certificate certificate)
        {
            var guards = FunctionRules.Guards([statement, .. context.Premises, .. context.Functions]);
            if (!context.Premises.Concat(guards).All(established.Contains))
            {
                return false;
            }

            var denial = new Translation(context.Opaque, field).Denial(statement, context, established);
            return Closes(denial, certificate, field);
        }

        foreach (var (statement, context, certificate) in lemmas)
        {
            var isSound = certificate is null
                ? theorem.Provisos.Contains(statement)
                : Follows(statement, context, certificate);
            if (!isSound)
            {
                return false;
            }

            established.Add(statement);
        }

        return Logic.Conjuncts(theorem.Goal).All(established.Contains);
    }

    private static bool Closes(Case given, Certificate certificate, Fractions field) => given.IsImpossible
        || (certificate.Step?.Apply(given, field) is { } cases
            && cases.Length == certificate.Cases.Length
            && cases.Zip(certificate.Cases).All(pair => Closes(pair.First, pair.Second, field)));
}
