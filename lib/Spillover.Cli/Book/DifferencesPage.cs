using System.Text;
using System.Text.RegularExpressions;

namespace Spillover.Cli;

/// <summary>docs/differences.md: where computation and the papers part, made from the claims stored in the notebooks.</summary>
internal static partial class DifferencesPage
{
    private const string Introduction = """
        # Differences from the papers

        <!-- Written by `spillover run --update` from the notebooks' claims. Edit the notebooks, not this page. -->

        This page lists the printed claims whose verdict is not `holds`, and then the results that are ours. The papers were read as
        text converted from PDF, so a misprint may be the conversion's. Each notebook shows the formulas and the evidence, and says
        which of its paper's conclusions stand. [Claims](claims.md) defines the verdicts.

        """;

    private static readonly (string Heading, Func<ClaimRecord, bool> Includes)[] Sections =
    [
        ("Fails, with a counterexample", claim => claim is { Ours: false, Verdict: "fails" }),
        ("Misprints", claim => claim is { Ours: false, Verdict: "misprint" }),
        ("Nothing to compute", claim => claim is { Ours: false, Verdict: "note" }),
        ("Ours", claim => claim.Ours),
    ];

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
        var papers = notebooks.Select(notebook => (notebook.Name, Claims: ClaimRecord.In(notebook).ConvertAll(found => found.Claim)))
            .Where(paper => paper.Claims.Count > 0).ToList();
        var page = new StringBuilder(Introduction).Append($"\n| Notebook | {string.Join(" | ", ClaimRecord.Columns)} |\n|---|");
        page.AppendJoin("", ClaimRecord.Columns.Select(_ => "--:|")).Append('\n');
        foreach (var (name, claims) in papers)
        {
            var counts = ClaimRecord.Tally(claims).Select(entry => entry.Count);
            page.Append($"| [{Escape(name)}](../notebooks/{Uri.EscapeDataString(name)}.ipynb) | {string.Join(" | ", counts)} |\n");
        }

        foreach (var (name, claims) in papers)
        {
            page.Append($"\n## {Escape(name)}\n");
            foreach (var (heading, includes) in Sections.Where(section => claims.Any(section.Includes)))
            {
                page.Append($"\n### {heading}\n\n").AppendJoin("", claims.Where(includes).Select(Item));
            }
        }

        return page.ToString();
    }

    private static string Item(ClaimRecord claim) =>
        $"- **{Escape(claim.Id)}**{(claim is { Ours: true, Verdict: not "holds" } ? $" ({claim.Verdict})" : "")}: "
        + $"{Escape(claim.Statement)}\n"
        + (claim.Ours ? "" : $"  <details><summary>Evidence</summary>{Html.Escape(claim.Detail.ReplaceLineEndings(" "))}</details>\n");

    private static string Escape(string text) => Markup().Replace(text.ReplaceLineEndings(" "), @"\$0");

    [GeneratedRegex(@"[\\`*_\[\]<|$~&]")]
    private static partial Regex Markup();
}
