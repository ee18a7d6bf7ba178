namespace Spillover.Cli;

/// <summary>The HTML of the book's three kinds of page.</summary>
internal static class Pages
{
    private const string Legend = """
        <dl class="legend">
        <div><dt><span class="badge holds">holds</span></dt>
        <dd>The printed statement passes its check.</dd></div>
        <div><dt><span class="badge misprint">misprint</span></dt>
        <dd>The printed form fails at a shown point, and a corrected one passes.</dd></div>
        <div><dt><span class="badge fails">fails</span></dt>
        <dd>A counterexample is shown and verified.</dd></div>
        <div><dt><span class="badge note">note</span></dt>
        <dd>There is nothing to compute, and the reason is given.</dd></div>
        <div><dt><span class="badge ours">ours</span></dt>
        <dd>A result that is not the paper's, checked in the same way.</dd></div>
        </dl>
        """;

    public static string Chapter(Chapter chapter, Chapter? previous, Chapter? next)
    {
        static string Turn(string direction, Chapter? other) =>
            other is null ? "" : $"<a class=\"{direction}\" href=\"{other.Page}\"><small>{direction}</small>{other.Title}</a>";

        var file = Uri.EscapeDataString(chapter.Name);
        var scripts = chapter.Figures.Any()
            ? $"<script defer src=\"assets/plotly.min.js\"></script>\n<script defer src=\"assets/plots/{file}.js\"></script>\n"
            : "";
        var links = $"<a href=\"{file}.ipynb\" download>Notebook</a><label><input type=\"checkbox\" id=\"show-code\" checked> Code</label>";
        var body = $"{chapter.Body}\n<nav class=\"turn\">{Turn("previous", previous)}{Turn("next", next)}</nav>";
        return Frame(Book.TextOf(chapter.Title), "chapter", body, chapter.Outline, links, scripts);
    }

    public static string Contents(IReadOnlyList<Chapter> chapters)
    {
        var claims = chapters.SelectMany(chapter => chapter.Claims).ToList();
        var tally = claims.Count == 0 ? "" : $"""
            <section class="verdicts">
            <h2>The verdicts</h2>
            {Tally(claims)}
            {Legend}
            <p>The papers were read as text converted from PDF, so a misprint may be the conversion's.
            <a href="claims.html">Read all {claims.Count} claims</a>, each linked to the cell that checks it.</p>
            </section>
            """;
        var cards = chapters.Select(chapter => $"""
            <section class="card">
            <div>
            <small>{Html.Escape(chapter.Name)}</small>
            <h2><a href="{chapter.Page}">{chapter.Title}</a></h2>
            {chapter.Summary}
            </div>
            <aside>{(chapter.Cover.Length == 0 ? "" : $"<a href=\"{chapter.Page}\">{chapter.Cover}</a>")}{Tally(chapter.Claims)}</aside>
            </section>
            """);
        return Frame("Contents", "contents", $"""
            <h1>Spillover</h1>
            <p class="lead">A workbook on two-patch population models and marine reserves. The equations are written once,
            everything else is derived from them, and each printed claim is checked by computation.</p>
            {tally}
            {string.Join('\n', cards)}
            """);
    }

    public static string Claims(IReadOnlyList<Chapter> chapters)
    {
        var checking = chapters.Where(chapter => chapter.Claims.Any()).ToList();
        var filters = ClaimRecord.Verdicts
            .Select(verdict => $"<label><input type=\"checkbox\" id=\"show-{verdict}\" checked> {verdict}</label>");
        var sections = checking.Select((chapter, index) => $"""
            <h2 id="part-{index + 1}"><small>{Html.Escape(chapter.Name)}</small><a href="{chapter.Page}">{chapter.Title}</a></h2>
            {Tally(chapter.Claims)}
            <ul class="claim-list">
            {string.Join('\n', chapter.LinkedClaims.Select(found => ClaimRow(found.Claim, found.Link)))}
            </ul>
            """);
        var outline = checking.Select((chapter, index) => $"<a class=\"level2\" href=\"#part-{index + 1}\">{Html.Escape(chapter.Name)}</a>\n");
        return Frame("Claims", "all-claims", $"""
            <h1>Claims</h1>
            <p>Each verdict was computed when this book was built, and links to the cell that computed it. Evidence is <em>exact</em>
            (rational arithmetic), <em>numerical</em> (to a stated tolerance) or <em>sampled</em> (at a stated number of points, which
            is not a proof). The same list is in <a href="claims.json">claims.json</a>.</p>
            {Legend}
            <p class="filters">Show {string.Concat(filters)}</p>
            {string.Join('\n', sections)}
            """, string.Concat(outline));
    }

    private static string ClaimRow(ClaimRecord claim, string link)
    {
        var verdict = Html.Escape(claim.Verdict);
        var basis = claim.Evidence == "none" ? "reason" : $"{Html.Escape(claim.Evidence)} evidence";
        return $"""
            <li class="is-{verdict}">
            <div><span class="badge {verdict}">{verdict}</span> <a href="{link}">{Html.Escape(claim.Id)}</a>
            {(claim.Ours ? "<small>ours</small>" : "")}</div>
            <div>{Html.Escape(claim.Statement)}<details><summary>{basis}</summary>{Html.Escape(claim.Detail)}</details></div>
            </li>
            """;
    }

    private static string Tally(IEnumerable<ClaimRecord> claims)
    {
        var counts = ClaimRecord.Tally(claims).Where(entry => entry.Count > 0).ToList();
        var bar = string.Concat(counts.Select(entry => $"<span class=\"{entry.Column}\" style=\"flex:{entry.Count}\"></span>"));
        var words = string.Concat(counts.Select(entry => $"<span class=\"{entry.Column}\"><b>{entry.Count}</b> {entry.Column}</span> "));
        return counts.Count == 0 ? "" : $"<div class=\"score\"><div class=\"bar\">{bar}</div><p>{words}</p></div>";
    }

    private static string Frame(string title, string kind, string body, string outline = "", string links = "", string scripts = "") => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Html.Escape(title)} · Spillover</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="assets/fonts.css">
        <link rel="stylesheet" href="assets/book.css">
        {scripts}<script defer src="assets/book.js"></script>
        </head>
        <body class="{kind}">
        <header><a class="home" href="index.html">Spillover</a><a href="claims.html">Claims</a>{links}</header>
        {(outline.Length == 0 ? "" : $"<details class=\"outline\" open><summary>On this page</summary><nav>\n{outline}</nav></details>")}
        <main>
        {body}
        </main>
        <footer>Set in Inter and the KaTeX fonts (SIL Open Font License 1.1), with charts by plotly.js (MIT licence).
        <a href="assets/{Notices.FileName}">Notices</a></footer>
        </body>
        </html>

        """;
}
