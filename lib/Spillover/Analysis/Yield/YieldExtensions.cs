namespace Spillover;

/// <summary>Finds the maximum sustainable yield.</summary>
public static class YieldExtensions
{
    /// <summary>The most parameters that can be chosen at once.</summary>
    internal const int MaxControls = 8;

    /// <summary>
    /// The largest value of a quantity at any stable nonnegative equilibrium, as some parameters vary within bounds, as
    /// in <c>MaximumYield("Cm*m2 + Cn*n2", ("Cm", 0, 5), ("Cn", 0, 5))</c>. It searches the branches of bifurcation
    /// diagrams, and <see cref="YieldOptimum.WhyIncomplete"/> says when it may have missed one.
    /// </summary>
    /// <param name="model">
    /// The model. Its other parameters keep their values, unless they are tied to the chosen ones.
    /// </param>
    /// <param name="yield">The quantity to maximise.</param>
    /// <param name="controls">The parameters to choose, each with its lowest and highest value.</param>
    /// <exception cref="InputException">
    /// A name is unknown or repeated, a range is empty or not allowed, or the equations depend on time.
    /// </exception>
    public static YieldOptimum MaximumYield(this Model model, Expr yield,
        params IReadOnlyList<(string Name, double From, double To)> controls)
    {
        model.RequireAutonomous("The search for a maximum yield");
        if (controls.Count is < 1 or > MaxControls)
        {
            throw new InputException(
                $"The yield can be maximised over 1 to {MaxControls} parameters, not {controls.Count}.");
        }

        // Setting a parameter checks its bounds, and frees it if it was tied.
        model = controls.Aggregate(
            model, (set, control) => set.With(control.Name, control.To).With(control.Name, control.From));
        var resolved = controls.Select(control => control with { Name = model.ResolveParameter(control.Name) })
            .ToArray();
        foreach (var (name, from, to) in resolved)
        {
            if (resolved.Count(control => control.Name == name) > 1)
            {
                throw new InputException($"'{name}' is given twice.");
            }

            if (!(from < to && double.IsFinite(to - from)))
            {
                throw new InputException(
                    FormattableString.Invariant(
                        $"The bounds of {name} must rise over a finite range, but are {from:R} and {to:R}."));
            }
        }

        return new YieldSearch(new(model, yield, resolved)).Run();
    }
}
