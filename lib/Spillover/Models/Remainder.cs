namespace Spillover.Models;

/// <summary>
/// What several states leave of a whole, such as the last strategy's 1 - x - y, where its rate vanishes with it. Like
/// the room of a <see cref="Share"/>, it can fall below rounding error and still return, so it must be followed as a
/// state of its own. The way of finding and following it is ours.
/// </summary>
/// <param name="Room">The remainder, as it is written.</param>
/// <param name="Whole">Its value when all the states are zero.</param>
/// <param name="Weights">How much of it a unit of each state takes.</param>
/// <param name="Cofactor">Its rate divided by itself.</param>
internal sealed record Remainder(Expr Room, Expr Whole, Expr[] Weights, Expr Cofactor)
{
    /// <summary>
    /// The most nodes of rates that the search looks at, shortest candidates first. Among many competing species every
    /// partial sum is a candidate.
    /// </summary>
    private const double MostWork = 200_000;

    /// <summary>The remainders that occur in a model's rates. No two have a state in common.</summary>
    public static Remainder[] Find(CompiledModel model)
    {
        var rateOf = model.States.Zip(model.Equations).ToDictionary();
        var searched = model.Equations.Where(rate => rate.WrittenSize <= Share.LongestRate);
        var candidates = Expr.Nodes(searched).Where(node => node.Op == Op.Subtract).OrderBy(node => node.WrittenSize);
        List<Remainder> found = [];
        var work = 0.0;
        foreach (var room in candidates.TakeWhile(_ => work < MostWork).Where(node => StartsFromWhole(node, model)))
        {
            var states = room.Symbols.Where(rateOf.ContainsKey).ToList();
            if (states.Count < 2 || found.Exists(other => other.Room.Symbols.Intersect(states).Any()))
            {
                continue;
            }

            work += states.Sum(state => Math.Min(rateOf[state].WrittenSize, Share.LongestRate));
            if (Try(room, states[0], model) is { } remainder)
            {
                found.Add(remainder);
            }
        }

        return [.. found];
    }

    /// <summary>A model with its remainders as further states, and each sum of shares as a conserved total.</summary>
    public static Model AsStates(Model model)
    {
        var remainders = model.Compiled.Remainders;
        var extended = model.Compiled.Derived(compiled =>
        {
            // No name in a model has a bracket.
            string[] rooms = [.. remainders.Select(each => $"({each.Room})")];
            var rates = Extend(compiled.States, compiled.Equations, remainders, rooms, isConserved: true);
            return new Extension(new([.. compiled.States, .. rooms], compiled.Parameters, rates));
        }).Model;
        double[] start = [.. model.Start.Span, .. remainders.Select(each => model.Evaluate(each.Room))];
        var source = model.Source with
        {
            Rates = [.. extended.States.Zip(extended.Equations, (state, rate) => new Formula(state, rate))],
            Start = new(extended.States, start),
        };
        return new(source, compiled: extended);
    }

    /// <summary>
    /// Some rates, followed by those of the remainders. The sum of a remainder and its states would change only by
    /// rounding, and that change is taken from all of them in proportion, so each keeps its relative accuracy.
    /// </summary>
    /// <param name="states">The model's states.</param>
    /// <param name="rates">Their rates, and any others to keep.</param>
    /// <param name="remainders">The model's remainders.</param>
    /// <param name="rooms">The names of their new states.</param>
    /// <param name="isConserved">
    /// Whether each sum is to be conserved at any value, and not only at the whole. That divides by the states.
    /// </param>
    public static List<Expr> Extend(
        IReadOnlyList<string> states, IEnumerable<Expr> rates, Remainder[] remainders, string[] rooms, bool isConserved)
    {
        List<Expr> extended = [.. rates];
        foreach (var ((_, whole, weights, cofactor), room) in remainders.Zip(rooms.Select(Expr.Symbol)))
        {
            // A parameter can make the whole zero, and then nothing is corrected.
            var perWhole = whole.Op == Op.Number ? 1 / whole : whole / (whole * whole + Doubles.Tiny);
            var change = room * cofactor + Expr.Dot(weights, extended);
            var sum = room + Expr.Dot(weights, states.Select(Expr.Symbol));
            var drift = isConserved ? change / sum : change * perWhole;
            foreach (var i in Enumerable.Range(0, states.Count).Where(i => !weights[i].IsZero))
            {
                extended[i] -= Expr.Symbol(states[i]) * drift;
            }

            extended.Add(room * (cofactor - drift));
        }

        return extended;
    }

    private static bool StartsFromWhole(Expr node, CompiledModel model)
    {
        var first = node;
        while (first.Op == Op.Subtract && !IsFixed(first, model))
        {
            first = first.Arguments[0];
        }

        return IsFixed(first, model);
    }

    private static bool IsFixed(Expr formula, CompiledModel model) => formula.Symbols.All(model.Parameters.Contains);

    private static Remainder? Try(Expr room, string state, CompiledModel model)
    {
        Expr Weight(string name) => room.Symbols.Contains(name) ? -room.Derivative(name) : Expr.Zero;
        Expr[] weights = [.. model.States.Select(Weight)];
        var whole = room.Substitute(name => model.States.Contains(name) ? Expr.Zero : null);
        var isLinear = Expr.Nodes([room]).All(node => IsArithmetic(node) || IsFixed(node, model))
            && weights.Append(whole).All(part => IsFixed(part, model));
        var weight = Weight(state);
        if (!isLinear || weight.IsZero || whole.IsZero)
        {
            return null;
        }

        // Fitnesses may be any functions, since the rate vanishes whatever their values.
        var functions = new OrderedDictionary<Expr, Expr>();
        var rate = -Expr.Dot(weights, model.Equations);
        var rational = rate.Fold<Expr>((node, arguments) =>
        {
            if (IsArithmetic(node))
            {
                return node.WithArguments(arguments);
            }

            functions.TryAdd(node, Expr.Symbol($"function {functions.Count}"));
            return functions[node];
        });

        var root = room.Substitute(state, Expr.Zero) / weight;
        var cofactor = new Share.Division(state, root, room).Of(rational);
        var meanings = functions.ToDictionary(each => each.Value.Name, each => each.Key);
        return cofactor is null ? null : new(room, whole, weights, cofactor.Substitute(meanings));
    }

    private static bool IsArithmetic(Expr node) =>
        node is { Op: < Op.Power } or { Op: Op.Power, Arguments: [_, { SmallInteger: > 0 }] };

    private sealed record Extension(CompiledModel Model);
}
