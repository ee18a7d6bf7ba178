namespace Spillover.Marking;

/// <summary>
/// Runs the steps of a submission in this process. If the student declares or sets a name that the lecturer's cells
/// rely on, the student's cells get a variable, function or type of their own under another name, so each side sees
/// what it wrote.
/// </summary>
/// <param name="folder">The working folder.</param>
/// <param name="reserved">The names that belong to the lecturer.</param>
internal sealed class MarkingKernel(string folder, IReadOnlySet<string> reserved) : IDisposable
{
    private const int MaxErrorLength = 2000;

    private const string Suffix = "__own";

    private readonly KernelSession session = new(folder);
    private readonly HashSet<string> renamed = [];

    /// <summary>Whether a cell has failed for want of memory.</summary>
    public bool RanOutOfMemory { get; private set; }

    /// <summary>What the exercises did in the last step, if it was the lecturer's.</summary>
    public ExerciseEvents Events { get; private set; } = new();

    /// <summary>Null if the step ran without error, and otherwise a message that a student may read.</summary>
    public string? Run(Step step)
    {
        Events = new();
        var error = step.Kind == StepKind.Student ? RunStudents(step.Code) : RunLecturers(step);
        return error?.Replace(Suffix, "").Shortened(MaxErrorLength);
    }

    public void Dispose() => session.Dispose();

    private string? RunStudents(string code)
    {
        var names = new ScriptNames(code);
        foreach (var name in names.Written.Where(reserved.Contains).Where(renamed.Add))
        {
            if (session.CSharp.ScriptState?.GetVariable(name) is not null)
            {
                Submit($"var @{name}{Suffix} = @{name};");
            }
        }

        return Submit(renamed.Count == 0 ? code : names.Renamed(renamed, Suffix));
    }

    private string? RunLecturers(Step step)
    {
        renamed.ExceptWith(renamed.Count == 0 ? [] : new ScriptNames(step.Code).Written);
        Classroom.Latest = Events;
        var error = Submit(step.Code);
        Classroom.Latest = new();
        if (error is null)
        {
            return null;
        }

        if (Events.Failure is { } failure)
        {
            return failure + NearMiss(step, failure);
        }

        return step.Visible is null ? error : Submit(step.Visible) ?? "A hidden check failed.";
    }

    // A check of a property knows no right number to compare with, so the master's solution is asked for one.
    private string NearMiss(Step check, string failure)
    {
        var answers = Classroom.Answers!;
        var name = ScriptText.Answered(check.Solution ?? "")
            .Find(each => failure.StartsWith($"The answer to {each} fails the check", StringComparison.Ordinal));
        if (name is null || answers.GetValueOrDefault(name) is not double answer)
        {
            return "";
        }

        // In a block, so that its variables do not replace the student's.
        var handedIn = answers.ToDictionary();
        var ran = Submit($"{{\n{check.Solution}\n}}") is null;
        var isClose = ran && answers.GetValueOrDefault(name) is double right
            && Precision.IsClose(answer, right, Precision.Default);
        Classroom.StartMarking(Classroom.Seed, handedIn);
        return isClose ? " It is close to the model answer, but not precise enough." : "";
    }

    private string? Submit(string code)
    {
        var error = session.Run(code).Error;
        RanOutOfMemory |= error?.StartsWith(nameof(OutOfMemoryException), StringComparison.Ordinal) == true;
        return error;
    }
}
