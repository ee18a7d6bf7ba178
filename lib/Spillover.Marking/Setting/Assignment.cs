using System.Text.RegularExpressions;

namespace Spillover.Marking;

/// <summary>A lecturer's master notebook, once its markers and metadata are known to make sense.</summary>
internal sealed partial class Assignment
{
    /// <summary>The tag of a cell that goes in every worksheet.</summary>
    public const string WorksheetTag = "worksheet";

    private readonly Dictionary<string, string> files = [];

    /// <param name="master">The notebook, with its solutions.</param>
    /// <param name="exercises">Which are set, as in "1,3-5", or null for all.</param>
    /// <exception cref="InputException">
    /// It has nothing to answer or mark, or a cell's markers or metadata are faulty.
    /// </exception>
    public Assignment(Notebook master, string? exercises = null)
    {
        Master = master;
        var ids = new HashSet<string>();
        foreach (var cell in master.Cells)
        {
            cell.Source = FileName().Replace(cell.Source, Gather);
            StudentSources.Add(
                InputException.Locate(() => Validated(cell, ids), message => new($"{master.Locate(cell)}: {message}")));
        }

        Roles = master.Cells.ConvertAll(CellRole.Of);
        if (!Roles.Exists(role => role.IsAnswer || role.IsGraded))
        {
            throw new InputException(
                $"{master.Path} has no exercises: no cell has nbgrader's solution or grade metadata.");
        }

        var all = Question.In(master.Cells, Roles, StudentSources);
        Questions = exercises is null ? all : Question.Choose(all, Roles, exercises);
        Selection = Questions.Count == all.Count ? null : string.Join(",", Questions.Select(NameOf));
        Scripts = master.Cells.ConvertAll(cell => cell.IsCode ? new ScriptNames(cell.Source) : null);
        Dependencies = new(Scripts);
        SetUps = new(master.Cells);
        CopySources = [.. master.Cells.Zip(StudentSources, (cell, source) =>
            cell.IsCode ? SetUps.WithTolerances(source) : Links.Living(source, files, keepAnchors: true))];
        Needed = Dependencies.Closure(Enumerable.Range(0, Roles.Count).Where(place => IsWanted(place, all)));
        foreach (var question in all.Except(Questions))
        {
            LeaveOut(question);
        }
    }

    public Notebook Master { get; }

    /// <summary>The role of each cell.</summary>
    public List<CellRole> Roles { get; }

    /// <summary>The source of each cell without its secret parts.</summary>
    public List<string> StudentSources { get; } = [];

    /// <summary>Those as a copy has them: with no link to a missing file, and with each tolerance stated.</summary>
    public List<string> CopySources { get; }

    /// <summary>The exercises that are set.</summary>
    public List<Question> Questions { get; }

    /// <summary>Those exercises as --exercises would name them, or null if all are set.</summary>
    public string? Selection { get; }

    /// <summary>The places of the cells of the exercises that are not set.</summary>
    public HashSet<int> LeftOut { get; } = [];

    /// <summary>The names in each cell, or null for one that is not code.</summary>
    public List<ScriptNames?> Scripts { get; }

    public CellDependencies Dependencies { get; }

    public ExerciseSetUps SetUps { get; }

    /// <summary>The places of the cells of a worksheet: the exercises that are set, and what they rely on.</summary>
    public SortedSet<int> Needed { get; }

    /// <summary>Whether a copy can have a seed, which is set in the cell that loads the library.</summary>
    public bool CanBeSeeded => Master.Cells.Exists(cell => cell.IsCode && WorkbookFiles.ImportsSetup(cell.Source));

    /// <summary>The points that a person must award.</summary>
    public double ByHand => Roles.Where(role => role.IsByHand).Sum(role => role.Points);

    /// <summary>The places of the cells that carry points.</summary>
    public IEnumerable<int> Graded => Enumerable.Range(0, Roles.Count).Where(place => Roles[place].IsGraded);

    /// <summary>The points that checks can award.</summary>
    public double Possible => Roles.Where(role => role.IsCheck).Sum(role => role.Points);

    /// <summary>The names that the lecturer's cells rely on and that no answer is meant to set.</summary>
    public HashSet<string> ReservedNames => field ??=
        [.. CodeCells(answers: false).SelectMany(cell => cell.Mentioned)
            .Except(CodeCells(answers: true).SelectMany(cell => cell.Written))];

    /// <summary>The files that the notebook names: where each is, by its name in a copy.</summary>
    public IReadOnlyDictionary<string, string> Files => files;

    /// <summary>The texts that a cell may have without a student's having changed it.</summary>
    public string[] FormsOf(int place) =>
        [StudentSources[place], CopySources[place], Master.Cells[place].Source,
            UsingsOnly(place) ?? CopySources[place]];

    /// <summary>
    /// What a worksheet keeps of a cell that it does not need: its using lines, or null if it has none.
    /// </summary>
    public string? UsingsOnly(int place)
    {
        var isAbove = place < Needed.Max && !Needed.Contains(place) && CellRole.Of(Master.Cells[place]).Id is null;
        return isAbove && Scripts[place]?.Usings is { Length: > 0 } lines ? lines : null;
    }

    /// <summary>Whether every exercise that is set is among those of another <see cref="Selection"/>.</summary>
    public bool IsWithin(string selection) => !Questions.Select(NameOf).Except(selection.Split(',')).Any();

    public Question QuestionAt(int place) => Questions.First(question => question.Holds(place));

    /// <summary>Names a graded cell for a reader, as in "Exercise 2: a fixed quota (ex2a)".</summary>
    public string TitleAt(int place) =>
        QuestionAt(place).Title is { Length: > 0 } title ? $"{title} ({Roles[place].Id})" : Roles[place].Id!;

    // A grade_id, unlike a number, cannot be shared by two exercises.
    private string NameOf(Question question) =>
        question.Places.Select(place => Roles[place]).Last(role => role.IsAnswer || role.IsGraded).Id!;

    private bool IsWanted(int place, List<Question> all)
    {
        var isLecture = !all.Exists(question => question.Holds(place));
        return Master.Cells[place].HasTag(WorksheetTag)
            || (isLecture && Roles[place].Id is not null)
            || Questions.Exists(question => question.Holds(place));
    }

    private void LeaveOut(Question question)
    {
        foreach (var place in question.Places)
        {
            if (Roles[place].IsAnswer && Needed.Contains(place))
            {
                throw new InputException(
                    $"The exercises chosen use the answer to exercise {question.Number}. Add it to --exercises.");
            }

            Roles[place] = CellRole.NotSet;
            LeftOut.Add(place);
        }
    }

    private static string Validated(Cell cell, HashSet<string> ids)
    {
        var role = CellRole.Of(cell);
        if ((role.IsAnswer || role.IsGraded) && string.IsNullOrWhiteSpace(role.Id))
        {
            throw new InputException("It needs a grade_id.");
        }

        if (role.Id is not null && !ids.Add(role.Id))
        {
            throw new InputException($"The grade_id '{role.Id}' is used twice.");
        }

        return role.IsGraded && !(double.IsFinite(role.Points) && role.Points >= 0)
            ? throw new InputException("Its points must be a number, 0 or more.")
            : StudentSource.Of(cell);
    }

    private IEnumerable<ScriptNames> CodeCells(bool answers) =>
        Scripts.Where((_, place) => CellRole.Of(Master.Cells[place]).IsAnswer == answers).OfType<ScriptNames>();

    // A copy has nothing above its own folder, so a file from there is brought inside, and the notebook told where.
    private string Gather(Match mention)
    {
        var path = Path.GetFullPath(mention.Value, Master.Folder);
        if (Path.IsPathRooted(mention.Value) || Path.GetExtension(path) is ".ipynb" or ".md" or ".dll"
            || !File.Exists(path))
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
