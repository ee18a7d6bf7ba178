using System.Text;
using System.Text.RegularExpressions;

namespace Spillover.Book;

/// <summary>docs/differences.md: where computation and the papers part, from the claims in the notebooks.</summary>
internal static partial class DifferencesPage
{
    private const string Introduction = """
        # Differences from the papers

        <!-- Written by `spillover run --update` from the notebooks' claims. Edit the notebooks, not this page. -->

        We checked each paper's printed claims by computation, and this page lists those where we find something else.
        A *misprint* is a formula or number that is false as we read it and true once corrected. A statement that
        *fails* has a counterexample. An error that recurs is listed once, with its other places.

        We read the papers as text converted from PDF, without their images. So a misprint may be the conversion's, and
        the settings of some figures are our choice. "The paper says" is our paraphrase. Each entry links to the section
        of the notebook that has the derivation and the check.

        """;

    /// <summary>Rewrites the page, if the workbook that holds this folder of notebooks has one.</summary>
    public static void Refresh(string notebookFolder)
    {
        var path = Path.Combine(notebookFolder, "..", "docs", "differences.md");
        if (Path.GetFileName(notebookFolder) == "notebooks" && File.Exists(path))
        {
            AtomicFile.Write(path, Format(Notebook.PathsIn(notebookFolder).Select(Notebook.Load)));
        }
    }

    public static string Format(IEnumerable<Notebook> notebooks)
    {
        var papers = notebooks.Select(notebook => new Paper(notebook, ClaimRecord.In(notebook)))
            .Where(paper => paper.Claims.Exists(claim => !claim.Ours)).ToList();
        var page = new StringBuilder(Introduction)
            .Append("\n| Paper | Claims | Hold | Misprint | Fail | Nothing to compute | Distinct differences |\n")
            .Append("|---|--:|--:|--:|--:|--:|--:|\n");
        foreach (var paper in papers)
        {
            var printed = paper.Claims.FindAll(claim => !claim.Ours);
            var counts = ClaimRecord.Verdicts.Select(verdict => printed.Count(claim => claim.Verdict == verdict));
            page.Append($"| [{paper.Name}](#{paper.Name.ToLowerInvariant()}) | {printed.Count} ")
                .Append($"| {string.Join(" | ", counts)} | {Score.DistinctDifferences(printed).Count} |\n");
        }

        papers.ForEach(paper => AppendPaper(page, paper));
        return page.ToString();
    }

    private static void AppendPaper(StringBuilder page, Paper paper)
    {
        page.Append($"\n## {paper.Name}\n");
        if (paper.Notebook.Cells.Find(cell => cell.HasTag("citation")) is { } citation)
        {
            page.Append($"\n{citation.Source.Trim()}\n");
        }

        var distinct = Score.DistinctDifferences(paper.Claims);
        void AppendSection(string heading, List<ClaimRecord> claims, Func<ClaimRecord, string> entry) =>
            page.Append(claims.Count == 0 ? "" : $"\n### {heading}\n").AppendJoin("", claims.Select(entry));

        AppendSection("Statements with a counterexample", distinct.FindAll(claim => claim.Verdict == "fails"),
            claim => Entry(paper, claim));
        AppendSection("Misprints", distinct.FindAll(claim => claim.Verdict == "misprint"),
            claim => Entry(paper, claim));
        AppendSection("What we could not check",
            paper.Claims.FindAll(claim => claim is { Ours: false, Verdict: "note" }),
            claim => $"\n- {Escape(claim.Statement)} {Escape(claim.Detail)} See {paper.LinkTo(claim)}.\n");
    }

    private static string Entry(Paper paper, ClaimRecord claim)
    {
        List<string> lines = [$"**The paper says:** {Escape(claim.Statement)}"];
        lines.Add($"**We find:** {Escape(claim.Found ?? claim.Detail)}");
        foreach (var form in claim.Forms)
        {
            lines.Add($"**As printed:** ${form.Printed}$");
            lines.Add($"**Corrected:** ${form.Corrected}$");
        }

        if (claim.Consequence is not null)
        {
            lines.Add($"**Consequence:** {Escape(claim.Consequence)}");
        }

        lines.AddRange(paper.Claims.Where(other => Score.Differs(other) && other.Repeats == claim.Id)
            .Select(other => $"**Recurs in** {PlaceOf(other)} (`{other.Id}`): {Escape(other.Found ?? "")}"));
        lines.Add($"**Checked in** {paper.LinkTo(claim)}.");
        return $"\n#### {PlaceOf(claim)}\n\n{string.Concat(lines.Select(line => $"- {line}\n"))}";
    }

    private static string PlaceOf(ClaimRecord claim) => Escape(claim.Where ?? claim.Id);

    // This page is also read as text and in diffs, where the character references of Markup.Text would be unreadable.
    private static string Escape(string text) => Special().Replace(text.ReplaceLineEndings(" "), @"\$0");

    [GeneratedRegex(@"[\\`*_\[\]<|$~&]")]
    private static partial Regex Special();

    [GeneratedRegex(@"^#{1,3} +(?<title>.*\S)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    private sealed class Paper(Notebook notebook, List<(ClaimRecord Claim, Cell Cell)> shown)
    {
        public Notebook Notebook => notebook;

        public List<ClaimRecord> Claims { get; } = shown.ConvertAll(found => found.Claim);

        /// <summary>The source that its claims' ids name, as a heading.</summary>
        public string Name
        {
            get
            {
                var source = Claims.First(claim => !claim.Ours).Id.Split('/')[0];
                return char.ToUpperInvariant(source[0]) + source[1..];
            }
        }

        /// <summary>A link to the section that checks a claim, by the anchor that Jupyter gives a heading.</summary>
        public string LinkTo(ClaimRecord claim)
        {
            var place = notebook.Cells.IndexOf(shown.Find(found => found.Claim.Id == claim.Id).Cell);
            var section = notebook.Cells.Take(place).Where(cell => cell.IsMarkdown)
                .SelectMany(cell => Heading().Matches(cell.Source), (_, heading) => heading.Groups["title"].Value)
                .LastOrDefault(notebook.Name);
            var anchor = Uri.EscapeDataString(section.Replace(' ', '-'));
            var address = $"../notebooks/{Uri.EscapeDataString(notebook.Name)}.ipynb#{anchor}";
            return $"[{section}]({address}), cell {place + 1}, as `{claim.Id}`";
        }
    }
}
