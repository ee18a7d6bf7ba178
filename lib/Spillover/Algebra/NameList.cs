namespace Spillover.Algebra;

/// <summary>Reads the names that users type, alone or listed as in <c>"Dx, Dy"</c>.</summary>
internal static class NameList
{
    public static string[] Parse(string list) =>
        [.. list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(One)];

    public static string One(string text) => Expr.Parse(text) switch
    {
        { Op: Op.Symbol } symbol => symbol.Name,
        { Op: Op.Call, Arguments: [] } => throw new InputException($"The name '{text}' is already in use."),
        _ => throw new InputException($"'{text}' is not a name."),
    };
}
