namespace Spillover.Display;

internal sealed class ModelExercise : Exercise<Model>
{
    private readonly string[] symbols;
    private readonly Equivalence equivalence;

    public ModelExercise(string name, string symbols, string given)
        : base(name, given)
    {
        this.symbols = [.. NameList.Parse(symbols).Union(Given.Names)];
        equivalence = new([.. this.symbols, Scope.Time], Given);
    }

    internal override Markup Wanted => $"a model in {Listed(symbols)}";

    private protected override Model Accept(Model answer) =>
        answer.States.FirstOrDefault(state => Names.Match(state, symbols) is null) is { } other
            ? throw new InputException(
                $"The answer to {Name} has a state '{other}', but may use only {string.Join(", ", symbols)}.")
            : answer;

    private protected override string? Fault(Model answer, Model right, double tolerance)
    {
        var (found, wanted) = (RatesOf(answer), RatesOf(right));
        if (!found.Select(rate => rate.State).Order().SequenceEqual(wanted.Select(rate => rate.State).Order()))
        {
            return $"should have the states {string.Join(", ", right.States)}";
        }

        foreach (var (state, rate) in wanted)
        {
            if (equivalence.Difference(found.Find(each => each.State == state).Rate, rate) is { } difference)
            {
                return $"is not right in the equation for {state}: {difference}";
            }
        }

        return null;
    }

    private protected override Markup Echo(Markup lead, Model answer) =>
        Markup.Paragraph($"{lead} this model.") + View.MarkupOf(answer);

    // A student may name a constant of their own, such as half = 0.5. It stands for its value.
    private List<(string State, Expr Rate)> RatesOf(Model model)
    {
        var values = model.ExactValues;
        Expr? Meaning(string name)
        {
            var known = Names.Match(name, symbols);
            if (known is not null && (known == name || !model.Scope.Declared.Contains(known)))
            {
                return Expr.Symbol(known);
            }

            if (values.TryGetValue(name, out var value))
            {
                return Expr.Number(value);
            }

            return name == Scope.Time ? null : Expr.Symbol(known!);
        }

        var states = model.States.Select(state => Names.Match(state, symbols)!);
        return [.. states.Zip(model.Equations, (state, rate) => (state, rate.Substitute(Meaning)))];
    }
}
