namespace Spillover.Checking;

/// <summary>
/// Settles a statement about a region. It samples; if that finds nothing wrong it tries a proof; and if there is none
/// it searches harder for a counterexample.
/// </summary>
internal sealed class PropertyChecker(Region region, Wording wording, Property property)
{
    private readonly Sampler sampler = new(region, property);

    private readonly Lazy<Conjecture?> conjecture =
        new(() => WithinLimit(() => property.Formalise?.Invoke()), LazyThreadSafetyMode.PublicationOnly);

    private Proof? proof;

    /// <summary>The names that the statement needs.</summary>
    private List<string> used = [];

    /// <param name="mutants">Gives the check's mutants, from the names that it used.</param>
    public Check Settle(Func<IEnumerable<string>, IEnumerable<Mutant>>? mutants = null)
    {
        // A test of the user's own may count on seeing every point.
        var hasOwnTests = region.Content.Tests.Exists(test => !test.SeeksEquilibrium);
        var failure = sampler.Start();
        var isProved = failure is null && !hasOwnTests && TryProof();
        failure ??= isProved ? null : sampler.Finish();
        used = (sampler.Passed.FirstOrDefault() ?? failure?.Point ?? sampler.Undecided?.Point)?.Names.ToList() ?? [];
        var justification = new Justification
        {
            Domain = Domain.Of(region, sampler.IsEmpty ? region.Content.Coordinates : used, null),
            SymbolOf = name => region.Content.Bindings.ContainsKey(name) ? region.ToLatex(Expr.Symbol(name)) : null,
            Mutants = () => mutants?.Invoke(used) ?? [],
        };
        if (failure is not null)
        {
            return Failed(failure, justification);
        }

        // The later points may have shown that a proof is not vacuous, where the first few did not.
        return TryProof() ? Proved(proof!, justification) : Searched(justification);
    }

    private static T? WithinLimit<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    /// <summary>Tries once, and only when the points have shown that a proof would not be vacuous.</summary>
    private bool TryProof()
    {
        // A trend compares two points, and a region that has points may have no such pair.
        var isVacuous = property.IsIdentity ? sampler.IsEmpty : sampler.Passed.Count == 0 && sampler.Undecided is null;
        if (proof is null && !property.SeeksExample && !isVacuous
            && conjecture.Value is { } theorem && !sampler.IsOneSided)
        {
            proof = WithinLimit(() => Proof.Of(theorem)) ?? new(theorem, null, []);
        }

        // Only a point where the statement is true shows that the poles left out are not the whole region.
        return proof?.Lemmas is not null && (sampler.Passed.Count > 0 || !proof.Provisos.Any());
    }

    private bool IsProvable() =>
        conjecture.Value is { } theorem && WithinLimit(() => Proof.Of(theorem))?.Lemmas is not null;

    private Check Proved(Proof found, Justification justification)
    {
        var writer = new ProofWriter(found.Conjecture);
        var variables = found.Conjecture.Theorem.Goal.Symbols;
        var where = property.IsAsymptotic ? found.Conjecture.Region : region;

        // If no point could decide the statement, none has shown which names it needs.
        var needed = sampler.Passed.Count > 0 ? used : region.Content.Coordinates.Concat(region.Content.Written);
        var domain = Domain.Of(where, needed.Concat(variables), found.Provisos.Select(writer.Fold));
        var isPoint = sampler.Passed is [{ IsRandom: false }] && variables.Count == 0;
        var summary = isPoint ? $"true {sampler.Place}" : found.Conjecture.Summary;
        return new(wording, CheckOutcome.Passed, Evidence.Exact, summary)
        {
            Justification = justification with
            {
                Domain = domain,
                Points = sampler.Passed.Count,
                IsWide = !isPoint,
                Steps = writer.Describe(found.Lemmas!),
                Smt = () => found.ToSmt($"{wording}, {domain}"),
            },
        };
    }

    private Check Searched(Justification justification)
    {
        var search = new CounterexampleSearch(region, property, sampler, conjecture.Value);
        if (search.Run() is { } failure)
        {
            return Failed(failure, justification);
        }

        if (sampler.WhyInconclusive is not null || property.SeeksExample)
        {
            var doubt = sampler.WhyInconclusive ?? $"no example was found {sampler.Place}";
            return new(wording, CheckOutcome.Inconclusive, Evidence.None, doubt) { Justification = justification };
        }

        var hints = proof?.UnprovedHints.Select(new ProofWriter(proof.Conjecture).Fold) ?? [];
        var summary = sampler.Summary + string.Concat(hints.Select(hint => $"; the hint {hint} was not proved"));
        return new(wording, CheckOutcome.Passed, sampler.Evidence, summary)
        {
            Justification = justification with
            {
                Points = sampler.Passed.Count,
                IsWide = sampler.Passed[0].IsRandom,
                Exceptions = search.Exceptions,
            },
        };
    }

    private Check Failed(Failure failure, Justification justification)
    {
        var (point, result) = failure;
        var isRefuted = result.Outcome == CheckOutcome.Refuted;
        if (property.SeeksExample && result.IsTied && IsProvable())
        {
            const string None = "there is none, by proof; only rounding makes it seem so";
            return new(wording, CheckOutcome.Inconclusive, Evidence.None, None) { Justification = justification };
        }

        var summary = failure.ToString();
        var witness = point.Witness;
        if (!point.IsRandom)
        {
            bool IsShown(string name) => witness.ContainsKey(name)
                && region.Content.Bindings[name] is Binding.Given { Formula.Symbols.Count: 0 };
            var rest = Domain.Of(region, used.Where(name => !IsShown(name)), null);
            justification = justification with { DomainAfterWitness = rest };
        }

        if (isRefuted && conjecture.Value is { } theorem
            && WithinLimit(() => Proof.OfCounterexample(theorem, point)) is { Lemmas: not null } exact)
        {
            var outcome = property.SeeksExample ? "An example:" : "A counterexample to";
            justification = justification with
            {
                Steps = property.SeeksExample
                    ? [new("The point is in the region and meets the condition, in exact arithmetic.")]
                    : [],
                Smt = () => exact.ToSmt($"{outcome} {wording}: {summary}"),
            };
        }

        var evidence = result.IsExact ? Evidence.Exact : Evidence.Numerical;
        var reported = isRefuted && property.SeeksExample ? CheckOutcome.Passed : result.Outcome;
        return new(wording, reported, evidence, summary, witness) { Justification = justification };
    }
}
