namespace Spillover;

/// <summary>Decides, lane by lane, between the explicit method and the stiff one.</summary>
internal struct StiffnessSwitch<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The explicit method is stable until step times fastest rate is about 6, but at tight tolerances its error holds it to less.
    /// No mode that matters to the solution can be followed accurately past this value.
    /// </summary>
    private const double ExplicitReach = 3;

    /// <summary>A stiff step costs more, so it must be longer than any explicit one to be worth taking.</summary>
    private const double StiffBreakEven = 6;

    private const double FirstPatience = 5;
    private const double MostPatience = 160;
    private const double StiffPatience = 10;

    private T evidence;
    private T patience;

    /// <summary>The mask of lanes that use the stiff method.</summary>
    public T IsStiff;

    public void Reset(int lane) => (IsStiff.Lane(lane), evidence.Lane(lane), patience.Lane(lane)) = (0, 0, FirstPatience);

    /// <summary>Takes note of a step in the lanes of a mask. <paramref name="reach"/> is its length times the fastest rate.</summary>
    public void Observe(in T mask, in T reach)
    {
        var wrongMethod = T.Select(IsStiff, reach < StiffBreakEven, reach > ExplicitReach);
        evidence = T.Select(mask, T.Select(wrongMethod, evidence + 1, T.Max(evidence - 1, 0)), evidence);
        var change = evidence >= T.Select(IsStiff, StiffPatience, patience);

        // Each return to the explicit method makes the next trial of the stiff one wait longer, so that a borderline case does not dither.
        patience = T.Select(change & IsStiff, T.Min(2 * patience, MostPatience), patience);
        evidence = T.Select(change, 0, evidence);
        IsStiff = T.Select(change, ~IsStiff, IsStiff);
    }
}
