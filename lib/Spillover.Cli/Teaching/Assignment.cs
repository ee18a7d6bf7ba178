using System.Text.RegularExpressions;

namespace Spillover.Cli;

/// <summary>A lecturer's master notebook, once its markers and metadata are known to make sense.</summary>
internal sealed partial class Assignment
{
    private readonly Dictionary<string, string> files = [];

    /// <exception cref="InputException">It has nothing to answer or mark, or a cell's markers or metadata are faulty.</exception>
    public Assignment(Notebook master)
    {
        Master = master;
        var ids = new HashSet<string>();
        foreach (var cell in master.Cells)
        {
            cell.Source = FileName().Replace(cell.Source, Gather);
            StudentSources.Add(InputException.Locate(() => Validated(cell, ids), message => new($"{master.Locate(cell)}: {message}")));
        }

        Roles = master.Cells.ConvertAll(CellRole.Of);
        if (!Roles.Exists(role => role.IsAnswer || role.IsGraded))
        {
            throw new InputException($"{master.Path} has no exercises: no cell has nbgrader's solution or grade metadata.");
        }
    }

    public Notebook Master { get; }

    /// <summary>The role of each cell.</summary>
    public List<CellRole> Roles { get; }

    /// <summary>The source of each cell as students get it.</summary>
    public List<string> StudentSources { get; } = [];

    /// <summary>The places of the cells that carry points.</summary>
    public IEnumerable<int> Graded => Enumerable.Range(0, Roles.Count).Where(place => Roles[place].IsGraded);

    /// <summary>The points that checks can award.</summary>
    public double Possible => Roles.Where(role => role.IsCheck).Sum(role => role.Points);

    /// <summary>The names that the lecturer's cells rely on and that no answer is meant to set.</summary>
    public HashSet<string> ReservedNames => field ??=
        [.. CodeCells(answers: false).SelectMany(cell => cell.Mentioned).Except(CodeCells(answers: true).SelectMany(cell => cell.Written))];

    /// <summary>Copies the files that the notebook names. Students do not get those named only in its secret parts.</summary>
    public void CopyFilesTo(string folder, bool forStudents)
    {
        foreach (var (name, path) in files.Where(file => !forStudents || StudentSources.Exists(source => source.Contains(file.Key))))
        {
            AtomicFile.Write(Path.Combine(folder, name), File.ReadAllBytes(path));
        }
    }

    private static string Validated(Cell cell, HashSet<string> ids)
    {
        var role = CellRole.Of(cell);
        return (role.IsAnswer || role.IsGraded) && string.IsNullOrWhiteSpace(role.Id) ? throw new InputException("It needs a grade_id.")
            : role.Id is not null && !ids.Add(role.Id) ? throw new InputException($"The grade_id '{role.Id}' is used twice.")
            : role.IsGraded && !(double.IsFinite(role.Points) && role.Points >= 0)
                ? throw new InputException("Its points must be a number, 0 or more.")
            : Markers.ForStudent(cell);
    }

    private IEnumerable<ScriptNames> CodeCells(bool answers) =>
        Master.Cells.Where((cell, place) => cell.IsCode && Roles[place].IsAnswer == answers).Select(cell => new ScriptNames(cell.Source));

    // A copy has nothing above its own folder, so a file from there is brought inside, and the notebook told where.
    private string Gather(Match mention)
    {
        var path = Path.GetFullPath(mention.Value, Master.Folder);
        if (Path.IsPathRooted(mention.Value) || Path.GetExtension(path) is ".ipynb" or ".md" or ".dll" || !File.Exists(path))
        {
            return mention.Value;
        }

        var name = Path.GetRelativePath(Master.Folder, path).Replace('\\', '/');
        var inside = name.Replace("../", "up/");
        files[inside] = path;
        return inside == name ? mention.Value : inside;
    }

    // What could be a relative path: in a string, in a Markdown link, or after #!import.
    [GeneratedRegex("""(?<=")[\w./ -]{1,200}\.\w+(?=")|(?<=\]\(|#!import )[\w./-]{1,200}\.\w+""")]
    private static partial Regex FileName();
}
