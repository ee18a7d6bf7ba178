using System.Globalization;

namespace Spillover.Display;

/// <summary>Lays out a table as plain text, for the terminal and for a notebook's outputs.</summary>
internal static class TextTable
{
    /// <summary>Numbers are given to seven digits and set flush right, and text flush left.</summary>
    public static string Format(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<object?>> rows)
    {
        var body = rows.ToList();
        var areNumbers = header.Select((_, column) => body.Any(row => row[column] is double or int or long));
        return Aligned([[.. header], .. body.Select(row => row.Select(Text).ToArray())], [.. areNumbers]);
    }

    public static string Aligned(string[][] lines, bool[] flushRight)
    {
        var widths = flushRight.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        string Padded(string text, int column) =>
            flushRight[column] ? text.PadLeft(widths[column]) : text.PadRight(widths[column]);
        return string.Concat(lines.Select(line => string.Join("  ", line.Select(Padded)).TrimEnd() + "\n"));
    }

    private static string Text(object? value) => value switch
    {
        double number => number.ToString("g7", CultureInfo.InvariantCulture),
        Enum member => member.Word(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
