using System.Text.Json.Nodes;

namespace Spillover.Display;

/// <summary>Shows one claim: its verdict and statement, then each check with its formulas and evidence.</summary>
internal sealed class ClaimView : View<ClaimResult>
{
    protected override string DataType => ClaimMarkup.MimeType;

    public override void StartNotebook() => Claims.ForgetAll();

    protected override string ToHtml(ClaimResult value) =>
        $"<div class=\"claim\" style=\"border-left:4px solid {ClaimMarkup.Colour(value.Verdict)};padding:0.1em 0.9em;margin:0.4em 0\">\n"
        + Html.Paragraph($"{ClaimMarkup.Badge(value.Verdict)}&ensp;<small>{ClaimMarkup.Tag(value)}</small><br>"
            + ClaimMarkup.Statement(value))
        + $"{ClaimMarkup.Parts(value)}</div>";

    protected override string ToData(ClaimResult value) => ClaimMarkup.Record(value).ToJsonString();
}

/// <summary>Shows many claims, a row each. The checks of those that hold are folded away.</summary>
internal sealed class ClaimTableView : View<ClaimTable>
{
    protected override string DataType => ClaimMarkup.MimeType;

    protected override string ToHtml(ClaimTable value) =>
        Html.Table(["Claim", "Verdict", "Statement and checks"], value.Claims.Select(Row));

    protected override string ToData(ClaimTable value) => new JsonArray([.. value.Claims.Select(ClaimMarkup.Record)]).ToJsonString();

    private static string[] Row(ClaimResult claim) =>
    [
        ClaimMarkup.Place(claim),
        $"{ClaimMarkup.Badge(claim.Verdict)}<br><small>{ClaimMarkup.Basis(claim)}</small>",
        $"<details{(claim.Verdict == Verdict.Holds ? "" : " open")}>"
            + $"<summary>{ClaimMarkup.Statement(claim)}</summary>{ClaimMarkup.Parts(claim)}</details>",
    ];
}

/// <summary>Shows the counts of verdicts by kind of evidence, and which claims do not hold.</summary>
internal sealed class ClaimTallyView : View<ClaimTally>
{
    protected override string ToHtml(ClaimTally value)
    {
        Evidence[] kinds = [Evidence.Exact, Evidence.Numerical, Evidence.Sampled];
        var groups = value.Claims.GroupBy(claim => (claim.IsOurs, claim.Verdict))
            .OrderBy(group => (group.Key.IsOurs, group.Key.Verdict == Verdict.Note, group.Key.Verdict));
        var rows = groups.Select(group => (string[])
        [
            group.Key.IsOurs ? "Ours" : "The&nbsp;paper's",
            ClaimMarkup.Badge(group.Key.Verdict),
            Html.Number(group.Count()),
            .. kinds.Select(kind => Html.Number(group.Count(claim => claim.Evidence == kind))),
            group.Key is (false, Verdict.Holds) ? "" : string.Join(", ", group.Select(ClaimMarkup.Place)),
        ]);
        return value.Claims.Count == 0
            ? Html.Paragraph("No claims have been checked.")
            : Html.Table(["Claims", "Verdict", "Count", "Exact", "Numerical", "Sampled", "Which"], rows);
    }
}

/// <summary>Shows a check that belongs to no claim, whatever its outcome.</summary>
internal sealed class CheckView : View<Check>
{
    protected override string ToHtml(Check value) => ClaimMarkup.Check(value.Outcome.ToString(), value);
}

/// <summary>The parts that the views of claims share. Words and symbols carry the meaning, so styles can be stripped.</summary>
internal static class ClaimMarkup
{
    public const string MimeType = "application/vnd.spillover.claim+json";

    // Longer evidence gets a line of its own.
    private const int LongestAside = 50;

    public static JsonObject Record(ClaimResult claim) => new()
    {
        ["id"] = claim.Id,
        ["verdict"] = Word(claim.Verdict),
        ["evidence"] = Word(claim.Evidence),
        ["detail"] = claim.Detail,
        ["ours"] = claim.IsOurs,
        ["statement"] = claim.Statement,
    };

    // Mid tones, which read on light and dark pages.
    public static string Colour(Verdict verdict) =>
        verdict switch { Verdict.Holds => "#00875f", Verdict.Misprint => "#b07400", Verdict.Fails => "#d1451b", _ => "#777777" };

    public static string Badge(Verdict verdict)
    {
        var symbol = verdict switch { Verdict.Holds => "✓", Verdict.Misprint => "≠", Verdict.Fails => "✗", _ => "–" };
        return $"<strong style=\"color:{Colour(verdict)}\">{symbol}&nbsp;{verdict}</strong>";
    }

    public static string Statement(ClaimResult claim) =>
        (claim.IsOurs ? "<em>Ours, not the paper's:</em> " : "") + Html.Escape(claim.Statement);

    public static string Place(ClaimResult claim) => Html.Code(claim.Id[(claim.Id.IndexOf('/') + 1)..]);

    public static string Basis(ClaimResult claim) => claim.Evidence == Evidence.None ? "" : Word(claim.Evidence);

    public static string Tag(ClaimResult claim) => Html.Code(claim.Id) + (claim.Evidence == Evidence.None ? "" : $" · {Basis(claim)}");

    public static string Parts(ClaimResult claim)
    {
        // A heading that would only repeat the verdict is left out.
        string Heading(ClaimPart part) => claim.Verdict == part.Verdict && part.Role is PartRole.Holds or PartRole.Remark ? "" : part.Heading;
        return $"<ul>{string.Concat(claim.Parts.Select(part => $"\n<li>{Check(Heading(part), part.Check)}</li>"))}</ul>";
    }

    public static string Check(string heading, Check check)
    {
        string[] pieces =
        [
            heading.Length == 0 ? "" : $"<strong>{heading}:</strong>",
            Html.Escape(check.Wording.Words),
            string.Join(",&emsp;", check.Wording.Formulas.Select(formula => Formula(formula.Latex))),
            check.Detail.Length == 0 ? ""
                : check.Passed && check.Detail.Length <= LongestAside ? $"&ensp;<small>({Html.Escape(check.Detail)})</small>"
                : $"<br><small>{Html.Escape(char.ToUpperInvariant(check.Detail[0]) + check.Detail[1..])}.</small>",
        ];
        return string.Join(" ", pieces.Where(piece => piece.Length > 0));
    }

    // Inline, so that it runs on from its words, but with fractions at full size.
    private static string Formula(string latex) =>
        Html.Math(latex.Contains(@"\frac", StringComparison.Ordinal) ? @"\displaystyle " + latex : latex);

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();
}
