using System.Text.RegularExpressions;

namespace Spillover.Cli;

/// <summary>A file that was handed in.</summary>
/// <param name="Path">As it was given.</param>
/// <param name="Student">Whose it is, as far as its name tells. No two are alike.</param>
/// <param name="Feedback">Where its feedback goes, below the output folder: a name that is safe on any system.</param>
internal sealed partial record SubmissionFile(string Path, string Student, string Feedback)
{
    private const int MaxNameLength = 60;

    /// <summary>
    /// The files named, and the notebooks anywhere in the folders named, except Jupyter's checkpoints and other hidden ones.
    /// </summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="assignment">The master's name. A file that still has it is named after its folder.</param>
    public static List<SubmissionFile> Find(IEnumerable<string> paths, string assignment)
    {
        var files = paths.SelectMany(Expand).DistinctBy(System.IO.Path.GetFullPath).Select(file => new FileInfo(file)).ToList();
        string Stem(FileInfo file) => System.IO.Path.GetFileNameWithoutExtension(file.Name);
        string Short(FileInfo file) => Stem(file) == assignment ? file.Directory!.Name : Stem(file);

        var counts = files.CountBy(Short).ToDictionary();
        HashSet<string> students = [], pages = new(StringComparer.OrdinalIgnoreCase);
        return files.ConvertAll(file =>
        {
            var student = Unique(counts[Short(file)] == 1 ? Short(file) : $"{file.Directory!.Name}/{Stem(file)}", students);
            var page = Unsafe().Replace(student, "-").Trim('-');
            var shortened = page.Length == 0 ? "student" : page[..Math.Min(page.Length, MaxNameLength)];
            return new SubmissionFile(file.ToString(), student, $"feedback/{Unique(shortened, pages)}.html");
        });
    }

    private static IEnumerable<string> Expand(string path)
    {
        EnumerationOptions search =
            new() { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive, MaxRecursionDepth = 8 };
        return File.Exists(path) ? [path]
            : !Directory.Exists(path) ? throw new InputException($"There is no submission at '{path}'.")
            : Directory.GetFiles(path, "*.ipynb", search) is [_, ..] found ? found.Order(StringComparer.Ordinal)
            : throw new InputException($"There are no notebooks in '{path}'.");
    }

    private static string Unique(string name, HashSet<string> taken) =>
        Enumerable.Range(1, taken.Count + 1).Select(count => count == 1 ? name : $"{name}-{count}").First(taken.Add);

    [GeneratedRegex(@"\W+")]
    private static partial Regex Unsafe();
}
