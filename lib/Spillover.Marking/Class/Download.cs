using System.IO.Compression;

namespace Spillover.Marking;

/// <summary>
/// Finds and reads what was handed in: files, folders and zips. A zip is read in memory, and never unpacked.
/// </summary>
/// <param name="master">The master's name, with no extension.</param>
/// <param name="hasRoster">
/// Whether files of other kinds are worth keeping, in case their names say whose they are.
/// </param>
internal sealed class Download(string master, bool hasRoster)
{
    /// <summary>
    /// What a zip may hold when unpacked: 200 notebooks of 5 MB, which is a lecture with all its figures.
    /// </summary>
    public const int MaxZipMegabytes = 1024;

    private const int MaxZipEntries = 100_000, MaxFolderDepth = 8;

    // A student's own zip is held whole in memory. This is room for a handout with its library.
    private const int MaxInnerZipBytes = 256 << 20;

    private readonly List<SubmissionFile> files = [];
    private readonly HashSet<string> seen = [];

    // What the zips inside the one being read may still add, so that nesting does not multiply the limit.
    private long roomLeft;

    /// <summary>All but hidden files, such as Jupyter's checkpoints.</summary>
    /// <exception cref="InputException">
    /// A path has no notebooks, or is a zip that is damaged, unsafe or too large.
    /// </exception>
    public List<SubmissionFile> Read(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            if (Directory.Exists(path))
            {
                ReadFolder(path);
            }
            else if (File.Exists(path))
            {
                ReadNamed(path);
            }
            else
            {
                throw new InputException($"There is no submission at '{path}'.");
            }
        }

        return files.Exists(file => !file.IsStray)
            ? files
            : throw new InputException($"There are no notebooks in '{string.Join("', '", paths)}'.");
    }

    private static bool Is(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static bool IsSkipped(string path) =>
        path.Split('/', '\\').Any(part => part is "__MACOSX" or ByHandNotebook.FileName or ['.', _, ..]);

    private static Source OnDisk(string path, string clue)
    {
        var file = new FileInfo(path);
        var target = file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo { Exists: true } end ? end : file;
        var inFolder = $"{file.Directory!.Name}/{file.Name}";
        return new(path, inFolder, clue, target.Length, target.LastWriteTime, file.OpenRead);
    }

    private void ReadNamed(string path)
    {
        if (!seen.Add(Path.GetFullPath(path)))
        {
            return;
        }

        var source = OnDisk(path, $"{new FileInfo(path).Directory!.Name}/{Path.GetFileName(path)}");
        if (Is(path, ".zip"))
        {
            roomLeft = (long)MaxZipMegabytes << 20;
            ReadZip(source with { Clue = Path.GetFileName(path) }, isInner: false);
        }
        else
        {
            files.Add(ReadNotebook(source));
        }
    }

    private void ReadFolder(string folder)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MaxFolderDepth };
        var own = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        foreach (var path in Directory.GetFiles(folder, "*", search).Order(StringComparer.Ordinal))
        {
            var below = Path.GetRelativePath(folder, path);
            if (!IsSkipped(below) && File.Exists(path) && seen.Add(Path.GetFullPath(path)))
            {
                roomLeft = (long)MaxZipMegabytes << 20;
                ReadFound(OnDisk(path, $"{own}/{below}"), mayOpenZip: true);
            }
        }
    }

    private void ReadFound(Source source, bool mayOpenZip)
    {
        if (Is(source.Path, ".ipynb"))
        {
            files.Add(ReadNotebook(source));
            return;
        }

        var stray = Described(source) with { IsStray = true, Problem = $"{source.Name} is not a notebook (.ipynb)." };
        var opens = mayOpenZip && Is(source.Path, ".zip");
        if (!opens && !hasRoster && stray.Name.Account is null)
        {
            return;
        }

        try
        {
            if (opens)
            {
                ReadZip(source, isInner: true);
            }

            files.Add(stray);
        }
        catch (InputException refusal)
        {
            // One student's zip must not stop the marking of the class.
            files.Add(stray with { IsStray = false, Problem = refusal.Message });
        }
    }

    private void ReadZip(Source zip, bool isInner)
    {
        try
        {
            using var stream = isInner ? new MemoryStream(zip.Bytes(MaxInnerZipBytes)) : zip.Open();
            using var archive = new ZipArchive(stream);
            RefuseUnsafe(zip.Path, archive);
            foreach (var entry in archive.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
            {
                var name = entry.FullName.Replace('\\', '/');
                if (!name.EndsWith('/') && !IsSkipped(name))
                {
                    var inside = $"{Path.ChangeExtension(zip.Clue, null)}/{name}";
                    var saved = entry.LastWriteTime.DateTime;
                    ReadFound(new($"{zip.Path}/{name}", inside, inside, entry.Length, saved, entry.Open), !isInner);
                }
            }
        }
        catch (InvalidDataException damage)
        {
            throw new InputException($"{zip.Path} cannot be read as a zip: {damage.Message}");
        }
    }

    // The reader stops at an entry's stated length, so a zip that understates it gains nothing.
    private void RefuseUnsafe(string zip, ZipArchive archive)
    {
        if (archive.Entries.Count > MaxZipEntries)
        {
            throw new InputException($"{zip} has more than the limit of {MaxZipEntries} files.");
        }

        var room = roomLeft;
        foreach (var entry in archive.Entries)
        {
            var parts = entry.FullName.Split('/', '\\');
            if (parts.Contains("..") || parts is ["", _, ..] || parts[0] is [_, ':', ..])
            {
                throw new InputException($"{zip}: the entry '{entry.FullName}' points outside its folder.");
            }

            if (entry.Length < 0 || entry.Length > room)
            {
                throw new InputException(
                    $"{zip}: with '{entry.FullName}', it passes the limit of {MaxZipMegabytes} MB when unpacked.");
            }

            room -= entry.Length;
        }

        roomLeft = room;
    }

    private SubmissionFile Described(Source source)
    {
        var stem = Path.GetFileNameWithoutExtension(source.Name);
        var label = stem == master ? Path.GetFileName(Path.GetDirectoryName(source.InFolder))! : stem;
        return new(source.Path, SubmissionName.Parse(source.Clue, master), label, source.Saved);
    }

    private SubmissionFile ReadNotebook(Source source)
    {
        try
        {
            using var reader = new StreamReader(new MemoryStream(source.Bytes(Notebook.MaxBytes)));
            var whole = Notebook.Parse(reader.ReadToEnd(), source.Name);

            // The whole class is held at once, and nearly all of a notebook's size is its pictures.
            whole.Cells.ForEach(cell => cell.Node.Remove("outputs"));
            var notebook = whole.Copy(source.Name);
            var seed = StudentCopy.RecordedSeed(notebook) ?? StudentCopy.SeedInCode(notebook);
            return Described(source) with { Notebook = notebook, Seed = seed is "" ? null : seed };
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException
            or InvalidOperationException or InvalidDataException)
        {
            return Described(source) with { Problem = exception.Message };
        }
    }

    /// <summary>A file on disk or in a zip.</summary>
    /// <param name="Path">For messages.</param>
    /// <param name="InFolder">A path that has at least the file's own folder.</param>
    /// <param name="Clue">The part of the path that may name a student.</param>
    /// <param name="Length">In bytes, when unpacked.</param>
    /// <param name="Saved">When it was last written.</param>
    /// <param name="Open">Starts reading it.</param>
    private sealed record Source(
        string Path, string InFolder, string Clue, long Length, DateTime Saved, Func<Stream> Open)
    {
        public string Name => System.IO.Path.GetFileName(Path);

        public byte[] Bytes(int limit)
        {
            if (Length > limit)
            {
                throw new InputException($"{Name} is larger than the limit of {limit >> 20} MB.");
            }

            using var stream = Open();
            using var bytes = new MemoryStream();
            stream.CopyTo(bytes);
            return bytes.ToArray();
        }
    }
}
