using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>
/// A Jupyter notebook, format 4. It is edited as JSON, so cell ids and metadata that we know nothing of survive.
/// </summary>
internal sealed class Notebook
{
    public const int MaxBytes = 64 << 20;

    // Jupyter's own layout, so that saving there and here gives the same lines.
    private static readonly JsonSerializerOptions Layout = new(Json.Options) { IndentSize = 1 };

    private readonly JsonObject root;

    private Notebook(string path, JsonObject root, List<Cell> cells)
    {
        Path = path;
        this.root = root;
        Cells = cells;
    }

    /// <summary>Where the notebook was read from, as it was given.</summary>
    public string Path { get; }

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    /// <summary>The cells in order. Changes to the list are written by <see cref="ToJson"/>.</summary>
    public List<Cell> Cells { get; }

    public JsonObject Metadata => root.ObjectAt("metadata");

    /// <summary>A new notebook, in the last format whose cells need no ids.</summary>
    public static Notebook Of(string path, List<Cell> cells) =>
        new(path, new() { ["metadata"] = new JsonObject(), ["nbformat"] = 4, ["nbformat_minor"] = 4 }, cells);

    /// <summary>The notebooks in a folder, in order of name.</summary>
    public static string[] PathsIn(string folder) =>
        [.. Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal)];

    /// <exception cref="InputException">The file is missing, too large or not a notebook.</exception>
    public static Notebook Load(string path) => new FileInfo(path) switch
    {
        { Exists: false } => throw new InputException($"There is no notebook at '{path}'."),
        { Length: > MaxBytes } => throw new InputException($"{path}: a notebook may have at most {MaxBytes >> 20} MB."),
        _ => Parse(File.ReadAllText(path), path),
    };

    public static Notebook Parse(string text, string path)
    {
        try
        {
            var parsed = JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
            if (parsed is not JsonObject root || root["cells"] is not JsonArray cells)
            {
                throw new InputException($"{path} is not a Jupyter notebook of format 4: it has no list of cells.");
            }

            Cell CellAt(JsonNode? cell, int index) => Cell.From(cell) ?? throw new InputException(
                $"{path}, cell {index + 1}: a cell needs a cell_type, and text as its source.");
            return new(path, root, [.. cells.Select(CellAt)]);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new InputException($"{path} is not valid JSON: {exception.Message}");
        }
    }

    /// <summary>Names a cell for a message: the file, the cell's place counted from 1, and how it starts.</summary>
    public string Locate(Cell cell)
    {
        const int MostShown = 50;
        var start = cell.Source.TrimStart().Split('\n')[0].TrimEnd();
        return $"{Path}, cell {Cells.IndexOf(cell) + 1} ({start.Shortened(MostShown)})";
    }

    public string ToJson()
    {
        root["cells"] = new JsonArray([.. Cells.Select(cell => cell.Node.DeepClone())]);
        return Sorted(root)!.ToJsonString(Layout) + "\n";
    }

    public Notebook Copy(string path) => Parse(ToJson(), path);

    public void Save(string path) => AtomicFile.Write(path, ToJson());

    private static JsonNode? Sorted(JsonNode? node) => node switch
    {
        JsonObject members => new JsonObject(members.OrderBy(member => member.Key, StringComparer.Ordinal)
            .Select(member => KeyValuePair.Create(member.Key, Sorted(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Sorted)]),
        _ => node?.DeepClone(),
    };
}
