namespace Spillover;

/// <summary>Limits on the number and the length of steps.</summary>
internal static class StepLimits
{
    public const int MostSteps = 2_000_000;
    public const int MostStepsTimesStates = 10_000_000;
    public const int FewestStepsWhenForced = 250;

    /// <summary>How many steps may be taken unless told otherwise. Large models get fewer, since theirs cost more.</summary>
    public static int For(int stateCount) => Math.Min(MostSteps, MostStepsTimesStates / stateCount);

    /// <summary>A model at rest takes very long steps, which would jump over a pulse if its equations depend on time.</summary>
    public static double Longest(CompiledModel model, double end) =>
        model.IsAutonomous ? double.PositiveInfinity : end / FewestStepsWhenForced;
}
