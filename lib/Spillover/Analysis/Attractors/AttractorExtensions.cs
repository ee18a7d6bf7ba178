namespace Spillover;

/// <summary>Finds what a model does in the long run.</summary>
public static class AttractorExtensions
{
    /// <summary>
    /// The stable equilibrium or cycle that the orbit from the model's start approaches, or the reason why there is
    /// none.
    /// </summary>
    /// <exception cref="InputException">The equations depend on time.</exception>
    public static Attractor Attractor(this Model model, CancellationToken cancellation = default) =>
        AttractorSearch.Find(model.RequireAutonomous(AttractorSearch.Name), cancellation);

    /// <summary>
    /// The long-run growth rate of a few individuals of a species, among the others at the attractor that they reach
    /// without it.
    /// </summary>
    /// <param name="model">The model. The residents begin at its start.</param>
    /// <param name="invaders">The species' states, one for each patch or stage.</param>
    /// <exception cref="InputException">No state is named, one is unknown, or the residents bring one in.</exception>
    /// <exception cref="SolverException">The residents do not settle.</exception>
    public static double InvasionRate(this Model model, params string[] invaders)
    {
        var zeros = new Values(invaders.Distinct().Select(name => KeyValuePair.Create(name, 0.0)));
        return model.StartAt(zeros).Attractor().InvasionRate(invaders);
    }
}
