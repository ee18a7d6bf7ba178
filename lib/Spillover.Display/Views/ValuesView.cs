namespace Spillover.Display;

/// <summary>Shows named numbers across the page if they fit, and otherwise down it.</summary>
internal sealed class ValuesView : View<Values>
{
    private const int MostColumns = 10;

    protected override string ToHtml(Values value) => value.Count <= MostColumns
        ? Html.Table(value.Names.Select(Html.Escape), [value.Numbers.Select(number => Html.Number(number))])
        : Html.Table(["Name", "Value"], value.Select(pair => new[] { Html.Escape(pair.Key), Html.Number(pair.Value) }));
}
