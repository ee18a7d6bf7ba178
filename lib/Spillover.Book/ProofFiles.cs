namespace Spillover.Book;

/// <summary>The folder <c>proofs</c> of a book: what each proved claim says, for another prover to check.</summary>
internal static class ProofFiles
{
    private const string Heading = "; Spillover: the denial of each check of ";

    /// <summary>Writes a file for each proved claim, and removes those that an earlier run wrote for others.</summary>
    public static void Write(IEnumerable<ClaimRecord> claims, string book)
    {
        var folder = Path.Combine(book, "proofs");
        var files = new Dictionary<string, string>();
        foreach (var claim in claims.Where(claim => claim.Smt is not null))
        {
            // An id such as "../x" must not lead out of the folder.
            var path = Path.GetFullPath(Path.Combine(folder, claim.Id + ".smt2"));
            if (path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                files[path] = $"{Heading}{claim.Id}. Every answer should be unsat.\n\n{claim.Smt}";
            }
        }

        var old = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.smt2", SearchOption.AllDirectories) : [];
        foreach (var path in old.Where(path => !files.ContainsKey(path) && IsOurs(path)))
        {
            File.Delete(path);
        }

        foreach (var (path, text) in files)
        {
            AtomicFile.Write(path, text);
        }
    }

    /// <summary>Takes the same text out of a cell's outputs, where it would double the size of a notebook.</summary>
    public static void RemoveFrom(Cell cell)
    {
        foreach (var record in ClaimRecord.NodesIn(cell))
        {
            record.Remove("smt");
        }
    }

    private static bool IsOurs(string path) =>
        File.ReadLines(path).FirstOrDefault()?.StartsWith(Heading, StringComparison.Ordinal) == true;
}
