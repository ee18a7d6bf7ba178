namespace Spillover;

/// <summary>The exact limit of a model as a movement rate grows without bound.</summary>
public static class InfiniteMobility
{
    /// <summary>
    /// The reduced model at infinite <paramref name="rate"/>. The states that it mixes settle at once into fixed
    /// proportions, so one of each mixed group stays a state, changing as the group's conserved total does. The others
    /// become named quantities.
    /// </summary>
    /// <param name="model">
    /// A model whose equations are <c>g(x) + rate*A*x</c>, where A moves individuals between patches.
    /// </param>
    /// <param name="rate">A parameter. To mix several species at once, first tie their rates to it.</param>
    /// <exception cref="InputException">The parameter is not a rate of movement of that form.</exception>
    public static Model WithInfinite(this Model model, string rate) =>
        new Reduction(model.RefuseEvents("WithInfinite"), model.ResolveParameter(rate)).Reduce();

    /// <summary>
    /// Gaussian elimination on A, in formulas. The same row operations turn states into totals, and cancel the fast
    /// terms.
    /// </summary>
    private sealed class Reduction(Model model, string rate)
    {
        private readonly Dictionary<string, Rational> values = model.ExactValues;
        private readonly Expr[] states = [.. model.States.Select(Expr.Symbol)];

        public Model Reduce()
        {
            var source = model.Source;
            Expr[][] flows = [.. model.Equations.Select(FlowsInto)];
            Expr[] totals = [.. states];
            Expr[] rates = [.. source.Rates.Select(formula => formula.Value.Substitute(AtRest))];
            var kept = Enumerable.Range(0, states.Length).ToList();
            var followers = new Dictionary<string, Expr>();
            while (kept.FindLastIndex(i => Value(flows[i][i], values).Sign < 0) is var place and >= 0)
            {
                var pivot = kept[place];
                kept.RemoveAt(place);
                var balance = Expr.Sum(kept.Select(j => -flows[pivot][j] / flows[pivot][pivot] * states[j]));
                followers = followers.ToDictionary(
                    pair => pair.Key, pair => pair.Value.Substitute(states[pivot].Name, balance));
                followers[states[pivot].Name] = balance;
                foreach (var i in kept.Where(i => !flows[i][pivot].IsZero))
                {
                    var share = -flows[i][pivot] / flows[pivot][pivot];
                    flows[i] = [.. flows[i].Zip(flows[pivot], (own, passed) => own + share * passed)];
                    totals[i] += share * totals[pivot];
                    rates[i] += share * rates[pivot];
                }
            }

            var remaining = kept.SelectMany(_ => kept, (i, j) => flows[i][j]);
            if (followers.Count == 0 || kept.Count == 0 || !AllVanish(remaining))
            {
                throw Refusal("it must move individuals between states without making or losing any");
            }

            Expr Weight(int i) => totals[i].Substitute(followers).Derivative(states[i].Name);
            var named = source.Definitions.Concat(source.Auxiliaries).Select(formula => formula.Name);
            string[] dropped = [.. named.Where(UsesRate), rate];
            var starts = kept.Select(i => KeyValuePair.Create(states[i].Name, model.Evaluate(totals[i] / Weight(i))));
            var settled = model.States.Where(followers.ContainsKey).Select(name => new Formula(name, followers[name]));
            return new(source with
            {
                Rates = [.. kept.Select(i => new Formula(states[i].Name, rates[i] / Weight(i)))],
                Start = new(starts),
                Parameters = new(source.Parameters.Where(parameter => parameter.Key != rate)),
                Definitions = source.Definitions.RemoveAll(formula => dropped.Contains(formula.Name)).AddRange(settled),
                Auxiliaries = source.Auxiliaries.RemoveAll(formula => dropped.Contains(formula.Name)),
                Annotations = source.Annotations.RemoveRange(dropped),
                Pinned = source.Pinned.Remove(rate),
                Tied = source.Tied.Except(dropped),
            });
        }

        /// <summary>A second point guards against a total that is conserved only at the present values.</summary>
        private bool AllVanish(IEnumerable<Expr> flows)
        {
            // Each parameter moves by a different small amount, so that equal ones part.
            var elsewhere = values.Index()
                .ToDictionary(pair => pair.Item.Key, pair => pair.Item.Value + (Rational)1 / (101 + 2 * pair.Index));
            return flows.All(flow => Value(flow, values).Sign == 0 && Value(flow, elsewhere).Sign == 0);
        }

        /// <summary>Row i of A.</summary>
        private Expr[] FlowsInto(Expr equation, int i)
        {
            var fast = equation.Derivative(rate);
            var row = Array.ConvertAll(states, state => fast.Derivative(state.Name));
            var offset = fast.Substitute(name => model.Start.ContainsKey(name) ? Expr.Zero : null);
            var symbols = row.SelectMany(flow => flow.Symbols);
            if (!offset.IsZero || symbols.Any(name => name == rate || !values.ContainsKey(name)))
            {
                throw Refusal($"in the equation of '{states[i]}' it must multiply a linear combination of states");
            }

            var hasNegativeInflow = row.Where((flow, j) => j != i && Value(flow, values).Sign < 0).Any();
            return hasNegativeInflow ? throw Refusal($"it gives '{states[i]}' a negative inflow") : row;
        }

        private bool UsesRate(string name) => model.Expand(Expr.Symbol(name)).Symbols.Contains(rate);

        private Expr? AtRest(string name) =>
            UsesRate(name) ? model.Expand(Expr.Symbol(name)).Substitute(rate, Expr.Zero) : null;

        private Rational Value(Expr flow, Dictionary<string, Rational> point) =>
            flow.TryEvaluateExactly(point)
                ?? throw Refusal("its coefficients must be rational in the parameters, and defined");

        private InputException Refusal(string reason) => new($"'{rate}' cannot be made infinite: {reason}.");
    }
}
