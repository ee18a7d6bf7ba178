using Spillover.Display;

namespace Spillover.Cli.Tests;

public class BookTests
{
    [Fact]
    public void Solution_cells_fold_together_without_the_graders_lines()
    {
        var body = Only("md Question", "md <!-- BEGIN MARK SCHEME -->\nWorking\n<!-- END MARK SCHEME -->",
            "// BEGIN SOLUTION\nanswer;\n// ALSO RIGHT: trial;\n// WRONG: trial;\n// END SOLUTION",
            "visible;\n// BEGIN HIDDEN TESTS\nsecret;\n// END HIDDEN TESTS", "md After").Body;
        Assert.Matches("(?s)Question.*<details class=\"solution\">.*Working.*answer.*visible.*</details>.*After", body);
        Assert.Equal(2, body.Split("<details").Length);
        Assert.DoesNotMatch("BEGIN|END|trial|secret", body);
    }

    [Theory]
    [InlineData("visible;\n// begin hidden tests\nsecret;\n// end hidden tests")]
    [InlineData("visible;\n// BEGIN  HIDDEN TEST\nsecret;\n// END  HIDDEN TEST")]
    [InlineData("visible;\n// BEGIN HIDDEN TESTS\nsecret;")]
    public void Tests_that_are_kept_from_students_are_kept_from_the_page(string code)
    {
        var body = Only(code).Body;
        Assert.Contains("visible", body);
        Assert.DoesNotMatch("(?i)hidden|secret", body);
    }

    [Fact]
    public void Headings_give_the_title_and_an_outline_of_distinct_anchors()
    {
        var chapter = Only("md # Fish & ships\n\nFirst words.", "md ## The model\n### The model");
        Assert.Equal("Fish &amp; ships", chapter.Title);
        Assert.Equal("<p>First words.</p>", chapter.Summary);
        Assert.Matches("(?s)href=\"#the-model\".*href=\"#the-model-2\"", chapter.Outline);
    }

    [Fact]
    public void Findings_reach_the_contents_page_with_links_that_work_there()
    {
        var chapter = Only("md # Title\n\nIntroduction", "md:findings ## Main findings\n- It [spills over](#Proof).");
        var contents = ContentsPage.Format([chapter]);
        Assert.Contains("<a href=\"a%20b.html#proof\">spills over</a>", contents);
        Assert.DoesNotContain("Introduction", contents);
    }

    [Fact]
    public void Contents_page_opens_with_the_preface_and_ends_with_the_score()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf(BookSite.PrefaceFile), "# Fish\n\nStart [here](one.ipynb).");
        var notebook = Tool.NotebookOf(folder.PathOf("one.ipynb"), "md # First lecture", "claims");
        Tool.Show(notebook.Cells[1], new ClaimRecord("p/1", "holds", "exact", "", Ours: false, ""));
        new BookSite([notebook], folder.PathOf("out")).Write();
        Assert.Matches("(?s)Fish</h1>.*href=\"one.html\">here.*First lecture.*The verdicts",
            File.ReadAllText(folder.PathOf("out", "index.html")));
    }

    [Fact]
    public void Score_counts_proofs_of_printed_claims_and_each_error_once()
    {
        ClaimRecord[] claims =
        [
            new("p/1", "holds", "exact", "", Ours: false, "") { Proved = true },
            new("p/2", "holds", "exact", "", Ours: true, "") { Proved = true },
            new("p/3", "misprint", "sampled", "", Ours: false, ""),
            new("p/4", "misprint", "sampled", "", Ours: false, "") { Repeats = "p/3" },
            new("p/5", "fails", "exact", "", Ours: false, "") { Repeats = "p/missing" },
        ];
        Assert.Matches("corrected: 3, of which 1 proved.*failures: 3, or 2 when", Score.InWords(claims));
    }

    [Fact]
    public void Links_are_rewritten_to_work_from_the_books_folder()
    {
        var body = Only("md [self](a%20b.ipynb#Top) [guide](../docs/guide.md) [web](https://example.org/A)").Body;
        Assert.Matches("a%20b.html#top.*\"../../docs/guide.md\".*\"https://example.org/A\"", body);
    }

    [Fact]
    public void Tally_counts_our_own_results_apart_and_claims_stay_text()
    {
        var notebook = Tool.NotebookOf("index.ipynb", "md # Title", "claims");
        Tool.Show(notebook.Cells[1],
            new("p/1", "holds", "exact", "", Ours: false, "<img src=x>"),
            new("p/2", "holds", "exact", "<script>", Ours: false, ""),
            new("p/3", "fails", "exact", "", Ours: false, ""),
            new("p/4", "holds", "exact", "", Ours: true, ""));
        var chapters = new BookSite([notebook], "out").Chapters;
        Assert.Contains("2 holds 1 fails 1 ours", BookSite.TextOf(ContentsPage.Format(chapters)));
        Assert.Contains("href=\"index-notebook.html#cell-2\">p/3", ClaimsPage.Format(chapters));
        Assert.DoesNotMatch("<img|<script>", ClaimsPage.Format(chapters));
    }

    [Fact]
    public void Fonts_and_plotly_go_with_their_copyright_notices_and_licences()
    {
        var assets = Assets.All();
        var notices = System.Text.Encoding.UTF8.GetString(assets["NOTICES.txt"]);
        Assert.Contains("href=\"assets/NOTICES.txt\"", ContentsPage.Format([]));
        Assert.All(
            ["The Inter Project Authors", "Khan Academy", "SIL OPEN FONT LICENSE", "Permission is hereby granted"],
            words => Assert.Contains(words, notices));

        // The years move with the version of plotly.js.
        var banner = Display.PlotlyScript.Source[..200].Split('\n').Single(line => line.Contains("Copyright"));
        Assert.Contains(banner.TrimStart('*').Trim(), notices);
        Assert.NotEmpty(assets["plotly.min.js.LICENSE.txt"]);
    }

    [Theory]
    [InlineData("../../up", "up")]
    [InlineData("***", "untitled")]
    [InlineData("Fig 1", "Fig-1-2")]
    public void Names_are_safe_and_distinct(string wanted, string expected) =>
        Assert.Equal(expected, BookSite.UniqueName(wanted, ["Fig-1"]));

    [Fact]
    public void A_figure_gives_up_its_name_to_one_in_an_earlier_chapter_whichever_ends_first()
    {
        var figure = new FigureOutput(Plot.Axes("x", "y").Line([0, 1], [0, 1]).Captioned("line", "A line."));
        Notebook[] notebooks = [Tool.NotebookOf("one.ipynb", "figure"), Tool.NotebookOf("two.ipynb", "figure")];
        var book = new BookSite(notebooks, "out");
        foreach (var notebook in Enumerable.Reverse(notebooks))
        {
            var shown = Output.Display((FigureOutput.PngType, figure.Png), (FigureOutput.DataType, figure.ToJson()));
            notebook.Cells[0].SetOutputs([shown], 1);
            book.Begin(notebook);
        }

        Assert.Equal(["line", "line-2"], book.Chapters.Select(chapter => chapter.Figures.Single().Name));
    }

    private static Chapter Only(params string[] cells) =>
        new BookSite([Tool.NotebookOf("notebooks/a b.ipynb", cells)], "out/book").Chapters[0];
}
