using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static Spillover.Claims;

namespace Spillover.Display.Tests;

public partial class ClaimViewTests
{
    private static readonly Region Positive = Region.Over("a, b, k1, k2");

    private static readonly ClaimResult Slip = Claim("views/slip", "<b>Half</b> is more.")
        .Misprint(form => Region.Over("rho").Always($"rho < {form}"), "rho/2", "2*rho")
        .Explained("Eq. (3)", "Twice is more.", "No conclusion changes.");

    private static readonly Check Sampled = Positive.Where("a > b").Always("a is positive", point => point["a"] > 0);

    [Fact]
    public void A_difference_says_where_it_is_who_says_what_and_what_follows()
    {
        var lines = View.Show(Slip, View.PlainType).Split('\n').Select(line => line.Trim().Replace('\u00A0', ' '))
            .ToList();

        Assert.Equal(
            ["≠ Misprint · Eq. (3) (views/slip)", "The paper says: <b>Half</b> is more.", "We find: Twice is more.",
                "Consequence: No conclusion changes.", "✗ As printed, false: rho < (rho/2)"],
            lines[..5]);
        Assert.Contains(lines, line =>
            line.Contains("Corrected") && line.EndsWith("rho < (2*rho)", StringComparison.Ordinal));
        Assert.Contains("&lt;b&gt;Half&lt;/b&gt; is more.", View.Show(Slip));
    }

    [Fact]
    public void A_statement_under_a_verdict_against_it_always_has_a_label()
    {
        var refuted = Positive.Always("a < b");

        Assert.Contains("The claim under test: Always.",
            View.Show(Claim("views/a", "Always.").Fails(refuted), View.PlainType));
        Assert.Contains("Our claim, under test: Always.",
            View.Show(OurClaim("views/b", "Always.").Fails(refuted), View.PlainType));
    }

    [Theory]
    [InlineData("a*k1 + b", "a*k2 + b", "k_{1}", "k_{2}")]
    [InlineData("(a - b)/k1", "(a + b)/k1", "-", "+")]
    [InlineData("a^2 + b", "a^3 + b", "2", "3")]
    [InlineData("a*b/k1", "2*a*b/k1", "", "2")]
    [InlineData("k1*a + b", "k1*(a + b)", "", @"\left(a + b\right)")]
    [InlineData("a*b", "k1 + k2", "", "")]
    public void Only_what_differs_is_highlighted(string printed, string corrected, string wrong, string right)
    {
        TexFormula[] forms =
            [TexFormula.Parse(Expr.Parse(printed).ToLatex()), TexFormula.Parse(Expr.Parse(corrected).ToLatex())];
        TexDifference.Highlight(forms[..1], "red", forms[1..], "green");

        Assert.Equal([wrong, right], forms.Select(form => Marked().Match(TexLayout.Lines(form)).Groups[1].Value));
    }

    [Fact]
    public void A_counterexample_uses_the_symbols_of_the_formulas()
    {
        var point = Positive.Let("a = 2, k1 = 3").Let("Gm", "a*k1", @"\Gamma");
        Assert.Contains(@"At $a$ = 2, $k_{1}$ = 3, $\Gamma$ is 6 but", View.Show(point.Identity("Gm = 0")));
        Assert.Contains("a 1% rise in $k_{1}$ changes it by", View.Show(point.Decreases("Gm", "k1")));
        Assert.Contains("At a = 2, k1 = 3, Gm is 6 but", View.Show(point.Identity("Gm = 0"), View.PlainType));
    }

    [Fact]
    public void A_check_shows_a_pinned_value_without_being_unfolded()
    {
        var check = Region.Of(Catalogue.PilyuginLogistic.With("r = 2")).Identity("r^2*K = 2*r*K");
        Assert.Contains("r = 2", View.Show(check, View.PlainType).Split('\n')[0]);
    }

    [Fact]
    public void A_claim_that_holds_is_one_line_which_unfolds_to_its_domain()
    {
        var claim = Claim("views/quiet", "It is so.").Holds(Sampled, Sampled);
        var markdown = View.Show(claim);

        Assert.Matches(@"\A<details>\n\n<summary>[^\n]*Holds.*It is so.*no counterexample in 200 points.*</summary>",
            markdown);
        Assert.EndsWith("</details><!-- -->", markdown);
        Assert.DoesNotContain("Proved", markdown);
        Assert.Equal(2, View.Show(claim, View.PlainType).Split("Domain: 0.1 < a, b < 10, a > b.").Length);
    }

    [Fact]
    public void A_proved_check_says_so_and_unfolds_to_its_steps()
    {
        var check = Positive.Identity("(a + b)^2 = a^2 + 2*a*b + b^2");

        Assert.Contains("Proved", Summary(check));
        Assert.DoesNotContain("counterexample", Summary(check));
        Assert.Contains($"1. {check.Proof[0]}", View.Show(check, View.PlainType));
    }

    [Fact]
    public void An_exception_is_not_folded_away()
    {
        var check = Region.Over("x").Always("x < 1000");

        Assert.NotEmpty(check.Exceptions);
        Assert.Contains("Exception", Summary(check));
        Assert.Contains("Exception", Summary(Claim("views/bounded", "It is small.").Holds(check)));
    }

    [Fact]
    public void Claims_and_tables_carry_their_records()
    {
        var record = JsonNode.Parse(View.Show(Slip, ClaimMarkup.MimeType))!;

        Assert.Equal(
            ["views/slip", "misprint", Slip.Evidence.Word(), Slip.Detail, "false", Slip.Statement, Slip.Domain,
                "Eq. (3)"],
            new[] { "id", "verdict", "evidence", "detail", "ours", "statement", "domain", "where" }
                .Select(key => record[key]!.ToString()));
        Assert.Equal(Slip.IsProved, (bool)record["proved"]!);
        Assert.Contains(@"\frac", record["forms"]![0]!["printed"]!.ToString());
        Assert.True(JsonNode.DeepEquals(record, JsonNode.Parse(View.Show(Checklist(Slip), ClaimMarkup.MimeType))![0]));
    }

    [Fact]
    public void A_tally_counts_proofs_and_each_error_once()
    {
        var again = Claim("views/again", "Half again.").Misprint(form => Positive.Always($"a < {form}"), "a/2", "2*a")
            .Explained("Table 1", "Twice.", "None.", repeats: "views/slip");
        var proved = Claim("views/one", "True.").Holds(Positive.Identity("a + b = b + a"));
        var tally = View.Show(new ClaimTally([proved, Claim("views/two", "True.").Holds(Sampled), Slip, again]));

        Assert.Contains("Holds</b></span> | 2 | 1 |  |  |", tally);
        Assert.Contains("| 2 | 2 | 1 | <code>slip</code>, <code>again</code> (repeats <code>slip</code>) |", tally);
        Assert.Contains("This repeats the error of views/slip.", View.Show(again, View.PlainType));
    }

    private static string Summary(object value) => View.Show(value).Split("</summary>")[0];

    [GeneratedRegex(@"\\(?:underline|boxed)\{((?:[^{}]|\{[^{}]*\})*)\}")]
    private static partial Regex Marked();
}
