namespace Spillover.Display;

/// <summary>
/// An exercise whose answer is a <typeparamref name="T"/>. A check that fails throws <see cref="ExerciseException"/>.
/// One on an unanswered exercise only says so, except during marking, when it fails.
/// </summary>
public abstract class Exercise<T> : Exercise
    where T : notnull
{
    private const double DefaultTolerance = 1e-3;

    private object? handedIn;

    private protected Exercise(string name, string given)
        : base(name, given)
    {
    }

    /// <summary>Hands in an answer, in place of any earlier one.</summary>
    /// <exception cref="InputException">It is not the kind of answer asked for: a number is not finite, or a name is unknown.</exception>
    public void Answer(T answer)
    {
        (handedIn, _) = (null, Classroom.Answers?.Remove(Name));
        var accepted = Accept(answer ?? throw new InputException($"The answer to {Name} is null."));
        handedIn = accepted;
        Classroom.Answers?.Add(Name, accepted);
        Show(Echo($"The answer to {Html.Code(Name)} is", accepted));
    }

    /// <summary>Checks any property of the answer.</summary>
    /// <param name="property">
    /// Words that complete "the answer ...", such as "is positive". Feedback quotes them, even for a hidden check.
    /// </param>
    /// <param name="test">
    /// Whether an answer has the property. If the library refuses the answer or cannot solve with it, it has not.
    /// </param>
    public void Check(string property, Func<T, bool> test) => Judge(Html.Escape(property), answer =>
    {
        var failure = $"fails the check that it {property}";
        try
        {
            return test(answer) ? null : failure;
        }
        catch (Exception exception) when (exception is InputException or SolverException)
        {
            return $"{failure}: {exception.Message.TrimEnd('.')}";
        }
    });

    /// <summary>Checks that the answer is the right one. A failure does not reveal it.</summary>
    /// <param name="right">The right answer, in any form.</param>
    /// <param name="tolerance">For numbers, the largest error: relative to the right one or, if that is 0, absolute.</param>
    public void Expect(T right, double tolerance = DefaultTolerance) =>
        Judge("is right", answer => Fault(answer, Accept(right), tolerance));

    /// <summary>The answer with its names spelt as the exercise spells them, or an <see cref="InputException"/>.</summary>
    private protected abstract T Accept(T answer);

    /// <summary>Null if the answer is right, and otherwise words that complete "the answer ...".</summary>
    private protected abstract string? Fault(T answer, T right, double tolerance);

    private protected abstract string Echo(string leadHtml, T answer);

    private protected void Judge(string propertyHtml, Func<T, string?> faultOf)
    {
        if ((Classroom.Answers is { } marked ? marked.GetValueOrDefault(Name) : handedIn) is not T answer)
        {
            Show(Classroom.IsMarking
                ? throw Classroom.Failure($"{Name} is not answered.")
                : Html.Paragraph($"○ {Html.Code(Name)} is not answered yet."));
        }
        else if (faultOf(Accept(answer)) is { } fault)
        {
            throw Classroom.Failure($"The answer to {Name} {fault}.");
        }
        else
        {
            Show(Html.Paragraph($"✓ The answer {propertyHtml}."));
        }
    }
}
