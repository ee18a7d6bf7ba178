namespace Spillover;

/// <summary>Before-and-after comparisons, such as of a place before it became a reserve with the reserve.</summary>
public static class Baseline
{
    /// <summary>
    /// The model with a copy of some of its states beside it, which live on under the conditions of before. The two
    /// parts share their parameters and do not interact, so one attractor or sweep gives both, and a change is an
    /// expression such as <c>u1 - u0</c>.
    /// </summary>
    /// <param name="model">The system after the change.</param>
    /// <param name="before">The settings of before, such as <c>"D = 0"</c>. They apply to the copies alone.</param>
    /// <param name="copies">A new name for each state that is copied, such as <c>"u0 = u2"</c>.</param>
    /// <exception cref="InputException">
    /// A name is unknown or taken, or a copy depends on a state that is not copied.
    /// </exception>
    public static Model BeforeAndAfter(this Model model, string before, string copies)
    {
        var earlier = model.RefuseEvents("BeforeAndAfter").With(before);
        var settings = ExprParser.ParseAssignments(before).Select(setting => earlier.Scope.Resolve(setting.Key))
            .Where(earlier.Pinned.ContainsKey);
        var replacements = settings.Distinct().ToDictionary(name => name, name => earlier.Pinned[name]);
        var pairs = ExprParser.ParseAssignments(copies)
            .Select(copy => (Name: copy.Key, State: model.ResolveState(copy.Value.ToString()))).ToArray();
        foreach (var (name, state) in pairs)
        {
            var isRepeated = pairs.Count(pair => pair.Name == name || pair.State == state) > 1;
            if (isRepeated || model.Scope.Declared.Contains(name))
            {
                throw new InputException(
                    $"The copy '{name}' of '{state}' needs a name of its own, and a state can be copied only once.");
            }

            replacements[state] = Expr.Symbol(name);
        }

        var source = model.Source;
        foreach (var (name, state) in pairs)
        {
            var rate = earlier.Equations[model.Start.IndexOf(state)].Substitute(replacements);
            if (rate.Symbols.FirstOrDefault(model.Start.ContainsKey) is { } other)
            {
                throw new InputException(
                    $"With {before}, '{state}' still depends on '{other}'. "
                    + "Copy that too, or set what links them to 0.");
            }

            var annotation = new Annotation(model.RangeOf(state), Meaning: $"{state} before the change");
            source = source with
            {
                Rates = source.Rates.Add(new(name, rate)),
                Start = source.Start.Set(name, model.Start[state]),
                Annotations = source.Annotations.SetItem(name, annotation),
            };
        }

        return new(source);
    }
}
