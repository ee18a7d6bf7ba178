namespace Spillover.Checking;

/// <summary>
/// Writes out the names of a region, and states its ranges and conditions as assumptions. A condition that needs a
/// computation is left out, which can only make the theorem stronger.
/// </summary>
internal sealed class Formaliser(Region region)
{
    // The prover recurses on expressions, and would not finish a longer one in any case.
    private const int MaxNodes = 5000;

    private readonly Dictionary<(Op, string, Rational, Expr?, Expr?, Expr?), Expr> nodes = [];
    private readonly Dictionary<string, Expr> meanings = [];
    private readonly Dictionary<Expr, string> names = [];

    /// <summary>Whether the states come from <see cref="Region.AtEquilibria"/>, so that the rates are zero.</summary>
    public bool IsSteady => region.Content.Model?.States.All(
        state => region.Content.Bindings[state] is Binding.Computed { Steady: not null }) == true
        && region.Reach(region.Model.Equations).TrueForAll(
            name => region.Content.Bindings[name] is not Binding.Computed { Steady: null });

    public static Conjecture? Of(Region region, Expr goal, params Expr[] parts)
    {
        var formaliser = new Formaliser(region);
        if (!formaliser.IsAlgebraic(goal))
        {
            return null;
        }

        var conjecture = formaliser.Conclude(formaliser.Unfold(goal), []);
        var hints = conjecture.ProofHints with { Parts = Array.ConvertAll(parts, formaliser.Unfold) };
        return conjecture with { ProofHints = hints };
    }

    /// <summary>
    /// An identity is not false at a pole of a name's formula, or at one that its two sides share. A pole in a branch
    /// of an <c>if</c> is no such excuse, since the other branch may give a value there.
    /// </summary>
    public static Conjecture? OfIdentity(Region region, (Expr Left, Expr Right)[] pairs, params Expr[] further)
    {
        var goal = Logic.All(pairs.Select(pair => Logic.Compare(pair.Left, Op.Equal, pair.Right)).Concat(further));
        var formaliser = new Formaliser(region);
        if (!formaliser.IsAlgebraic(goal))
        {
            return null;
        }

        var shared = pairs.SelectMany(pair => Poles([pair.Left]).Intersect(Poles([pair.Right])))
            .Select(formaliser.Unfold);
        var named = Poles(goal.Symbols.Select(name => formaliser.Unfold(Expr.Symbol(name))));
        var unfolded = formaliser.Unfold(goal);
        var sides = pairs.SelectMany(pair => new[] { pair.Left, pair.Right }).Select(formaliser.Unfold);
        var unavoidable = FunctionRules.GuardsOfNodes(AlwaysEvaluated(sides)).ToHashSet();
        return formaliser.Conclude(unfolded, [.. named.Concat(shared).Where(unavoidable.Contains)]);
    }

    /// <summary>A condition that is true wherever an expression has a value.</summary>
    public static Expr IsDefined(Expr value) => Logic.Compare(value, Op.Equal, value);

    /// <summary>The conditions that no divisor is zero.</summary>
    public static IEnumerable<Expr> Poles(IEnumerable<Expr> values) =>
        FunctionRules.Guards(values).Where(guard => guard.Op == Op.NotEqual);

    public static IEnumerable<Expr> Within(Expr value, AllowedRange range)
    {
        if (double.IsFinite(range.Low))
        {
            yield return Logic.Compare(value, range.IncludesLow ? Op.GreaterOrEqual : Op.Greater, range.Low);
        }

        if (double.IsFinite(range.High))
        {
            yield return Logic.Compare(value, range.IncludesHigh ? Op.LessOrEqual : Op.Less, range.High);
        }
    }

    public bool IsAlgebraic(Expr expression) => region.Reach([expression]).TrueForAll(name =>
        region.Content.Bindings[name] is not Binding.Computed computed || (computed.Steady is not null && IsSteady));

    /// <summary>An expression in the varied names alone. Equal parts become one object.</summary>
    /// <exception cref="WorkLimitException">It is too long.</exception>
    public Expr Unfold(Expr expression) =>
        expression.Fold<Expr>((node, arguments) => node.Op == Op.Symbol ? Meaning(node) : Share(node, arguments));

    /// <summary>The theorem that an unfolded goal is true throughout the region.</summary>
    public Conjecture Conclude(Expr goal, Expr[] provisos, params Expr[] further)
    {
        goal = Shared(goal);
        var hints = region.Content.Hints.FindAll(IsAlgebraic).ConvertAll(Unfold);
        var assumptions = Assumptions(Logic.All([goal, .. hints, .. further])).Union(further.Select(Shared)).ToList();

        // A hint that defines a variable is assumed, which is sound only if nothing else speaks of that variable.
        var taken = assumptions.Append(goal).SelectMany(each => each.Symbols).Concat(region.Content.Bindings.Keys)
            .ToHashSet();
        var definitions = hints.FindAll(hint =>
            hint is { Op: Op.Equal, Arguments: [{ Op: Op.Symbol } name, _] } && taken.Add(name.Name));
        var proofHints = new ProofHints
        {
            Hints = hints,
            Coordinates = [.. region.Content.Coordinates.Where(meanings.ContainsKey).Select(name => meanings[name])],
            SteadyFacts = SteadyFacts,
        };
        return new(region, new([.. assumptions, .. definitions], goal, Array.ConvertAll(provisos, Shared)), proofHints)
        {
            Names = names,
            Definitions = definitions,
        };
    }

    /// <summary>The conditions of the region, and the ranges of their names and of those in a goal.</summary>
    public IEnumerable<Expr> Assumptions(Expr goal)
    {
        var conditions = region.Content.Formulas.Where(IsAlgebraic).Select(Unfold).ToList();

        // A point where a plain comparison has a pole is not in the region.
        var plain = conditions.FindAll(each => Logic.IsComparison(each)
            && Expr.Nodes(each.Arguments).All(node => node.Op is <= Op.Power or Op.Call));
        conditions.AddRange(Poles(plain).Select(Shared));
        foreach (var (state, rate) in IsSteady ? region.Model.States.Zip(region.Model.Equations) : [])
        {
            var value = Unfold(Expr.Symbol(state));
            conditions.Add(Unfold(Logic.Compare(rate, Op.Equal, Expr.Zero)));
            conditions.Add(value.IsZero ? Expr.One : Logic.Compare(value, Op.Greater, Expr.Zero));
        }

        var ranges = new List<Expr>();
        foreach (var name in Logic.All([goal, .. conditions]).Symbols)
        {
            if (region.Content.Bindings.GetValueOrDefault(name) is Binding.Varied { Domain: var range })
            {
                // The sign is stated apart, since most proofs need no more.
                ranges.AddRange(Within(Expr.Symbol(name), range.Low > 0 ? AllowedRange.Positive : range));
                ranges.AddRange(Within(Expr.Symbol(name), range));
            }
        }

        return ranges.Concat(conditions).Where(each => each.Symbols.Count > 0).Select(Shared);
    }

    /// <summary>The parts without which the values are undefined, whichever way their conditions go.</summary>
    private static HashSet<Expr> AlwaysEvaluated(IEnumerable<Expr> values)
    {
        var roots = values.ToList();
        var needed = roots.ToHashSet();
        foreach (var node in Expr.Nodes(roots).Reverse().Where(needed.Contains))
        {
            needed.UnionWith(node.Op switch
            {
                Op.If => [node.Arguments[0]],
                Op.And or Op.Or => [],
                _ => node.Arguments,
            });
        }

        return needed;
    }

    /// <summary>
    /// At an equilibrium, a positive state x with the rate f has J − f/x in place of J on the diagonal.
    /// </summary>
    private IEnumerable<Expr> SteadyFacts()
    {
        if (region.Content.Model is not { } model || !IsAlgebraic(Logic.All(model.Equations))
            || (model.States.Any(state => region.Content.Bindings[state] is Binding.Varied)
                && !HasParameterOfStates(model)))
        {
            yield break;
        }

        var jacobian = model.Jacobian();
        foreach (var (i, state) in model.States.Select(Expr.Symbol).Index().Where(each => !Unfold(each.Item).IsZero))
        {
            yield return Unfold(Logic.Compare(state, Op.Greater, Expr.Zero));
            var translation = new Translation(LemmaContext.None.Opaque, new(Prover.MaxWork / 16));
            var reduced = translation.Difference(jacobian[i, i], Expr.Node(Op.Divide, model.Equations[i], state));
            var entry = Unfold(jacobian[i, i]);
            if (entry.Arguments.Length > 0)
            {
                names.TryAdd(entry, FormattableString.Invariant($"J{i + 1}{i + 1}"));
                yield return Shared(
                    Logic.Compare(entry, Op.Equal, Unfold(ProductWriter.Write(reduced, translation.Variables))));
            }
        }
    }

    /// <summary>
    /// Whether some parameter is given in terms of the states, as when rates are solved from a steady state.
    /// </summary>
    private bool HasParameterOfStates(Model model) =>
        region.Reach(model.Parameters.Names.Select(Expr.Symbol)).Exists(model.States.Contains);

    private Expr Meaning(Expr symbol)
    {
        if (!meanings.TryGetValue(symbol.Name, out var meaning))
        {
            meanings[symbol.Name] = meaning = region.Content.Bindings.GetValueOrDefault(symbol.Name) switch
            {
                Binding.Given given => Unfold(given.Formula),
                Binding.Computed { Steady: { } steady } => Share(steady, []),
                _ => Share(symbol, []),
            };
            if (meaning.Arguments.Length > 0)
            {
                names.TryAdd(meaning, symbol.Name);
            }
        }

        return meaning;
    }

    private Expr Shared(Expr unfolded) => unfolded.Fold<Expr>(Share);

    /// <summary>Hash-consing: one object for each distinct node, with exact constants worked out.</summary>
    private Expr Share(Expr node, ReadOnlySpan<Expr> x)
    {
        var isConstant = node.Op is > Op.Symbol and <= Op.Power
            && x.ToArray().All(each => each.Op == Op.Number && !each.IsZero);
        var built = isConstant ? Simplifier.Build(node.Op, [.. x]) : node.WithArguments(x);
        Expr? Part(int index) => built.Arguments.ElementAtOrDefault(index);
        var key = (built.Op, built.Name, built.Value, Part(0), Part(1), Part(2));
        if (nodes.TryAdd(key, built) && nodes.Count > MaxNodes)
        {
            throw new WorkLimitException();
        }

        return nodes[key];
    }
}
