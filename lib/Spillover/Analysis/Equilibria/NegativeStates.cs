namespace Spillover.Analysis;

/// <summary>
/// Tells whether keeping to nonnegative states has hidden something, as it does for a logarithm or a voltage.
/// </summary>
internal static class NegativeStates
{
    private const int Probes = 24;

    /// <summary>A share of a full search is enough to show that there is something to find.</summary>
    private const double Effort = 0.25;

    /// <summary>
    /// A sentence on a state that can fall below zero and is negative at an equilibrium of one of the models; or null.
    /// Most population models have negative equilibria too, but no orbit reaches them, so they are not mentioned.
    /// </summary>
    public static string? Hint(params IEnumerable<Model> models)
    {
        foreach (var model in models)
        {
            var free = model.States.Where((_, i) => CanFall(model, i)).ToList();
            var found = free.Count == 0 ? [] : Search(model);
            if (free.Find(state => found.Exists(equilibrium => equilibrium.State[state] < 0)) is { } name)
            {
                return $"Negative states were left out, and there are equilibria with {name} below zero. "
                    + "To allow negative states, use --allow-negative, or allowNegative: true in code.";
            }
        }

        return null;
    }

    private static List<Equilibrium> Search(Model model)
    {
        try
        {
            return new EquilibriumSearch(model, effort: Effort, allowNegative: true).Run();
        }
        catch (InputException)
        {
            // The equations are undefined at these parameters, so nothing was left out.
            return [];
        }
    }

    // It starts below zero, or falls through zero at some state between the origin and the start. Shares stay below 1.
    private static bool CanFall(Model model, int state)
    {
        var random = new SplitMix(state);
        for (var probe = 0; probe < Probes && model.RangeOf(model.States[state]).Low < 0; probe++)
        {
            double[] point = [.. model.Start.Numbers.Select(
                value => random.Next() * (value == 0 ? 1.0 / model.States.Count : value))];
            point[state] = 0;
            if (model.RatesAt(point)[state] < 0 || model.Start.Numbers[state] < 0)
            {
                return true;
            }
        }

        return false;
    }
}
