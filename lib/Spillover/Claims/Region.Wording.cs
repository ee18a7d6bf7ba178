namespace Spillover;

// Writing formulas for the reader, in the region's symbols.
public sealed partial class Region
{
    internal Wording Say(string words, params IEnumerable<Expr> formulas)
    {
        static Expr[] SidesOf(Expr formula) =>
            formula.Op == Op.Equal && !formula.Arguments.Any(Logic.IsCondition) ? formula.Arguments : [formula];
        return new(words, [.. formulas.Select(SidesOf).Select(Chain)]);
    }

    internal string ToLatex(Expr expression) => LatexWriter.Write(expression, SymbolOf);

    /// <summary>The difference of two values, if it is too small to show in them.</summary>
    private static string SmallDifference(Estimate a, Estimate b) =>
        $"{a}" == $"{b}" && a - b is { IsZero: false } gap ? $" (they differ by {gap})" : "";

    private (string Text, string Latex) Chain(Expr[] sides) =>
        (string.Join(" = ", sides.AsEnumerable()), string.Join(" = ", sides.Select(ToLatex)));

    private string SymbolOf(string name) => name switch
    {
        _ when Content.Latex.TryGetValue(name, out var latex) => latex,
        "inf" => @"\infty",
        [.. var stem, '\''] => $"{{{SymbolOf(stem)}}}'",
        ['[', ..] => $@"\text{{{name}}}",
        _ => Content.Model?.ToLatex(Expr.Symbol(name)) ?? LatexWriter.Symbol(name),
    };
}
