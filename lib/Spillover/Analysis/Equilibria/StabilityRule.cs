namespace Spillover.Analysis;

/// <summary>The one rule that turns eigenvalues into a <see cref="Stability"/>.</summary>
internal static class StabilityRule
{
    // An entry of a Jacobian in doubles may be what is left when rates as large as the fastest one cancel.
    private const double CancellationShare = 5 * Doubles.Roundoff;

    /// <summary>The stability of a row-major Jacobian that was evaluated in doubles.</summary>
    public static Stability Of(ReadOnlySpan<double> jacobian, int size) => Of(Eigenvalues(jacobian, size));

    public static Stability Of(IReadOnlyList<Eigenvalue> eigenvalues)
    {
        if (eigenvalues.Any(each => each.Value.Real > each.Uncertainty))
        {
            return Stability.Unstable;
        }

        return eigenvalues.All(each => each.Value.Real < -each.Uncertainty)
            ? Stability.Stable
            : Stability.Nonhyperbolic;
    }

    /// <summary>
    /// The eigenvalues of a Jacobian that was evaluated in doubles, allowing for rounding in its entries.
    /// </summary>
    public static Eigenvalue[] Eigenvalues(ReadOnlySpan<double> jacobian, int size)
    {
        var eigenvalues = Spectrum.WithUncertainty(jacobian, size);
        var floor = CancellationShare * eigenvalues.Max(each => each.Value.Magnitude);
        return Array.ConvertAll(eigenvalues, each => each with { Uncertainty = Math.Max(each.Uncertainty, floor) });
    }
}
