using System.Numerics;

namespace Spillover;

/// <summary>One cycle of a <see cref="CycleBranch"/>, stable or not.</summary>
public sealed class PeriodicOrbit
{
    private readonly CycleSpace space;
    private readonly Loop loop;

    /// <param name="space">The space of the branch.</param>
    /// <param name="point">The cycle there.</param>
    /// <param name="logarithms">Those of its multipliers, as <see cref="Floquet"/> gives them.</param>
    internal PeriodicOrbit(CycleSpace space, double[] point, Eigenvalue[] logarithms)
    {
        this.space = space;
        loop = space.LoopOf(point);
        var own = space.Range.Conservation?.WithoutTotals(logarithms, Period) ?? logarithms;
        Stability = StabilityRule.Of(own);
        Multipliers = [.. own.Select(each => MultiplierOf(each.Value)).Append(1)
            .OrderByDescending(multiplier => multiplier.Magnitude)
            .ThenByDescending(multiplier => multiplier.Imaginary)];
    }

    /// <summary>The value of the varied parameter.</summary>
    public double Parameter => loop.Point[^1];

    /// <summary>The period.</summary>
    public double Period => loop.Period;

    /// <summary>The verdict of the multipliers, those of absent species included.</summary>
    public Stability Stability { get; }

    /// <summary>
    /// The Floquet multipliers by falling modulus, as for an <see cref="Attractor"/>. The one along the cycle is 1.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers { get; }

    /// <summary>One point on the cycle.</summary>
    public Values State => new(space.Range.Model.States, space.Chart.ToState(loop.AtNode(0, 0)));

    /// <summary>The model with the varied parameter at this value, and its start on the cycle.</summary>
    public Model Model => space.Range.Model.With(space.Range.Parameter, Parameter).StartAt(State);

    /// <summary>The average of a quantity over one period.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public double this[Expr quantity] =>
        loop.Sample(AsFunction(quantity)).Select((value, k) => value * loop.Weight(k)).Sum();

    /// <summary>The least and greatest values of a quantity.</summary>
    /// <exception cref="InputException">It uses an unknown name.</exception>
    public (double Min, double Max) Range(Expr quantity)
    {
        var function = AsFunction(quantity);
        return (0 - loop.Maximum(at => -function(at)), loop.Maximum(function));
    }

    /// <summary>The cycle in words.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Stability} cycle of period {Period:g7} at {space.Range.Parameter} = {Parameter:g7}");

    // A negative multiplier stays exactly real.
    private static Complex MultiplierOf(Complex logarithm) =>
        Math.Abs(logarithm.Imaginary) == Math.PI ? -Math.Exp(logarithm.Real) : Complex.Exp(logarithm);

    private Func<double[], double> AsFunction(Expr quantity)
    {
        var model = space.Range.Model;
        var expanded = model.Expand(quantity);
        if (expanded.Op == Op.Symbol && model.Start.IndexOf(expanded.Name) is >= 0 and var state)
        {
            return at => space.Chart.ToState(at)[state];
        }

        var function = space.Range.AsFunction(quantity);
        return at => function([.. space.Chart.ToState(at), Parameter]);
    }
}
