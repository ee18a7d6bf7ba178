namespace Spillover.Checking;

/// <summary>A check with one wrong edit.</summary>
/// <param name="Edit">The formula after the edit, and what was changed.</param>
/// <param name="Try">Settles it, with the count of points multiplied by a factor.</param>
internal sealed record Mutant(string Edit, Func<int, Check> Try)
{
    /// <summary>Whether the edit is to a name's formula, which every check that uses the name would see.</summary>
    public bool IsShared { get; init; }
}

/// <summary>
/// Mutation testing. It makes the slips that a reader might make in copying a formula: a factor, a sign, an index or a
/// reversed inequality. A check that passes with one of them does not test that part of its formula.
/// </summary>
internal static class Mutation
{
    // A mutant that survives is tried again at this many times the points.
    private const int RetryFactor = 10;

    /// <summary>Tries each edit on the checks that it would reach, until one of them catches it.</summary>
    public static List<MutantResult> Run(IEnumerable<ClaimResult> claims)
    {
        var edits =
            from claim in claims
            from part in claim.Parts
            where part.Role is PartRole.Holds or PartRole.Corrected
            from mutant in part.Check.Justification.Mutants()
            group (claim.Id, Mutant: mutant) by (mutant.IsShared ? "" : claim.Id, mutant.Edit);
        return [.. edits.Select(uses => Judge([.. uses]))];
    }

    /// <summary>For each formula, a mutant of each kind, at a place that depends only on the formula.</summary>
    /// <param name="region">The region of the check.</param>
    /// <param name="wording">Its statement.</param>
    /// <param name="formulas">Its own formulas.</param>
    /// <param name="property">Makes the property of any such formulas.</param>
    /// <param name="used">The names that it needed, whose formulas are edited too if a notebook wrote them.</param>
    public static IEnumerable<Mutant> Of(
        Region region,
        Wording wording,
        Expr[] formulas,
        Func<Region, Expr[], Property> property,
        IEnumerable<string> used)
    {
        Mutant Make(string edit, Region where, Expr[] parts) => new(edit, factor =>
        {
            var usual = where.Content.Count ?? Sampler.DefaultCount;
            var sampled = factor == 1 ? where : where.Samples(Math.Min(factor * usual, Region.MaxSamples));
            return new PropertyChecker(sampled, wording, property(sampled, parts)).Settle();
        });

        foreach (var (index, formula) in formulas.Index().DistinctBy(each => each.Item))
        {
            foreach (var (kind, edited) in Edits(formula, region))
            {
                yield return Make(
                    $"{kind}: {edited}", region, [.. formulas[..index], edited, .. formulas[(index + 1)..]]);
            }
        }

        foreach (var name in used.Where(region.Content.Written.Contains).Order(StringComparer.Ordinal))
        {
            var formula = (region.Content.Bindings[name] as Binding.Given)?.Formula;
            foreach (var (kind, edited) in formula is null || formula.Symbols.Count == 0 ? [] : Edits(formula, region))
            {
                if (!region.Reach([edited]).Contains(name))
                {
                    var changed = region.Bind(name, new Binding.Given(edited));
                    yield return Make($"{kind}: {name} = {edited}", changed, formulas) with { IsShared = true };
                }
            }
        }
    }

    private static MutantResult Judge(List<(string Id, Mutant Mutant)> uses)
    {
        var results = new List<MutantResult>();
        foreach (var (id, mutant) in uses)
        {
            var (check, detail) = Attempt(mutant, 1);
            if (check is not { Passed: true })
            {
                return new(id, mutant.Edit, MutantFate.Caught, detail);
            }

            var fate = check.Exceptions.Count > 0 ? MutantFate.Flagged : MutantFate.Undecided;
            results.Add(new(id, mutant.Edit, check.IsProved ? MutantFate.Proved : fate, detail));
        }

        foreach (var (result, use) in results.Zip(uses).Where(pair => pair.First.Fate != MutantFate.Proved))
        {
            if (Attempt(use.Mutant, RetryFactor).Check is { Outcome: CheckOutcome.Refuted } refuted)
            {
                return result with { Fate = MutantFate.Missed, Detail = refuted.Detail };
            }
        }

        return results.Find(result => result.Fate == MutantFate.Flagged) ?? results.MaxBy(result => result.Fate)!;
    }

    /// <summary>An edit that makes a cell throw is caught as surely as one that is refuted.</summary>
    private static (Check? Check, string Detail) Attempt(Mutant mutant, int factor)
    {
        try
        {
            var check = mutant.Try(factor);
            return (check, check.Detail);
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or ThreadInterruptedException))
        {
            return (null, problem.Message);
        }
    }

    private static IEnumerable<(string Kind, Expr Edited)> Edits(Expr formula, Region region)
    {
        (string Kind, Func<Expr, Expr?> Edit)[] kinds =
        [
            ("factor", node =>
                node.Op == Op.Symbol && IsQuantity(node, region) ? Expr.Node(Op.Multiply, 2, node) : null),
            ("sign", node => node.Op is Op.Add or Op.Subtract
                ? Expr.Node(node.Op == Op.Add ? Op.Subtract : Op.Add, node.Arguments)
                : null),
            ("index", node => node.Op == Op.Symbol && SwapIndex(node.Name) is var twin && twin != node.Name
                && region.Content.Bindings.ContainsKey(twin) ? Expr.Symbol(twin) : null),
            ("inequality", node => node.Op is >= Op.Less and <= Op.GreaterOrEqual
                ? Expr.Node(node.Op, [.. node.Arguments.Reverse()])
                : null),
        ];
        var text = formula.ToString();
        foreach (var (kind, edit) in kinds)
        {
            if (Expr.Nodes([formula]).Where(node => edit(node) is not null).ToList() is { Count: > 0 } places)
            {
                var place = places[(int)(SplitMix.Share(kind.Length, text) * places.Count)];
                Expr Copy(Expr node, ReadOnlySpan<Expr> arguments) =>
                    ReferenceEquals(node, place) ? edit(node)! : node.WithArguments(arguments);
                yield return (kind, formula.Fold<Expr>(Copy));
            }
        }
    }

    private static bool IsQuantity(Expr symbol, Region region) =>
        region.Content.Bindings.GetValueOrDefault(symbol.Name) is not Binding.Given given
            || !Logic.IsCondition(given.Formula);

    /// <summary>The same name for the other patch or species.</summary>
    private static string SwapIndex(string name) => name[0] + string.Concat(name.Skip(1).Select(letter => letter switch
    {
        '1' => '2',
        '2' => '1',
        'M' => 'F',
        'F' => 'M',
        'x' => 'y',
        'y' => 'x',
        'm' => 'n',
        'n' => 'm',
        _ => letter,
    }));
}
