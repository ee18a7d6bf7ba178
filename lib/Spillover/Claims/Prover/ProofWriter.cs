namespace Spillover.Checking;

/// <summary>
/// Writes a proof for the reader, in a few lines. Of a lemma with several cases, it follows the longest.
/// </summary>
internal sealed class ProofWriter(Conjecture conjecture)
{
    // A longer polynomial is described and not written, and a longer statement is left out.
    private const int MaxTerms = 8, MaxSize = 120, MaxListed = 6;

    private int introduced;

    public List<Wording> Describe(IReadOnlyList<Lemma> lemmas)
    {
        var needed = Logic.Conjuncts(conjecture.Theorem.Goal).ToHashSet();
        foreach (var lemma in lemmas.Reverse().Where(lemma => needed.Contains(lemma.Statement)))
        {
            needed.UnionWith(lemma.Context.Premises.Concat(Expr.Nodes([lemma.Statement]).Where(Logic.IsCondition)));
        }

        var told = lemmas.Where(lemma => lemma.Certificate is not null && needed.Contains(lemma.Statement)).ToList();
        var expansions = told.FindAll(lemma => lemma is { Statement.Op: Op.Equal, Certificate.Step: null });
        var lines = new List<Wording>(conjecture.Preface is null ? [] : [conjecture.Preface]);
        if (expansions.Count > 0)
        {
            lines.Add(Say("Over a common denominator, the two sides of each equation have the same terms.", []));
        }

        var plain = told.Except(expansions).Where(lemma => !IsRoutine(lemma) && IsPlain(lemma)).ToList();
        if (plain.Count > 0)
        {
            var statements = plain.Select(lemma => Fold(lemma.Statement));
            lines.Add(Say("By the conditions and the signs of terms and factors,", statements));
        }

        foreach (var lemma in told.Except(expansions).Except(plain).Where(lemma => !IsRoutine(lemma)))
        {
            lines.AddRange(Describe(lemma));
        }

        var guards = told.FindAll(IsRoutine);
        if (guards.Count > 0)
        {
            lines.Add(Say("No divisor is zero, by the conditions:", guards.Select(lemma => Fold(lemma.Statement))));
        }

        return lines.Count > 0 ? lines : [new("It is one of the conditions.")];
    }

    /// <summary>An expression with the region's names put back.</summary>
    public Expr Fold(Expr unfolded) => unfolded.Fold<Expr>((node, arguments) =>
        conjecture.Names.TryGetValue(node, out var name) ? Expr.Symbol(name) : node.WithArguments(arguments));

    private static int Size(Certificate certificate) => 1 + certificate.Cases.Sum(Size);

    private static int Leaves(Certificate certificate) => Math.Max(1, certificate.Cases.Sum(Leaves));

    /// <summary>Whether a lemma needs no step, and has no factors that are worth showing.</summary>
    private bool IsPlain(Lemma lemma) => lemma.Certificate!.Step is null && Fold(lemma.Statement).WrittenSize <= MaxSize
        && (conjecture.Preface is not null || lemma.Certificate.Conflict is null);

    private bool IsRoutine(Lemma lemma) =>
        lemma.Statement.Op == Op.NotEqual && !Logic.Conjuncts(conjecture.Theorem.Goal).Contains(lemma.Statement);

    private IEnumerable<Wording> Describe(Lemma lemma)
    {
        var variables = lemma.Variables.Select(Fold).ToArray();
        List<Expr> changes = [], splits = [], solved = [];
        var last = lemma.Certificate!;
        Expr? sum = null;
        for (; last.Step is { } step; last = last.Cases.MaxBy(Size)!)
        {
            switch (step)
            {
                case Step.Split split when split.Polynomial.Terms.Count > 1:
                    splits.Add(Write(split.Polynomial, variables));
                    break;
                case Step.Invert invert:
                    variables[invert.X] = Expr.One / variables[invert.X];
                    break;
                case Step.Shift shift:
                    var name = Expr.Symbol(conjecture.Region.Unused(FormattableString.Invariant($"t{++introduced}")));
                    changes.Add(Logic.Compare(name, Op.Equal, Write(shift.NewVariable, variables)));
                    variables[shift.X] = name;
                    break;
                case Step.Solve solve:
                    solved.Add(variables[solve.X]);
                    break;
                case Step.Sum parts when parts.Parts.Count <= MaxListed:
                    sum = Expr.Sum(parts.Parts.Select(part => Write(part, variables)));
                    break;
            }
        }

        var conflict = sum ?? (last.Conflict is { Powers.Count: > 0 } product ? Write(product, variables) : null);
        var statement = Fold(lemma.Statement);
        yield return Logic.IsComparison(statement) && statement.WrittenSize <= MaxSize
            ? Say("To show:", [statement])
            : new("Suppose that the statement is false.");
        if (solved.Count > 0)
        {
            yield return Say("Use the equations to remove", solved.Distinct());
        }

        if (splits.Count > 0)
        {
            var count = FormattableString.Invariant($"Of {Leaves(lemma.Certificate!)} cases this is the longest.");
            yield return Say($"{count} They go by the signs of", splits.Distinct());
        }

        if (changes.Count > 0)
        {
            yield return Say("Change to the variables", changes);
        }

        yield return conflict is { WrittenSize: <= MaxSize }
            ? Say("The sign of this is now plain, and rules out a counterexample:", [conflict])
            : new("The signs that a counterexample would need now contradict each other.");
    }

    private static Expr Write(Product product, Expr[] variables) =>
        ProductWriter.Write(product, factor => Write(factor, variables));

    private static Expr Write(ExactPolynomial polynomial, Expr[] variables)
    {
        var kind = polynomial.Terms.All(term => term.Coefficient.Sign > 0) ? "positive terms" : "terms";
        return polynomial.Terms.Count <= MaxTerms
            ? ProductWriter.Write(polynomial, variables)
            : Expr.Symbol(FormattableString.Invariant($"[{polynomial.Terms.Count} {kind}]"));
    }

    private Wording Say(string words, IEnumerable<Expr> formulas) =>
        conjecture.Region.Say(words, formulas.Where(each => each.WrittenSize <= MaxSize).Take(MaxListed));
}
