using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Spillover.Book;

/// <summary>
/// Executed notebooks as a static site. All of it is made in memory, so its errors are known before a file is touched.
/// </summary>
internal sealed partial class BookSite
{
    /// <summary>The Markdown file, beside the notebooks, with which the contents page opens.</summary>
    public const string PrefaceFile = "preface.md";

    private const int LongestName = 80;

    private readonly string folder;
    private readonly List<Cell> notebookCells;
    private readonly HashSet<string> notebookNames;
    private readonly IReadOnlyList<Notebook> notebooks;
    private readonly Dictionary<Notebook, Lazy<Chapter>> drafts;

    /// <param name="notebooks">Their outputs are read by <see cref="Begin"/>, or when first needed.</param>
    /// <param name="folder">Where the book is to go.</param>
    public BookSite(IReadOnlyList<Notebook> notebooks, string folder)
    {
        this.notebooks = notebooks;
        this.folder = Path.GetFullPath(folder);
        notebookCells = [.. notebooks.SelectMany(notebook => notebook.Cells)];
        notebookNames = [.. notebooks.Select(notebook => notebook.Name)];
        drafts = notebooks.ToDictionary(each => each, each => new Lazy<Chapter>(() => new(each, this, [])));
        var prefaces = notebooks.Select(notebook => Path.Combine(notebook.Folder, PrefaceFile));
        if (prefaces.FirstOrDefault(File.Exists) is { } preface)
        {
            Preface = new(Notebook.Of(preface, [Cell.Of("markdown", File.ReadAllText(preface))]), this, []);
        }
    }

    public Chapter? Preface { get; }

    public IReadOnlyList<Chapter> Chapters => field ??= WithDistinctFigures();

    /// <summary>What could not be typeset, each naming its notebook and cell.</summary>
    public IEnumerable<string> Errors => Chapters.Append(Preface).SelectMany(chapter => chapter?.Errors ?? []);

    public IEnumerable<ClaimRecord> Claims => Chapters.SelectMany(chapter => chapter.Claims);

    /// <summary>The address of a notebook's page, which must not take the place of one of the book's own.</summary>
    public static string PageOf(string notebook) =>
        Uri.EscapeDataString(notebook)
        + (Pages.Reserved.Contains(notebook.ToLowerInvariant()) ? "-notebook.html" : ".html");

    /// <summary>Text cut down to what is safe in a file name or an anchor, and numbered if that is taken.</summary>
    public static string UniqueName(string text, HashSet<string> taken)
    {
        var safe = Unsafe().Replace(text.Trim().Replace(' ', '-'), "");
        var stem = safe.Length == 0 ? "untitled" : safe[..Math.Min(safe.Length, LongestName)];
        return stem.UniqueAmong(taken);
    }

    public static string TextOf(string html) => WebUtility.HtmlDecode(Tag().Replace(html, ""));

    /// <summary>Starts on the page of a notebook that has finished, while others are still running.</summary>
    public void Begin(Notebook notebook) => Task.Run(() => drafts[notebook].Value);

    /// <summary>An address in a notebook's prose, as it must read from the book's folder.</summary>
    public string Resolve(string address, Notebook notebook, Cell cell)
    {
        if (address.Split(':', 2) is ["attachment", var name]
            && cell.Node["attachments"]?[Uri.UnescapeDataString(name)] is JsonObject { Count: > 0 } attached)
        {
            return $"data:{attached.First().Key};base64,{attached.First().Value.AsText()}";
        }

        if (address.Contains(':') || address.StartsWith('/'))
        {
            return address;
        }

        var parts = address.Split('#', 2);
        var file = Uri.UnescapeDataString(parts[0]);
        var anchor = parts.Length > 1 ? "#" + parts[1].ToLowerInvariant() : "";
        if (file.Length == 0)
        {
            return anchor;
        }

        var target = Path.GetFileNameWithoutExtension(file);
        if (Path.GetExtension(file) == ".ipynb" && notebookNames.Contains(target))
        {
            return PageOf(target) + anchor;
        }

        var steps = Path.GetRelativePath(folder, Path.Combine(notebook.Folder, file)).Split('/', '\\');
        return string.Join('/', steps.Select(Uri.EscapeDataString)) + anchor;
    }

    /// <summary>Writes the files, each in one step and the contents page last.</summary>
    public void Write()
    {
        foreach (var (name, bytes) in Assets.All())
        {
            AtomicFile.Write(Path.Combine(folder, "assets", name), bytes);
        }

        foreach (var (name, bytes) in Chapters.SelectMany(chapter => chapter.Files))
        {
            AtomicFile.Write(Path.Combine(folder, name), bytes);
        }

        foreach (var (index, chapter) in Chapters.Index())
        {
            var previous = Chapters.ElementAtOrDefault(index - 1);
            var next = Chapters.ElementAtOrDefault(index + 1);
            Write(Uri.UnescapeDataString(chapter.Page), Pages.Chapter(chapter, previous, next));
        }

        Write("claims.json", Json.Format(Claims));
        ProofFiles.Write(Claims, folder);
        notebookCells.ForEach(ProofFiles.RemoveFrom);
        Write("claims.html", ClaimsPage.Format(Chapters));
        Write("assets/passages.js", SearchIndex.Script(Chapters));
        Write("search.html", Pages.Search());
        Write("index.html", ContentsPage.Format(Chapters, Preface));
    }

    // A draft does not know the others' figures, so it is made again if it has taken one of their names.
    private List<Chapter> WithDistinctFigures()
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        List<Chapter> chapters = [];
        foreach (var notebook in notebooks)
        {
            var draft = drafts[notebook].Value;
            var clashes = draft.Figures.Exists(shown => taken.Contains(shown.Name));
            chapters.Add(clashes ? new(notebook, this, taken) : draft);
            taken.UnionWith(chapters[^1].Figures.Select(shown => shown.Name));
        }

        return chapters;
    }

    private void Write(string name, string text) => AtomicFile.Write(Path.Combine(folder, name), text);

    [GeneratedRegex(@"[^\p{L}\p{N}_-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
