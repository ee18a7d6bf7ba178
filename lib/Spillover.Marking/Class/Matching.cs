namespace Spillover.Marking;

/// <summary>
/// A row of the marks: whose it is, which file is marked and with which seed, and how that was decided.
/// </summary>
/// <param name="Student">One from the class list, or one named after a file.</param>
/// <param name="File">Null if they handed nothing in.</param>
/// <param name="Seed">The seed that they were given, or null to trust the file.</param>
internal sealed record Entry(Student Student, SubmissionFile? File, string? Seed)
{
    /// <summary>Reasons for the lecturer to look before the mark is used.</summary>
    public List<string> Doubts { get; init; } = [];

    /// <summary>
    /// What else the lecturer should know. Like the doubts, it may name others, and stays out of feedback.
    /// </summary>
    public List<string> Remarks { get; init; } = [];
}

/// <summary>
/// Decides whose each file is, from its path and from the copy that it started as. Where the two disagree, or leave
/// it open, the entry says so.
/// </summary>
internal sealed class Matching
{
    private readonly List<Student> students;
    private readonly bool isListed;
    private readonly StudentIndex index;
    private readonly ClassSeeds? seeds;
    private readonly Dictionary<string, string> dealt;
    private readonly Assignment assignment;
    private bool wereIssued;

    private Matching(Assignment assignment, List<Student> students, bool isListed, ClassSeeds? seeds)
    {
        this.assignment = assignment;
        this.students = students;
        this.isListed = isListed;
        this.seeds = seeds;
        index = new(students);
        var ranges = isListed ? assignment.SetUps.Ranges : [];
        dealt = seeds?.Deal(students.Select(student => student.Id), ranges, new Dictionary<string, string>()) ?? [];
    }

    /// <summary>
    /// An entry for each student on the list, in its order, and then one for each file that is nobody's.
    /// </summary>
    /// <param name="assignment">What was set.</param>
    /// <param name="files">What was handed in.</param>
    /// <param name="roster">The class list, or null to name students after their files.</param>
    /// <param name="seed">As --seed gives it, or null to trust the files.</param>
    public static List<Entry> Entries(Assignment assignment, List<SubmissionFile> files, Roster? roster, string? seed)
    {
        if (roster is not null)
        {
            return new Matching(assignment, roster.Students, true, seed is null ? null : ClassSeeds.ForClass(seed))
                .Match(files);
        }

        if (seed?.Contains(ClassSeeds.Placeholder) != true)
        {
            var labels = Labels(WithoutIdleStrays(files), []);
            return [.. labels.Select(pair => new Entry(Student.Called(pair.Value), pair.Key, seed))];
        }

        // With no list, the class is whoever the copies were made for.
        var seeds = new ClassSeeds(seed);
        var ids = files.Select(file => seeds.IdIn(file.Seed)).OfType<string>().DistinctBy(Roster.KeyOf);
        return new Matching(assignment, [.. ids.Select(Student.Called)], false, seeds).Match(files);
    }

    // A file of another kind gets a row only if a platform says that someone handed in nothing else.
    private static List<SubmissionFile> WithoutIdleStrays(List<SubmissionFile> files)
    {
        var accounts = files.Where(file => !file.IsStray).Select(file => file.Name.Account).Append(null).ToHashSet();
        return [.. files.Where(file => !file.IsStray || accounts.Add(file.Name.Account))];
    }

    // Two files of one name are told apart by their folders.
    private static OrderedDictionary<SubmissionFile, string> Labels(List<SubmissionFile> files, HashSet<string> taken)
    {
        var counts = files.CountBy(file => file.Label).ToDictionary();
        var labels = new OrderedDictionary<SubmissionFile, string>();
        foreach (var file in files)
        {
            var longer = $"{new FileInfo(file.Path).Directory!.Name}/{Path.GetFileNameWithoutExtension(file.Path)}";
            labels[file] = (counts[file.Label] == 1 ? file.Label : longer).UniqueAmong(taken);
        }

        return labels;
    }

    private static string Listed(IEnumerable<Student> some) => string.Join(" or ", some);

    private List<Entry> Match(List<SubmissionFile> files)
    {
        var kept = WithoutIdleStrays(files).ToHashSet();
        var guesses = files.Select(Identify)
            .Where(guess => kept.Contains(guess.File) || guess is { File.Name.Account: null, Student: not null })
            .ToList();
        wereIssued = guesses.Exists(guess => guess.Owner is not null);
        var byStudent = guesses.ToLookup(guess => guess.Student);
        var unclaimed = byStudent[null].ToList();
        var entries = new List<Entry>();
        foreach (var student in students)
        {
            if (byStudent.Contains(student))
            {
                entries.Add(EntryOf(student, [.. byStudent[student]], unclaimed));
            }
            else if (isListed)
            {
                var possible = guesses.Where(guess => guess.Candidates.Contains(student) || guess.Owner == student);
                List<string> hints = [.. possible.Select(guess => $"{guess.File.Path} may be theirs.")];
                entries.Add(new(student, null, dealt.GetValueOrDefault(student.Id)) { Remarks = hints });
            }
        }

        var labels = Labels(unclaimed.ConvertAll(guess => guess.File), [.. entries.Select(entry => entry.Student.Id)]);
        entries.AddRange(unclaimed.Select(guess => EntryOfNobody(guess, labels[guess.File], byStudent)));
        return entries;
    }

    private Student? OwnerOf(SubmissionFile file)
    {
        if (seeds?.IdIn(file.Seed) is { } id)
        {
            return index.WithId(id);
        }

        return isListed && file.Seed is not null ? index.Ending(file.Seed) : null;
    }

    private Guess Identify(SubmissionFile file)
    {
        var owner = OwnerOf(file);
        var byPlatform = index.NamedByPlatform(file.Name);
        var inPath = file.Name.Rest.SelectMany(index.Mentioned).ToList();
        var named = inPath.SelectMany(mention => mention).Distinct().ToList();
        var agreed = named.FindAll(student => inPath.TrueForAll(mention => mention.Contains(student)));
        if (!isListed && students.Find(student => student.Id == file.Label) is { } labelled)
        {
            agreed = [labelled];
        }

        // The platform knows who logged in, so its word comes before whatever the student called the file.
        var candidates = byPlatform.Intersect(agreed).ToList();
        candidates = new[] { candidates, byPlatform, agreed, named }.FirstOrDefault(some => some.Count > 0, []);
        var guess = new Guess(file, candidates, owner);
        var isStranger = file.Name.Person is not null && byPlatform.Count == 0 && index.HasNames;
        var stranger = isStranger ? $"It was handed in by '{file.Name.Person}', who is not on the class list." : null;
        if (candidates is [var only])
        {
            return guess with { Student = only, Doubt = stranger };
        }

        if (candidates.Count == 0 && isListed)
        {
            var unknown = $"Neither its name nor its seed matches anyone on the class list: {file.Path}.";
            return guess with { Student = owner, Doubt = owner is null ? unknown : stranger };
        }

        if (candidates.Count == 0)
        {
            return guess;
        }

        // Two students of one name are told apart by their copies. A path that names two people is another matter.
        var open = $"Its name could mean {Listed(candidates)}.";
        var areNamesakes = byPlatform.Count > 0 || agreed.Count > 0;
        return owner is not null && candidates.Contains(owner)
            ? guess with { Student = owner, Doubt = areNamesakes ? stranger : open }
            : guess with { Doubt = open };
    }

    private Entry EntryOf(Student student, List<Guess> guesses, List<Guess> unclaimed)
    {
        List<string> doubts = [];
        var ranked = guesses
            .OrderBy(guess => guess.File.IsStray)
            .ThenBy(guess => guess.File.IsUntouched || !IsThisAssignment(guess.File))
            .ThenByDescending(guess => guess.Candidates.Contains(student))
            .ThenByDescending(guess => (guess.File.Name.Upload, guess.File.Name.Repeat, guess.File.Saved))
            .ThenByDescending(guesses.IndexOf).ToList();

        // Files from two accounts are from two people, of whom only one is this student.
        var account = ranked.Select(guess => guess.File.Name.Account).FirstOrDefault(number => number is not null);
        var others = ranked.FindAll(guess => guess.File.Name.Account is { } other && other != account);
        ranked.RemoveAll(others.Contains);
        foreach (var other in others)
        {
            unclaimed.Add(other with { Doubt = $"It matches {student}, but so does {ranked[0].File.Path}." });
            doubts.Add($"{other.File.Path}, from another account, also matches this student.");
        }

        var chosen = ranked[0];
        var passedOver = ranked.Skip(1).Where(guess => !guess.File.IsStray).Select(guess => guess.File).ToList();
        doubts.AddRange(chosen.Doubt is null ? [] : [chosen.Doubt]);
        if (chosen.Owner is { } owner && owner != student)
        {
            doubts.Add($"It is the copy that was issued to {owner}.");
        }
        else if (chosen is { Owner: null, File.Notebook: not null } && seeds is null && wereIssued)
        {
            doubts.Add("It is not a copy that was issued to anyone on the class list, though others are.");
        }

        if (passedOver.Find(file => file.Notebook is null) is { } damaged)
        {
            doubts.Add($"{damaged.Path} could not be read, and may be the later work.");
        }

        var listing = string.Join(", ", passedOver.Select(file => file.Path));
        var remark = $"Of {passedOver.Count + 1} files, {chosen.File.Path} was marked, and not {listing}.";
        var isIssued = chosen.Owner == student && seeds?.IdIn(chosen.File.Seed) is not null;
        var seed = isIssued ? chosen.File.Seed : dealt.GetValueOrDefault(student.Id);
        return new(student, chosen.File, seed) { Doubts = doubts, Remarks = passedOver.Count > 0 ? [remark] : [] };
    }

    private bool IsThisAssignment(SubmissionFile file) =>
        file.Notebook is { } notebook && new Submission(assignment, notebook).IsThisAssignment;

    private Entry EntryOfNobody(Guess guess, string label, ILookup<Student?, Guess> byStudent)
    {
        var entry =
            new Entry(Student.Called(label), guess.File, null) { Doubts = guess.Doubt is null ? [] : [guess.Doubt] };
        if (isListed || guess.Doubt is not null)
        {
            return entry;
        }

        if (guess.Owner is not { } owner)
        {
            return entry with { Seed = seeds!.SeedOf(label) };
        }

        // If the copy's owner has handed in too, this is someone else, who is held to the values of their own name.
        entry.Doubts.Add($"It is the copy that was issued to {owner}, and its name does not say that it is theirs.");
        return byStudent.Contains(owner) ? entry with { Seed = seeds!.SeedOf(label) } : entry;
    }

    /// <param name="File">The file.</param>
    /// <param name="Candidates">Those whom its path could mean.</param>
    /// <param name="Owner">The student to whom its copy was issued.</param>
    private sealed record Guess(SubmissionFile File, List<Student> Candidates, Student? Owner)
    {
        /// <summary>Whose it is taken to be.</summary>
        public Student? Student { get; init; }

        public string? Doubt { get; init; }
    }
}
