namespace Spillover;

/// <summary>How many steps an integration may take unless told otherwise. Large models get fewer, since theirs cost more.</summary>
internal static class StepLimits
{
    public const int MostSteps = 2_000_000;
    public const int MostStepsTimesStates = 10_000_000;

    public static int For(int stateCount) => Math.Min(MostSteps, MostStepsTimesStates / stateCount);
}
