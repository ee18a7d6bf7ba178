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
    /// <summary>The remainders that occur in a model's rates. No two have a state in common.</summary>
    public static Remainder[] Find(CompiledModel model)
    {
        List<Remainder> found = [];
        var searched = model.Equations.Where(rate => rate.WrittenSize <= Share.LongestRate);
        foreach (var node in Expr.Nodes(searched).Where(node => StartsFromWhole(node, model)).Distinct())
        {
            var states = node.Symbols.Intersect(model.States).ToList();
            if (states.Count > 1 && !found.Exists(other => other.Room.Symbols.Intersect(states).Any())
                && Try(node, states[0], model) is { } remainder)
            {
                found.Add(remainder);
            }
        }

        return [.. found];
    }

    /// <summary>
    /// The rates of the states and then of this remainder. The states' sum with the remainder would change only by
    /// rounding, and that change is taken from all of them in proportion, so each keeps its relative accuracy.
    /// </summary>
    /// <param name="states">The model's states.</param>
    /// <param name="rates">Their rates.</param>
    /// <param name="room">The symbol of the new state.</param>
    /// <param name="total">The sum: <see cref="Whole"/>, or its formula if it is to be a conservation law.</param>
    public Expr[] Extend(IReadOnlyList<string> states, IReadOnlyList<Expr> rates, Expr room, Expr total)
    {
        var drift = (room * Cofactor + Expr.Dot(Weights, rates)) / total;
        Expr Corrected(string state, int i) => Weights[i].IsZero ? rates[i] : rates[i] - Expr.Symbol(state) * drift;
        return [.. states.Select(Corrected), room * (Cofactor - drift)];
    }

    /// <summary>A closed model, with this remainder as its last state.</summary>
    public Model AddTo(Model model)
    {
        // No name in a model has a bracket.
        var name = $"({Room})";
        var room = Expr.Symbol(name);
        var total = room + Expr.Dot(Weights, model.States.Select(Expr.Symbol));
        var rates = Extend(model.States, model.Equations, room, total);
        string[] states = [.. model.States, name];
        return new(model.Source with
        {
            Rates = [.. states.Zip(rates, (state, rate) => new Formula(state, rate))],
            Start = new(states, [.. model.Start.Span, model.Evaluate(Room)]),
        });
    }

    private static bool StartsFromWhole(Expr node, CompiledModel model)
    {
        var first = node;
        while (first.Op == Op.Subtract && !IsFixed(first, model))
        {
            first = first.Arguments[0];
        }

        return node.Op == Op.Subtract && IsFixed(first, model);
    }

    private static bool IsFixed(Expr formula, CompiledModel model) => formula.Symbols.All(model.Parameters.Contains);

    private static Remainder? Try(Expr room, string state, CompiledModel model)
    {
        Expr[] weights = [.. model.States.Select(each => -room.Derivative(each))];
        var whole = room.Substitute(name => model.States.Contains(name) ? Expr.Zero : null);
        var isLinear = Expr.Nodes([room]).All(node => IsArithmetic(node) || IsFixed(node, model))
            && weights.Append(whole).All(part => IsFixed(part, model));
        var weight = -room.Derivative(state);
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
}
