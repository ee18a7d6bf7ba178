using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using CsCheck;
using Spillover.Display;

namespace Spillover.Cli.Tests;

/// <summary>What views write, as read by a Markdown parser and a typesetter that are not ours.</summary>
public partial class MarkupTests
{
    /// <summary>In ems: the book's column of outputs.</summary>
    private const double PageWidth = 52;

    private static readonly Gen<string> AwkwardText = Gen.OneOf<string>(
        "$", "$$", "|", "<b>", "<!--", "*", "**", "_", "`", "~~", "\\", "\\(", "\\)", "[a](b)", "![", "#", "- ", "+ ",
            "1. ", "2) ",
        "&amp;", "&", ">", "---", "=", "@@0@@", "\\begin{x}", "\\end{x}", "x", " y ", "é")
        .Array[1, 7].Select(parts => string.Concat(parts).Trim());

    private static readonly Gen<Expr> Term = Gen.Select(Gen.Int[1, 9], Gen.Int[1, 4], Gen.Int[0, 4])
        .Select((i, power, kind) =>
        Expr.Parse(kind switch
        {
            0 => $"alpha{i}*x^{power}",
            1 => $"{i}*k{power}*(Dx - r{i})",
            2 => $"abs(mu{i} - {power})/(1 + Nstar)",
            3 => $"sqrt(rate*b{i})",
            _ => $"a{i}*b{power}*c",
        }));

    private static readonly Gen<Expr> Sum = Gen.Select(Term, Gen.Bool).Array[1, 25]
        .Select(terms => terms.Aggregate((Expr)"y", (sum, term) => term.Item2 ? sum + term.Item1 : sum - term.Item1));

    private static readonly Gen<Expr> LongFormula = Gen.Select(Sum, Sum, Gen.Int[0, 4])
        .Select((a, b, kind) => kind switch
    {
        0 => a + b,
        1 => a / b,
        2 => a * b * a,
        3 => Expr.Parse($"sqrt({a}) + x*({b})^2"),
        _ => Expr.Parse($"if(x > 1)then({a})else({b})"),
    });

    [Fact]
    public void Any_text_stays_text_in_a_paragraph_a_table_a_list_and_a_fold()
    {
        foreach (var text in AwkwardText.Seeded(500))
        {
            Assert.Equal([text], Contents("p", Markup.Paragraph(text)));
            Assert.Equal([text, text], Contents("td", Markup.Table(["a", "b"], [[text, Markup.Code(text)]])));
            Assert.Equal([text, text], Contents("li", Markup.Numbered([text, Markup.Bold(text)])));
            Assert.Equal([text], Contents("summary", Markup.Fold(text, Markup.Paragraph(text))));
        }
    }

    [Fact]
    public void A_long_formula_fits_the_page_and_keeps_every_symbol()
    {
        foreach (var formula in LongFormula.Seeded(60))
        {
            var whole = Typesetter.Set(formula.ToLatex(), display: true, Assert.Fail);
            foreach (var markup in new[] { Markup.Paragraph(Markup.Math(formula)), View.MarkupOf(formula) })
            {
                var html = Prose.ToHtml(markup.Markdown, Assert.Fail);

                Assert.Equal(Symbols(whole), Symbols(html));
                Assert.True(Widest(html) <= PageWidth, $"{Widest(html)} em: {markup.Markdown}");
            }
        }
    }

    [Fact]
    public void Highlighting_leaves_a_formula_that_can_be_typeset_with_the_same_symbols()
    {
        foreach (var (common, extra) in Gen.Select(Sum, Term).Seeded(40))
        {
            var printed = TexFormula.Parse((common * extra).ToLatex());
            TexDifference.Highlight([printed], "#ff0000", [TexFormula.Parse(((common - 1) / extra.Pow(2)).ToLatex())],
                "#00ff00");

            Assert.Equal(
                Symbols(Typesetter.Set((common * extra).ToLatex(), display: true, Assert.Fail)),
                Symbols(Typesetter.Set(TexLayout.Lines(printed), display: true, Assert.Fail)));
        }
    }

    [Fact]
    public void A_formula_with_bars_stays_in_its_cell() =>
        Assert.Equal(2, Contents("td", Markup.Table(["a", "b"], [[Markup.Math("abs(x)"), "y"]])).Count());

    [ToolFact("jupyter-nbconvert")]
    public void Nbconvert_reads_what_is_inside_nested_folds()
    {
        using var folder = new TemporaryFolder();
        var inner = Markup.Fold(Markup.Math("a < b"), Markup.Numbered(["one", "two"]));
        var outer = Markup.Fold("claim", Markup.Ruled("red", 1, inner + Markup.Paragraph("after")));
        var notebook = Tool.NotebookOf("", "1");
        notebook.Cells[^1].SetOutputs([Output.Display((View.MarkdownType, outer.Markdown.TrimEnd()))], 1);
        var path = folder.Write("folds.ipynb", notebook.ToJson());

        var page = ChildProcess.Run("jupyter-nbconvert", ["--to", "html", "--template", "basic", "--stdout", path]);

        Assert.Matches(
            "(?s)<details>.*<details>.*<li>two</li>.*</details>.*<p>after</p>.*</div>.*</details>",
            page.Succeeded().Output);
        Assert.DoesNotContain("&lt;/", page.Output);
    }

    private static IEnumerable<string> Contents(string tag, Markup markup) =>
        Regex.Matches(Prose.ToHtml(markup.Markdown, Assert.Fail), $"<{tag}(?: [^>]*)?>(.*?)</{tag}>",
            RegexOptions.Singleline)
            .Select(found => WebUtility.HtmlDecode(OurTag().Replace(found.Groups[1].Value, "")));

    private static double Widest(string html) =>
        Width().Matches(html).Max(width => double.Parse(width.Groups[1].Value, CultureInfo.InvariantCulture));

    /// <summary>The letters, digits and signs that are drawn, in a fixed order.</summary>
    private static string Symbols(string html) => string.Concat(
        Glyphs().Matches(html).SelectMany(run => WebUtility.HtmlDecode(run.Groups[1].Value))
            .Where(glyph => char.IsLetterOrDigit(glyph) || glyph is '+' or '−').Order());

    [GeneratedRegex("</?(span|code|b)>")]
    private static partial Regex OurTag();

    [GeneratedRegex("<text [^>]*>([^<]*)</text>")]
    private static partial Regex Glyphs();

    [GeneratedRegex(@"width:([\d.]+)em")]
    private static partial Regex Width();
}
