using System.Globalization;
using System.Text;

namespace Spillover.Display;

/// <summary>The pieces that views are made of. Every method returns HTML; parameters named <c>html</c> are not escaped.</summary>
internal static class Html
{
    /// <summary>Significant digits shown: few enough that rounding differences between machines do not show.</summary>
    public const int Digits = 6;

    public static string Escape(string text) =>
        new StringBuilder(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;").ToString();

    public static string Math(string tex) => $"<span class=\"math\">\\({Escape(tex)}\\)</span>";

    public static string DisplayMath(string tex) => $"<div class=\"math\">\\[{Escape(tex)}\\]</div>";

    public static string Code(string text) => $"<code>{Escape(text)}</code>";

    public static string Paragraph(string html) => $"<p>{html}</p>";

    /// <summary>A number with a true minus sign and, if very large or small, a power of ten.</summary>
    public static string Number(double value, int digits = Digits) => Label(Lettering.Number(value, digits));

    /// <summary>A label in which <c>_{...}</c> is a subscript, <c>^{...}</c> a superscript and all else is text.</summary>
    public static string Label(string text) => string.Concat(Lettering.Runs(text).Select(run => run.Level switch
    {
        < 0 => $"<sub>{Escape(run.Text)}</sub>",
        > 0 => $"<sup>{Escape(run.Text)}</sup>",
        _ => Escape(run.Text),
    }));

    /// <summary>Any value as the content of a table cell.</summary>
    public static string Value(object? value) => value switch
    {
        null => "",
        double number => Number(number),
        bool truth => truth ? "yes" : "no",
        System.Numerics.Complex { Imaginary: 0 } number => Number(number.Real),
        System.Numerics.Complex number =>
            $"{Number(number.Real)} {(number.Imaginary < 0 ? '−' : '+')} {Number(System.Math.Abs(number.Imaginary))}<i>i</i>",
        Expr formula => Math(formula.ToLatex()),
        _ => Escape(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>A table whose headers and cells are HTML. Columns of numbers are aligned right, others left.</summary>
    public static string Table(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        var body = rows.Select(row => row.ToArray()).ToArray();
        var head = headers.ToArray();
        var alignments = head.Select((_, column) => body.All(row => column >= row.Length || IsNumeric(row[column])) ? "right" : "left")
            .ToArray();
        string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Zip(alignments, (cell, side) => $"<{tag} style=\"text-align:{side}\">{cell}</{tag}>"))}</tr>\n";

        var top = head.All(header => header.Length == 0) ? "" : $"<thead>{Row("th", head)}</thead>";
        return $"<table>{top}<tbody>\n{string.Concat(body.Select(row => Row("td", row)))}</tbody></table>";
    }

    /// <summary>A table that leaves out its middle if it is long.</summary>
    public static string LongTable(IEnumerable<string> headers, int count, Func<int, IEnumerable<string>> row)
    {
        const int MostRows = 60, RowsAtEachEnd = 5;
        IEnumerable<IEnumerable<string>> Rows(int start, int length) => Enumerable.Range(start, length).Select(row);
        return count <= MostRows
            ? Table(headers, Rows(0, count))
            : Table(headers, [.. Rows(0, RowsAtEachEnd), headers.Select(_ => "…"), .. Rows(count - RowsAtEachEnd, RowsAtEachEnd)])
                + Paragraph($"{count} rows");
    }

    private static bool IsNumeric(string html) => html is "" or "NaN" || char.IsAsciiDigit(html[0]) || html[0] is '−' or '∞' or '…';
}
