namespace Spillover;

// Reading an expression through the formulas that a region gives its names.
public sealed partial class Region
{
    /// <summary>
    /// The derivative of a quantity by one name, through the formulas of this region. It is undefined at a kink.
    /// </summary>
    public Expr Derivative(Expr quantity, string by)
    {
        var expanded = Expand(quantity, [Known(by).Name]);
        return Kinks.Guarded(expanded.Derivative(by), [expanded], [by]);
    }

    /// <summary>
    /// The rate of change of a quantity along the model's solutions, through the formulas of this region. It is
    /// undefined at a kink of the quantity.
    /// </summary>
    public Expr RateOf(Expr quantity)
    {
        // A parameter stays as it is along a solution, even if the region gives it in terms of the states.
        List<string> moving = HasTime ? [.. Model.States, Scope.Time] : [.. Model.States];
        var tied = Model.Parameters.Names.Where(name => Reach([Expr.Symbol(name)]).Exists(moving.Contains));
        var expanded = Expand(quantity, [.. moving, .. tied]);
        var rate = Expr.Dot(moving.Select(expanded.Derivative), Model.Equations.Append(Expr.One));
        return Kinks.Guarded(rate, [expanded], moving);
    }

    /// <summary>A name like the one wanted, with primes if the region has that one.</summary>
    internal string Unused(string wanted) => Content.Bindings.ContainsKey(wanted) ? Unused(wanted + "'") : wanted;

    /// <summary>The expression itself, once every name in it is seen to belong to the region.</summary>
    internal Expr Known(Expr expression) =>
        expression.Symbols.FirstOrDefault(name => !Content.Bindings.ContainsKey(name)) is { } unknown
            ? throw new InputException(
                Names.Unknown(unknown, Content.Bindings.Keys.Order(StringComparer.Ordinal), "name"))
            : expression;

    /// <summary>Whether an expression needs a computed name, and so may be slow.</summary>
    internal bool IsComputed(Expr expression) => expression.Symbols.Any(name => Content.Bindings[name] switch
    {
        Binding.Computed => true,
        Binding.Given given => IsComputed(given.Formula),
        _ => false,
    });

    /// <summary>Whether an expression is judged by formulas alone, and so can be followed to any extreme.</summary>
    internal bool IsFormula(Expr expression) => !IsComputed(expression) && Content.Tests.IsEmpty;

    /// <summary>The names that expressions need, each after those that its own formula needs.</summary>
    internal List<string> Reach(IEnumerable<Expr> expressions)
    {
        var seen = new HashSet<string>();
        IEnumerable<string> Visit(string name) => Content.Bindings.GetValueOrDefault(name) switch
        {
            var binding when binding is null || !seen.Add(name) => [],
            Binding.Given given => [.. given.Formula.Symbols.SelectMany(Visit), name],
            _ => [name],
        };
        return [.. expressions.SelectMany(each => each.Symbols).SelectMany(Visit)];
    }

    /// <summary>A quantity with the formulas of names written out, except for the names that are kept.</summary>
    internal Expr Expand(Expr quantity, IReadOnlyList<string> kept) =>
        Known(quantity).Substitute(name => Content.Bindings[name] switch
        {
            _ when kept.Contains(name) => null,
            Binding.Given given => Expand(given.Formula, kept),
            Binding.Computed =>
                throw new InputException($"'{name}' is computed, so it has no formula to differentiate."),
            _ => null,
        });
}
