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
