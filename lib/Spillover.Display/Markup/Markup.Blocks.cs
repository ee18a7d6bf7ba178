using System.Text.RegularExpressions;

namespace Spillover.Display;

// The blocks of an output. Each ends its own lines, so blocks are joined with +.
internal sealed partial class Markup
{
    private const int MostRows = 60, RowsAtEachEnd = 5;

    public static Markup Paragraph(Markup content) => content.IsEmpty
        ? content
        : new(WithoutBlockMark(content.Markdown) + "\n\n", content.Plain + "\n");

    /// <summary>A formula on lines of its own.</summary>
    public static Markup Equation(string tex, string plain) => Display(TexLayout.Lines(TexFormula.Parse(tex)), plain);

    /// <summary>Equations, one under another, with their equals signs in a column.</summary>
    public static Markup Equations(IEnumerable<(string Left, string Right)> tex, string plain)
    {
        var rows = tex.Select(row => $"{row.Left} &= {TexLayout.Rows(TexFormula.Parse(row.Right))}");
        return Display($@"\begin{{aligned}} {string.Join(@" \\[8pt] ", rows)} \end{{aligned}}", plain);
    }

    /// <summary>Blocks set in from a coloured rule.</summary>
    public static Markup Ruled(string colour, int thickness, Markup blocks)
    {
        // VS Code gives every div the full width, to which the padding would be added, and cuts off the excess.
        var style = $"width:auto;border-left:{thickness}px solid {colour};padding-left:0.9em;margin:0.4em 0";
        return new($"<div style=\"{style}\">\n\n{blocks.Markdown}{Closing("div")}", Indented(blocks.Plain));
    }

    /// <summary>A line that unfolds to show blocks.</summary>
    public static Markup Fold(Markup summary, Markup blocks)
    {
        // A line that starts with <summary> is raw HTML, in which VS Code would leave a formula as TeX.
        var start = summary.Markdown.Contains('$') ? "<span></span>" : "";
        return new(
            $"<details>\n\n{start}{Element("summary", summary).Markdown}\n\n{blocks.Markdown}{Closing("details")}",
            $"{summary.Plain}\n{blocks.Plain}");
    }

    /// <summary>A numbered list.</summary>
    public static Markup Numbered(IEnumerable<Markup> items)
    {
        static Markup Item(Markup item, int index) => new(
            FormattableString.Invariant($"{index + 1}. {WithoutBlockMark(item.Markdown)}\n"),
            FormattableString.Invariant($"{index + 1}. {item.Plain}\n"));
        var list = Concat(items.Select(Item));
        return list.IsEmpty ? list : new(list.Markdown + "\n", list.Plain);
    }

    /// <summary>A table. Columns of numbers are aligned right, others left.</summary>
    public static Markup Table(IEnumerable<Markup> headers, IEnumerable<IEnumerable<Markup>> rows)
    {
        Markup[][] cells = [[.. headers], .. rows.Select(row => row.ToArray())];
        var columns = Enumerable.Range(0, cells[0].Length).ToArray();
        if (columns.Length == 0)
        {
            return Paragraph("An empty table.");
        }

        var areNumbers = Array.ConvertAll(columns, column => cells.Skip(1).All(row => IsNumeric(row[column].Markdown)));
        var lines = cells.Select(row => $"| {string.Join(" | ", row.Select(cell => cell.Markdown))} |\n").ToList();
        lines.Insert(1, $"|{string.Concat(areNumbers.Select(isNumber => isNumber ? "--:|" : ":--|"))}\n");
        var plain = Array.ConvertAll(cells, row => Array.ConvertAll(row, cell => cell.Plain.Replace('\n', ' ')));
        return new(string.Concat(lines) + "\n", TextTable.Aligned(plain, areNumbers));
    }

    /// <summary>A table that leaves out its middle if it is long.</summary>
    public static Markup LongTable(IEnumerable<Markup> headers, int count, Func<int, IEnumerable<Markup>> row)
    {
        IEnumerable<IEnumerable<Markup>> Rows(int start, int length) => Enumerable.Range(start, length).Select(row);
        if (count <= MostRows)
        {
            return Table(headers, Rows(0, count));
        }

        var gap = headers.Select(_ => Text("…"));
        return Table(headers, [.. Rows(0, RowsAtEachEnd), gap, .. Rows(count - RowsAtEachEnd, RowsAtEachEnd)])
            + Paragraph($"{count} rows");
    }

    /// <summary>Says that only the first of some things are shown, if there are more.</summary>
    public static Markup FirstOf(int shown, int count, string things) =>
        count > shown ? Paragraph($"The first {shown} of {count} {things} are shown.") : Empty;

    // nbconvert 6 leaves all that is between a pair of tags unread, and escapes a closing tag that stands alone.
    // Between two comments the tag is neither.
    private static string Closing(string tag) => $"<!-- --></{tag}><!-- -->\n\n";

    private static Markup Display(string tex, string plain) => new($"$$\n{tex}\n$$\n\n", plain + "\n");

    private static string Indented(string plain) =>
        string.Concat(plain.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => $"  {line}\n"));

    private static bool IsNumeric(string cell) =>
        cell is "" or "NaN" || char.IsAsciiDigit(cell[0]) || cell[0] is '−' or '∞' or '…';

    /// <summary>Keeps text that starts as a list, a heading or a block of code does from becoming one.</summary>
    private static string WithoutBlockMark(string markdown) =>
        BlockMark().Replace(markdown.TrimStart(), mark => Escape(mark.Value[0]));

    [GeneratedRegex(@"^[-+#=]|(?<=^\d+)[.)](?=\s|$)")]
    private static partial Regex BlockMark();
}
