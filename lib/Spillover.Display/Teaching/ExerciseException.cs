namespace Spillover.Display;

/// <summary>An answer has failed a check. The message is written for the student, and does not give the answer away.</summary>
public sealed class ExerciseException(string message) : Exception(message)
{
    /// <summary>The message alone: Jupyter prints this, and a stack trace would tell a student nothing.</summary>
    public override string ToString() => $"✗ {Message}";
}
