using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Spillover.Display;

/// <summary>
/// Part of an output, in its two forms: Markdown, the only one whose formulas every editor typesets, and plain text.
/// It is written as an interpolated string, in which every string stays text:
/// <c>$"{Markup.Bold("Note:")} {userText}"</c>.
/// </summary>
/// <remarks>
/// Only <c>+</c> and a parameter or variable of this type keep the Markdown. Where the compiler makes a string instead,
/// as in <c>flag ? $"{part}" : ""</c>, the plain form is used.
/// </remarks>
[InterpolatedStringHandler]
internal sealed partial class Markup
{
    /// <summary>Significant digits shown: few enough that rounding differences between machines do not show.</summary>
    public const int Digits = 6;

    /// <summary>Faint on a page of any colour.</summary>
    public const string AsideStyle = "font-size:85%;opacity:0.8";

    public Markup(string markdown, string plain)
    {
        Markdown = markdown;
        Plain = plain;
    }

    /// <summary>The compiler calls this and the Append methods, to build an interpolated string.</summary>
    public Markup(int literalLength, int formattedCount)
        : this("", "")
    {
    }

    public static Markup Empty => new("", "");

    public string Markdown { get; private set; }

    public string Plain { get; private set; }

    public bool IsEmpty => Markdown.Length == 0;

    public static implicit operator Markup(string text) => Text(text);

    public static Markup operator +(Markup left, Markup right) =>
        new(left.Markdown + right.Markdown, left.Plain + right.Plain);

    /// <summary>Text that no front end reads as Markdown, HTML or TeX.</summary>
    public static Markup Text(string text)
    {
        var lines = text.ReplaceLineEndings("\n");
        return new(Special().Replace(lines, found => Escape(found.Value[0])), lines);
    }

    /// <summary>Gives an interpolated string this type where nothing else would.</summary>
    public static Markup Of(Markup content) => content;

    /// <summary>The parts that are not empty, with a separator between them.</summary>
    public static Markup Join(Markup separator, params IEnumerable<Markup> parts)
    {
        var present = parts.Where(part => !part.IsEmpty).ToArray();
        return new(
            string.Join(separator.Markdown, present.Select(part => part.Markdown)),
            string.Join(separator.Plain, present.Select(part => part.Plain)));
    }

    public static Markup Concat(IEnumerable<Markup> parts) => Join(Empty, parts);

    /// <summary>The parts that are not empty, each on a line of its own within one block.</summary>
    public static Markup Lines(params IEnumerable<Markup> parts) => Join("\n", parts);

    /// <summary>A list that ends a sentence, and trails off if there are too many items.</summary>
    public static Markup Listing<T>(IReadOnlyList<T> items, int most, Func<T, Markup> show) =>
        Join(", ", items.Take(most).Select(show)) + (items.Count > most ? ", …" : ".");

    public static Markup Bold(Markup content) => Element("b", content);

    public static Markup Italic(Markup content) => Element("i", content);

    public static Markup Code(string text) => Element("code", text);

    /// <summary>Small, faint text, for what a reader may skip.</summary>
    public static Markup Aside(Markup content) => Element("span", content, AsideStyle);

    public static Markup Coloured(string colour, Markup content) => Element("span", content, $"color:{colour}");

    /// <summary>A formula in the line, with the symbols of a model if one is given.</summary>
    public static Markup Math(Expr formula, Model? model = null) =>
        Math(model?.ToLatex(formula) ?? formula.ToLatex(), formula.ToString());

    public static Markup Symbol(string name, Model model) => Math(Expr.Symbol(name), model);

    public static Markup Math(string tex, string plain) => Math(TexFormula.Parse(tex), plain);

    /// <summary>A long formula is written in pieces, between which the line can break.</summary>
    public static Markup Math(TexFormula formula, string plain) =>
        new(string.Join(' ', TexLayout.Pieces(formula).Select(piece => $"${piece}$")), plain);

    /// <summary>A number with a true minus sign and, if very large or small, a power of ten.</summary>
    public static Markup Number(double value, int digits = Digits) => new(
        Label(LabelText.Number(value, digits)).Markdown,
        LabelText.Round(value, digits).ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant()
            .Replace("nan", "NaN"));

    /// <summary>
    /// A label in which <c>_{...}</c> is a subscript, <c>^{...}</c> a superscript and all else is text.
    /// </summary>
    public static Markup Label(string text)
    {
        var runs = LabelText.Runs(text).Select(run => run.Level switch
        {
            < 0 => Element("sub", run.Text),
            > 0 => Element("sup", run.Text),
            _ => Text(run.Text),
        });
        return new(Concat(runs).Markdown, LabelText.Plain(text));
    }

    /// <summary>Any value, as the content of a table cell.</summary>
    public static Markup Value(object? value) => value switch
    {
        null => Empty,
        double number => Number(number),
        bool truth => Text(truth ? "yes" : "no"),
        System.Numerics.Complex { Imaginary: 0 } number => Number(number.Real),
        System.Numerics.Complex number =>
            Number(number.Real) + (number.Imaginary < 0 ? " − " : " + ")
            + Number(double.Abs(number.Imaginary)) + Italic("i"),
        Expr formula => Math(formula),
        _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    public void AppendLiteral(string text) => AppendFormatted(Text(text));

    public void AppendFormatted(string? text) => AppendFormatted(Text(text ?? ""));

    public void AppendFormatted(long count) => AppendFormatted(count.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Markup part)
    {
        Markdown += part.Markdown;
        Plain += part.Plain;
    }

    public override string ToString() => Plain;

    private static Markup Element(string tag, Markup content, string? style = null)
    {
        var attribute = style is null ? "" : $" style=\"{style}\"";

        // VS Code takes no formula from between an opening tag and the next piece of HTML.
        var guard = content.Markdown.Contains('$') ? "<!-- -->" : "";
        return content.IsEmpty ? content : new($"<{tag}{attribute}>{guard}{content.Markdown}</{tag}>", content.Plain);
    }

    // MathJax reads the finished page, where a reference has become its character again.
    // It does not look across elements.
    private static string Escape(char special) => special switch
    {
        '\n' => "<br>",
        '$' or '\\' => $"<span>&#{(int)special};</span>",
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        _ => $"&#{(int)special};",
    };

    // Jupyter marks the places of formulas with @@, and the book with a private character.
    [GeneratedRegex(@"[\n$\\<>&*_`\[\]|~@\uE000]")]
    private static partial Regex Special();
}
