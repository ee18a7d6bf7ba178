using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Spillover.Book;

/// <summary>An executed notebook as a page of the book, with what the contents page says of it.</summary>
internal sealed partial class Chapter
{
    private readonly Notebook notebook;
    private readonly BookSite book;
    private readonly HashSet<string> anchors = [], figureNames;
    private readonly StringBuilder outline = new();
    private string section = "";

    public Chapter(Notebook notebook, BookSite book, IEnumerable<string> otherFigures)
    {
        figureNames = new(otherFigures, StringComparer.OrdinalIgnoreCase);
        this.notebook = notebook;
        this.book = book;
        Page = BookSite.PageOf(notebook.Name);
        LinkedClaims =
            [.. ClaimRecord.In(notebook).Select(found => (found.Claim, Link: $"{Page}#{AnchorOf(found.Cell)}"))];
        var body = new StringBuilder();
        var folded = false;
        var shown = notebook.Cells.Where(cell => cell.IsCode || cell.IsMarkdown);
        foreach (var cell in shown.Where(cell => !string.IsNullOrWhiteSpace(cell.Source)))
        {
            var solution = IsSolution(cell);
            if (solution != folded)
            {
                body.Append(solution ? "<details class=\"solution\"><summary>Solution</summary>\n" : "</details>\n");
            }

            body.Append(cell.IsCode ? CodeCell(cell) : MarkdownCell(cell)).Append('\n');
            folded = solution;
        }

        Passages.AddRange(LinkedClaims.Select(linked => PassageOf(linked.Claim, linked.Link)));
        Body = body.Append(folded ? "</details>" : "").ToString();

        // A script rather than JSON, which a page opened from a file may not fetch.
        var charts = Figures.ToDictionary(each => each.Name, each => each.Figure.Plotly);
        var plots = JsonSerializer.SerializeToUtf8Bytes(charts);
        Files[$"assets/plots/{Name}.js"] = [.. "const plots = "u8, .. plots, .. ";\n"u8];
    }

    /// <summary>The page's address, relative to the book.</summary>
    public string Page { get; }

    public string Name => notebook.Name;

    /// <summary>The HTML of the first top-level heading, or the file's name.</summary>
    public string Title { get => field ?? Html.Escape(Name); private set; }

    public string Body { get; }

    /// <summary>What could not be typeset, each naming its cell.</summary>
    public List<string> Errors { get; } = [];

    /// <summary>A link to each section.</summary>
    public string Outline => outline.ToString();

    /// <summary>The HTML of the cell tagged "findings", or else of the first paragraph.</summary>
    public string Summary { get; private set; } = "";

    public IReadOnlyList<(ClaimRecord Claim, string Link)> LinkedClaims { get; }

    public IEnumerable<ClaimRecord> Claims => LinkedClaims.Select(linked => linked.Claim);

    /// <summary>What a search can find here. Solutions are left out, so that a search gives no answer away.</summary>
    public List<Passage> Passages { get; } = [];

    public List<(string Name, FigureRecord Figure, Cell Cell)> Figures { get; } = [];

    /// <summary>The images, data and charts that the page needs, by their paths in the book.</summary>
    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>The image of the figure tagged "cover", or else of the first.</summary>
    public string Cover => Figures.OrderByDescending(shown => shown.Cell.HasTag("cover"))
        .Select(shown => Image(shown.Name, shown.Figure)).FirstOrDefault("");

    /// <summary>Whether the cell gives an answer away, or checks one, and so belongs in the fold.</summary>
    private static bool IsSolution(Cell cell) =>
        Markers.AreIn(cell.Source) || (CellRole.Of(cell).IsGraded && !cell.IsFromStudentCopy);

    /// <summary>A reader sees the working of a solution, without the grader's lines.</summary>
    private static string ShownSource(Cell cell)
    {
        var kept = Markers.Split(cell.Source).Where(part => !part.IsHiddenTest).Select(part => part.Text);
        return Markers.Unmarked(Markers.WithoutTrials(string.Concat(kept))).Trim('\n', '\r');
    }

    private string AnchorOf(Cell cell) => $"cell-{notebook.Cells.IndexOf(cell) + 1}";

    private Action<string> ErrorIn(Cell cell) => message => Errors.Add($"{notebook.Locate(cell)}: {message}");

    private static Passage PassageOf(ClaimRecord claim, string link)
    {
        string?[] texts = [claim.Where, claim.Statement, claim.Found, claim.Consequence];
        return new("claim", $"{claim.Id} ({claim.Verdict})", string.Join(' ', texts.OfType<string>()), link);
    }

    private string MarkdownCell(Cell cell)
    {
        var html = Address().Replace(Prose.ToHtml(ShownSource(cell), ErrorIn(cell)),
            address => Html.Escape(book.Resolve(WebUtility.HtmlDecode(address.Value), notebook, cell)));
        if (cell.HasTag("findings"))
        {
            Summary = Heading().Replace(html, "").Replace("href=\"#", $"href=\"{Page}#");
        }
        else if (Summary.Length == 0)
        {
            Summary = Paragraph().Match(html).Value.Replace("href=\"#", $"href=\"{Page}#");
        }

        AddPassages(html, cell);
        var kind = cell.HasTag("findings") ? "prose findings" : "prose";
        return $"<div class=\"{kind}\" id=\"{AnchorOf(cell)}\">\n{Heading().Replace(html, Anchored)}</div>";
    }

    private void AddPassages(string html, Cell cell)
    {
        // A cell may hold several sections, and its text before any heading belongs to the last one.
        var start = 0;
        void AddUpTo(int end)
        {
            var text = SearchIndex.TextOf(html[start..end]);
            if (text.Length > 0 && !IsSolution(cell))
            {
                Passages.Add(new("text", section, text, $"{Page}#{AnchorOf(cell)}"));
            }
        }

        foreach (Match heading in Heading().Matches(html))
        {
            AddUpTo(heading.Index);
            section = SearchIndex.TextOf(heading.Groups["html"].Value);
            start = heading.Index + heading.Length;
        }

        AddUpTo(html.Length);
    }

    private string Anchored(Match heading)
    {
        var level = heading.Groups["level"].Value;
        var html = heading.Groups["html"].Value;
        var anchor = BookSite.UniqueName(BookSite.TextOf(html).ToLowerInvariant(), anchors);
        if (level == "1" && anchors.Count == 1)
        {
            Title = html;
        }
        else if (level is "2" or "3")
        {
            outline.Append($"<a class=\"level{level}\" href=\"#{anchor}\">{Link().Replace(html, "")}</a>\n");
        }

        return $"<h{level} id=\"{anchor}\">{html}</h{level}>";
    }

    private string CodeCell(Cell cell)
    {
        var source = ShownSource(cell);
        var input = source.Length == 0 ? "" : CodeHighlighter.Block(source);
        if (cell.HasTag("hide-input"))
        {
            input = $"<details class=\"input\"><summary>Code</summary>{input}</details>";
        }

        var outputs = cell.Outputs.Select(output => FigureRecord.From(output) is { } figure
            ? FigureHtml(figure, cell)
            : $"\n<div class=\"output\">{OutputHtml(output, cell)}</div>");
        return $"<div class=\"cell\" id=\"{AnchorOf(cell)}\">{input}{string.Concat(outputs)}</div>";
    }

    /// <summary>The richest form that an output has.</summary>
    private string OutputHtml(Output output, Cell cell)
    {
        if (output[View.HtmlType] is { } html)
        {
            return Typesetter.InHtml(html, ErrorIn(cell));
        }

        if ((output[View.MarkdownType] ?? output["text/latex"]) is { } markdown)
        {
            return Prose.ToHtml(markdown, ErrorIn(cell));
        }

        if (output["image/svg+xml"] is { } drawing)
        {
            return drawing;
        }

        return output[FigureOutput.PngType] is { } image
            ? $"<img alt=\"\" src=\"data:image/png;base64,{Html.Escape(image)}\">"
            : $"<pre class=\"{(output.IsError ? "error" : "text")}\">{Html.Escape(output.Text ?? "")}</pre>";
    }

    private string FigureHtml(FigureRecord figure, Cell cell)
    {
        var wanted = figure.Name.Length > 0 ? figure.Name : $"{Name}-{Figures.Count + 1}";
        var name = BookSite.UniqueName(wanted, figureNames);
        Figures.Add((name, figure, cell));
        Files[$"figures/{name}.png"] = figure.Png;
        Files[$"figures/{name}.csv"] = figure.Csv;
        var words = $"{SearchIndex.TextOf(figure.CaptionHtml)} {figure.Alt}".Trim();
        Passages.Add(new("figure", name, words, $"{Page}#figure-{name}"));
        var downloads = $"<a href=\"figures/{name}.png\">PNG</a> <a href=\"figures/{name}.csv\">CSV</a>";
        return $"""

            <figure id="figure-{name}"><div class="scroll" data-plot="{name}">{Image(name, figure)}</div>
            <figcaption>{figure.CaptionHtml}
            <span class="downloads">{downloads}</span></figcaption></figure>
            """;
    }

    private static string Image(string name, FigureRecord figure) =>
        $"<img src=\"figures/{name}.png\" alt=\"{Html.Escape(figure.Alt)}\" "
        + $"width=\"{figure.Size.Width}\" height=\"{figure.Size.Height}\">";

    [GeneratedRegex("""(?<=<(?:a href|img src)=")[^"]*""")]
    private static partial Regex Address();

    [GeneratedRegex(@"<h(?<level>\d)>(?<html>.*?)</h\d>", RegexOptions.Singleline)]
    private static partial Regex Heading();

    [GeneratedRegex("<p>.*?</p>", RegexOptions.Singleline)]
    private static partial Regex Paragraph();

    [GeneratedRegex("<a [^>]*>|</a>")]
    private static partial Regex Link();
}
