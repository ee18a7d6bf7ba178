namespace Spillover.Models;

/// <summary>
/// A proportion, or any state whose rate vanishes at a ceiling as that of a gene frequency does at 1. It can come
/// closer to the ceiling than rounding can tell and still return, so its distance from there must be followed as a
/// number of its own. The way of finding these states is ours.
/// </summary>
/// <param name="State">The place of the state.</param>
/// <param name="Ceiling">An expression in the parameters.</param>
/// <param name="Room">What is left below the ceiling, such as 1 - p or 1 - x/K. It is linear in the state.</param>
/// <param name="Slope">The derivative of the room by the state.</param>
/// <param name="Cofactor">The rate divided by the room, written so that nothing cancels.</param>
internal sealed record Share(int State, Expr Ceiling, Expr Room, Expr Slope, Expr Cofactor)
{
    /// <summary>A rate longer than this is not searched, since each candidate costs a pass over it.</summary>
    public const int LongestRate = 2000;

    /// <summary>
    /// The shares among some rates. Those that depend only on themselves never turn back, and are left out.
    /// </summary>
    public static Share[] Find(CompiledModel model, IReadOnlyList<Expr> rates)
    {
        var setByEvents = model.Events.SelectMany(each => each.Actions).Select(action => action.Name);
        var fixedNames = model.Parameters.Except(setByEvents).ToHashSet();
        IEnumerable<Share> Of(int i)
        {
            var state = model.States[i];
            var mayTurn = model.HasEvents || rates[i].Symbols.Any(name => name != state && !fixedNames.Contains(name));
            if (!mayTurn || rates[i].WrittenSize > LongestRate || !rates[i].Symbols.Contains(state))
            {
                yield break;
            }

            foreach (var (room, ceiling) in Candidates(rates[i], Expr.Symbol(state), model.Parameters)
                .DistinctBy(each => each.Ceiling))
            {
                if (new Division(state, ceiling, room).Of(rates[i]) is { } cofactor)
                {
                    // In p - p^2 the cofactor is 1 - (p + 1), which would lose a rare p.
                    var x = Expr.Symbol(state);
                    var perCapita = new Division(state, Expr.Zero, x).Of(cofactor);
                    yield return new(
                        i, ceiling, room, room.Derivative(state), perCapita is null ? cofactor : x * perCapita);
                }
            }
        }

        return [.. Enumerable.Range(0, rates.Count).SelectMany(i => Of(i).Take(1))];
    }

    private static IEnumerable<(Expr Room, Expr Ceiling)> Candidates(
        Expr rate, Expr x, IReadOnlyList<string> parameters)
    {
        bool IsFixed(Expr value) => value.Symbols.All(parameters.Contains);
        foreach (var node in Expr.Nodes([rate]).Where(node => node.Op == Op.Subtract && IsFixed(node.Arguments[0])))
        {
            if (node.Arguments[1].Equals(x))
            {
                yield return (node, node.Arguments[0]);
            }
            else if (node.Arguments[1] is { Op: Op.Divide, Arguments: [var top, var unit] } && top.Equals(x)
                && IsFixed(unit))
            {
                yield return (node, node.Arguments[0] * unit);
            }
        }

        yield return (Expr.One - x, Expr.One);
    }

    /// <summary>Divides a formula by a linear factor that it hides, by the rules for divided differences.</summary>
    public sealed class Division(string state, Expr root, Expr factor)
    {
        /// <summary>The quotient of a power has as many terms as the exponent.</summary>
        private const int LargestPower = 8;

        /// <summary>Null if the formula does not vanish at the root, or the factor is inside a function.</summary>
        public Expr? Of(Expr formula)
        {
            var atRoot = root.Fold<Residue?>(Residue.Apply);
            Residue? AtRoot(Expr node, ReadOnlySpan<Residue?> x) =>
                node.Op == Op.Symbol && node.Name == state ? atRoot : Residue.Apply(node, x);
            if (formula.Fold<Residue?>(AtRoot) is not { IsZero: true })
            {
                return null;
            }

            return formula.Fold<Part>((node, parts) =>
            {
                Part[] x = [.. parts];
                return new(node, AtRoot(node, Array.ConvertAll(x, part => part.AtRoot)), Quotient(node, x));
            }).Quotient;
        }

        /// <summary>A node less its value at the root, divided by the factor.</summary>
        private Expr? Quotient(Expr node, Part[] x)
        {
            if (!node.Symbols.Contains(state))
            {
                return Expr.Zero;
            }

            if (node.Equals(factor))
            {
                return Expr.One;
            }

            return (node.Op, x) switch
            {
                (Op.Symbol, _) => Expr.One / factor.Derivative(state),
                (Op.Negate, [{ Quotient: { } a }]) => -a,
                (Op.Add or Op.Subtract, [{ Quotient: { } a }, { Quotient: { } b }]) => Simplifier.Build(node.Op, a, b),
                (Op.Multiply or Op.Divide, [{ Vanishes: true, Quotient: { } a }, var b]) =>
                    Simplifier.Build(node.Op, a, b.Node),
                (Op.Multiply, [var a, { Vanishes: true, Quotient: { } b }]) => a.Node * b,
                (Op.Multiply, [{ Quotient: { } a }, { Quotient: { } b }]) => a * x[1].Node + At(x[0].Node) * b,
                (Op.Divide, [{ Quotient: { } a }, { Quotient: { } b }]) => (a - At(node) * b) / x[1].Node,
                (Op.If, [var test, { Quotient: { } a }, { Quotient: { } b }])
                    when test.Quotient is { IsZero: true } || (x[1].Vanishes && x[2].Vanishes) =>
                    Simplifier.Build(Op.If, test.Node, a, b),
                (Op.Power, [{ Quotient: { } a } power, { Node.SmallInteger: > 0 and <= LargestPower and var n }]) =>
                    a * PowerQuotient(power, n),
                _ => null,
            };
        }

        private Expr PowerQuotient(Part x, int power) => x.Vanishes
            ? x.Node.Pow(power - 1)
            : Expr.Sum(Enumerable.Range(0, power).Select(k => x.Node.Pow(k) * At(x.Node).Pow(power - 1 - k)));

        private Expr At(Expr formula) => formula.Substitute(state, root);

        private sealed record Part(Expr Node, Residue? AtRoot, Expr? Quotient)
        {
            public bool Vanishes => AtRoot is { IsZero: true };
        }
    }
}
