namespace Spillover.Display;

/// <summary>Shows a model as its typeset equations and a table of its symbols.</summary>
internal sealed class ModelView : View<Model>
{
    /// <summary>A model built on many patches has more equations than anyone would read.</summary>
    private const int MostEquations = 16, MostSymbols = 48;

    protected override string ToHtml(Model value)
    {
        var source = value.Source;
        string Symbol(string name) => value.ToLatex(Expr.Symbol(name));
        string Meaning(string name) => Html.Escape(source.Annotations.GetValueOrDefault(name)?.Meaning ?? "");
        string[] Row(string name, string text) => [Html.Math(Symbol(name)), Html.Code(name), text, Meaning(name)];

        var rates = source.Rates.Take(MostEquations)
            .Select(rate => $@"\frac{{d{Symbol(rate.Name)}}}{{dt}} &= {value.ToLatex(rate.Value)}");
        string[][] symbols =
        [
            .. value.Start.Take(MostEquations).Select(state => Row(state.Key, $"{Html.Number(state.Value)} at the start")),
            .. value.Parameters.Take(MostSymbols).Select(parameter => Row(parameter.Key, Html.Number(parameter.Value))),
            .. source.Definitions.Concat(source.Auxiliaries).Take(MostSymbols)
            .Select(named => Row(named.Name, Html.Math(value.ToLatex(named.Value)))),
        ];
        var hidden = value.States.Count + value.Parameters.Count + source.Definitions.Count + source.Auxiliaries.Count - symbols.Length;
        var columns = symbols.Any(row => row[^1].Length > 0) ? 4 : 3;
        string[] headers = ["Symbol", "Name", "Value", "Meaning"];
        return Html.DisplayMath($@"\begin{{aligned}} {string.Join(@" \\[8pt] ", rates)} \end{{aligned}}")
            + Html.Table(headers[..columns], symbols.Select(row => row[..columns]))
            + (hidden == 0 ? "" : Html.Paragraph($"{value.States.Count} equations in all; {hidden} symbols are not shown."));
    }
}
