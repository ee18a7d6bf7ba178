using System.Collections.Immutable;

namespace Spillover;

/// <summary>
/// A one-patch model laid out on several patches, between which its populations move. Immutable.
/// States are densities. In the model that results, x becomes x1, x2, ..., and total_x is their sum weighted by patch
/// size; the same goes for each named quantity.
/// </summary>
public sealed class Patches
{
    private const string Total = "total_";

    private readonly Model onePatch;
    private readonly Rational[] sizes;

    /// <summary>Identical, unconnected patches.</summary>
    /// <param name="onePatch">
    /// The dynamics within a patch. It also declares the parameters that movement will use.
    /// </param>
    /// <param name="sizes">The size of each patch.</param>
    /// <exception cref="InputException">
    /// There is no patch, a size is not positive, or there would be too many states.
    /// </exception>
    public Patches(Model onePatch, IEnumerable<double> sizes)
    {
        this.onePatch = onePatch;
        this.sizes = [.. Positive(sizes.Take(OdeReader.MaxStates + 1)).Select(Rational.FromDouble)];
        if (Count == 0 || Count * onePatch.States.Count > OdeReader.MaxStates)
        {
            throw new InputException(
                $"There must be at least one patch, and at most {OdeReader.MaxStates} states over all patches.");
        }
    }

    private Patches(Patches other)
    {
        onePatch = other.onePatch;
        sizes = other.sizes;
        Replacements = other.Replacements;
        Routes = other.Routes;
    }

    /// <summary>The number of patches.</summary>
    public int Count => sizes.Length;

    private ImmutableDictionary<string, Replacement> Replacements { get; init; } = [];

    private ImmutableList<Route> Routes { get; init; } = [];

    /// <summary>
    /// The connectivity of diffusion, at unit diffusivity, along a row of patches of the given lengths.
    /// </summary>
    /// <param name="sizes">The length of each patch, in order.</param>
    /// <param name="ring">
    /// Whether the last patch joins the first, as round an island. Otherwise nothing crosses the two ends.
    /// </param>
    /// <exception cref="InputException">A size is not positive.</exception>
    public static double[,] Diffusion(IEnumerable<double> sizes, bool ring = false)
    {
        var lengths = Positive(sizes);
        var connectivity = new double[lengths.Length, lengths.Length];
        for (var left = 0; left < lengths.Length - (ring ? 0 : 1); left++)
        {
            // Fick's law: the flux is the difference of densities over the distance between the centres.
            var right = (left + 1) % lengths.Length;
            var distance = (lengths[left] + lengths[right]) / 2;
            connectivity[left, right] += 1 / (distance * lengths[left]);
            connectivity[right, left] += 1 / (distance * lengths[right]);
        }

        return connectivity;
    }

    /// <summary>
    /// Gives a parameter its own value in each patch, as in <c>Vary("f", [0, "f"])</c> for a reserve and a fishing
    /// ground.
    /// </summary>
    /// <param name="parameter">A parameter of the one-patch model.</param>
    /// <param name="byPatch">For each patch, a number or an expression in the one-patch model's parameters.</param>
    /// <exception cref="InputException">
    /// A name is not a parameter, a value is out of range, or the count is not that of the patches.
    /// </exception>
    public Patches Vary(string parameter, IEnumerable<Expr> byPatch)
    {
        var name = onePatch.ResolveParameter(parameter);
        Expr[] values = [.. byPatch.Select(InParameters)];
        if (values.Length != Count)
        {
            throw new InputException($"{name} needs a value for each of the {Count} patches, but has {values.Length}.");
        }

        foreach (var (patch, value) in values.Index())
        {
            onePatch.RangeOf(name).Check($"{name} in patch {patch + 1}", onePatch.Evaluate(value));
        }

        return new(this) { Replacements = Replacements.SetItem(name, new(values)) };
    }

    /// <summary>
    /// Replaces a parameter, in every patch, by a formula in that patch's names and the totals over all patches.
    /// <c>Let("F", "f*u/total_u")</c> shares a fleet's effort f among the patches in proportion to their fish.
    /// </summary>
    /// <param name="parameter">A parameter of the one-patch model, which becomes a named quantity.</param>
    /// <param name="formula">
    /// An expression in the one-patch model's names, and total_x for any x that it repeats.
    /// </param>
    /// <exception cref="InputException">The name is not a parameter, or the formula has an unknown name.</exception>
    public Patches Let(string parameter, Expr formula)
    {
        var name = onePatch.ResolveParameter(parameter);
        var law = formula.Substitute(symbol => Expr.Symbol(symbol.StartsWith(Total, StringComparison.Ordinal)
            ? Total + onePatch.Scope.Resolve(symbol[Total.Length..])
            : onePatch.Scope.Resolve(symbol)));
        return new(this) { Replacements = Replacements.SetItem(name, new(ByPatch: [], law)) };
    }

    /// <summary>Lets a population move, conserving its numbers. Further calls add to the movement.</summary>
    /// <param name="state">A state of the one-patch model.</param>
    /// <param name="rate">
    /// A factor on the whole matrix: a number, or an expression in the one-patch model's parameters.
    /// </param>
    /// <param name="connectivity">
    /// Entry [i, j] is the rate at which one individual in patch i leaves for patch j. The diagonal has no effect.
    /// </param>
    /// <exception cref="InputException">
    /// A name is unknown, the matrix has the wrong shape, or an entry is negative or not finite.
    /// </exception>
    public Patches Move(string state, Expr rate, double[,] connectivity)
    {
        if (connectivity.GetLength(0) != Count || connectivity.GetLength(1) != Count)
        {
            throw new InputException(
                $"The connectivity of {Count} patches must be {Count} by {Count}, "
                + $"but is {connectivity.GetLength(0)} by {connectivity.GetLength(1)}.");
        }

        var mover = onePatch.ResolveState(state);
        var factor = InParameters(rate);
        var added =
            from source in Enumerable.Range(0, Count)
            from target in Enumerable.Range(0, Count)
            where source != target
            let weight = connectivity[source, target]
            where AllowedRange.Nonnegative.Check($"connectivity[{source}, {target}]", weight) > 0
            select new Route(mover, factor, source, target, Rational.FromDouble(weight));
        return new(this) { Routes = Routes.AddRange(added) };
    }

    /// <summary>
    /// The model of all the patches, with its states patch by patch. Each patch starts where the one-patch model does.
    /// </summary>
    /// <exception cref="InputException">A numbered name, such as x1, is already that of a parameter.</exception>
    public Model ToModel()
    {
        Expr? LawOf(string name) => Replacements.GetValueOrDefault(name)?.Law;
        var inUse = Routes.Select(route => route.Factor).Concat(Replacements.Values.SelectMany(each => each.ByPatch));
        if (inUse.SelectMany(value => value.Symbols).FirstOrDefault(name => LawOf(name) is not null) is { } replaced)
        {
            throw new InputException($"Vary and Move take only parameters, and Let has made {replaced} a formula.");
        }

        var source = onePatch.Source;
        var patches = Enumerable.Range(0, Count).ToList();
        var named = source.Definitions.UnionBy(source.Auxiliaries, formula => formula.Name).ToList();
        named.AddRange(
            from name in onePatch.Parameters.Names
            let law = LawOf(name)
            where law is not null
            select new Formula(name, law));
        var repeated = onePatch.States.Concat(named.Select(formula => formula.Name)).ToList();
        var routesByState = Routes.ToLookup(route => route.State);

        Expr InPatch(Expr value, int patch) => value.Substitute(name =>
            repeated.Contains(name) ? Symbol(name, patch) : Replacements.GetValueOrDefault(name)?.ByPatch[patch]);
        Expr TotalOf(string name) =>
            Expr.Dot(sizes.Select(Expr.Number), patches.Select(patch => Symbol(name, patch)));

        ImmutableList<Formula> rates =
        [
            .. patches.SelectMany(patch => source.Rates, (patch, rate) => new Formula(
                NameIn(rate.Name, patch), InPatch(rate.Value, patch) + Movement(routesByState[rate.Name], patch))),
        ];
        ImmutableList<Formula> definitions =
        [
            .. patches.SelectMany(patch => named, (patch, formula) =>
                new Formula(NameIn(formula.Name, patch), InPatch(formula.Value, patch))),
            .. repeated.Select(name => new Formula(Total + name, TotalOf(name))),
        ];
        Formula ActionIn(int patch, Formula action, string place) => onePatch.Start.ContainsKey(action.Name)
            ? new(NameIn(action.Name, patch), InPatch(action.Value, patch))
            : throw new InputException(
                $"{place}: The patches share the parameter '{action.Name}', so no event can set it. Make it a state.");

        ImmutableList<ModelEvent> events =
        [
            .. patches.SelectMany(patch => source.Events, (patch, each) => each with
            {
                Condition = InPatch(each.Condition, patch),
                Actions = each.Actions.ConvertAll(action => ActionIn(patch, action, each.Place)),
            }),
        ];
        var used = rates.Concat(definitions).Select(formula => formula.Value)
            .Concat(events.SelectMany(each => each.Expressions)).SelectMany(value => value.Symbols).ToHashSet();
        var parameters = new Values(
            onePatch.Parameters.Where(each => used.Contains(each.Key) || !Replacements.ContainsKey(each.Key)));
        var declared = rates.Concat(definitions).Select(formula => formula.Name).Concat(parameters.Names);
        if (Names.FirstRepeated(declared) is { } clash)
        {
            throw new InputException(
                $"The name '{clash}' would have two meanings on {Count} patches; rename it in the one-patch model.");
        }

        return new(new ModelSource
        {
            Name = $"{source.Name} on {Count} patches",
            Rates = rates,
            Definitions = definitions,
            Events = events,
            Parameters = parameters,
            Start = new([.. rates.Select(rate => rate.Name)], [.. patches.SelectMany(_ => source.Start.Numbers)]),
            Pinned = source.Pinned.RemoveRange(onePatch.Parameters.Names.Except(parameters.Names)),
            Annotations = source.Annotations.RemoveRange(source.Annotations.Keys.Except(parameters.Names)).SetItems(
                from name in repeated.Where(source.Annotations.ContainsKey)
                from patch in patches
                let annotation = source.Annotations[name]
                let meaning = annotation.Meaning is null ? null : $"{annotation.Meaning} in patch {patch + 1}"
                select KeyValuePair.Create(NameIn(name, patch), new Annotation(annotation.Range, Meaning: meaning))),
        });
    }

    /// <summary>The values of a one-patch state, patch by patch, in a state of the model of all the patches.</summary>
    /// <exception cref="InputException">The name is not a state, or the values are not of these patches.</exception>
    public IReadOnlyList<double> Profile(string state, Values all) =>
        [.. Enumerable.Range(0, Count).Select(patch => all[NameIn(onePatch.ResolveState(state), patch)])];

    private static string NameIn(string name, int patch) =>
        $"{name}{(char.IsAsciiDigit(name[^1]) ? "_" : "")}{patch + 1}";

    private static Expr Symbol(string name, int patch) => Expr.Symbol(NameIn(name, patch));

    private static double[] Positive(IEnumerable<double> sizes) =>
        [.. sizes.Select((size, patch) => AllowedRange.Positive.Check($"The size of patch {patch + 1}", size))];

    private Expr InParameters(Expr value) => value.Substitute(name => Expr.Symbol(onePatch.ResolveParameter(name)));

    /// <summary>
    /// Arrivals less departures. Those who arrive spread over the new patch, so their density scales with the ratio of
    /// sizes.
    /// </summary>
    private Expr Movement(IEnumerable<Route> ofOneState, int patch) => Expr.Sum(
        from route in ofOneState
        where route.Source == patch || route.Target == patch
        group route by route.Factor into sharing
        let arrivals = Expr.Sum(sharing.Where(route => route.Target == patch).Select(route =>
            Expr.Number(route.Weight * sizes[route.Source] / sizes[patch]) * Symbol(route.State, route.Source)))
        let leaving = Expr.Sum(from route in sharing where route.Source == patch select Expr.Number(route.Weight))
        select sharing.Key * (arrivals - leaving * Symbol(sharing.First().State, patch)));

    /// <summary>What stands for a parameter: a value in each patch, or else a law that makes it a quantity.</summary>
    private sealed record Replacement(Expr[] ByPatch, Expr? Law = null);

    private sealed record Route(string State, Expr Factor, int Source, int Target, Rational Weight);
}
