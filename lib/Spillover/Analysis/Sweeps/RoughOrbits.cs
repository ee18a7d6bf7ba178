using System.Runtime.CompilerServices;

namespace Spillover;

/// <summary>
/// Follows one orbit in each lane until it rests, with a Rosenbrock method at a loose tolerance. Beside each orbit it carries
/// the errors made so far, through the linearised equations. They grow where the orbit passes near the edge of its basin or
/// circles for long, and then the lane gives up.
/// </summary>
internal sealed class RoughOrbits<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The largest that the carried error may become, as a share of each state.</summary>
    private const double MostDoubt = 0.1;

    /// <summary>An orbit is at rest when a step at least as long as its past changes nothing by this share.</summary>
    private const double Quiet = 1e-3;

    /// <summary>The logarithm of a population that is too rare to matter to any other.</summary>
    public const double Rare = -300;

    private const double MostGrowth = 10;

    private static readonly RosenbrockTableau Tableau = RosenbrockTableau.Rodas5P;

    private readonly QuickSystem<T> system;
    private readonly Rosenbrock<T> method;
    private readonly bool[] isLogarithm;
    private readonly LaneArray<T> rates, next, error, doubt, carried, weights;

    public RoughOrbits(LogChart chart)
    {
        (system, isLogarithm) = (new(chart), [.. Enumerable.Range(0, chart.Size).Select(chart.IsLogarithm)]);
        method = new(system, Tableau);
        (Point, rates, next, error) = (new(chart.Size), new(chart.Size), new(chart.Size), new(chart.Size));
        (doubt, carried, weights) = (new(chart.Size), new(chart.Size), new(chart.Size));
    }

    /// <summary>The coordinates: set them to the start, and read the end from them.</summary>
    public LaneArray<T> Point { get; }

    /// <summary>The steps tried since this was made, each in all lanes at once.</summary>
    public long Attempts { get; private set; }

    /// <summary>Follows the lanes of a mask, and returns the mask of those that came to rest with little doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T FollowToRest(ReadOnlySpan<T> parameters, T running, double tolerance, int maxSteps, CancellationToken cancellation)
    {
        Span<T> point = Point.Span, trial = next.Span, weight = weights.Span;
        running &= system.SetParameters(parameters);
        T time = 0, rested = 0, growth = MostGrowth;
        system.Rates(time, point, rates.Span);
        Weigh(point, point);
        var step = 10 * Math.Sqrt(tolerance) / T.Max(Lanes.WeightedMax(rates.Span, weight), 1);
        doubt.Span.Clear();
        for (var attempt = 0; attempt < maxSteps && Lanes.Any(running); attempt++, Attempts++)
        {
            cancellation.ThrowIfCancellationRequested();
            method.Attempt(time, point, rates.Span, step, trial, error.Span);
            Weigh(point, trial);
            var size = T.Select(Lanes.AreFinite<T>(trial), Lanes.WeightedMax(error.Span, weight) * (1 / tolerance), 1e10);
            var accepted = running & (size <= 1);
            var trusted = CarryDoubt(accepted, step) <= MostDoubt;

            var still = accepted & (step >= time);
            for (var k = 0; k < point.Length; k++)
            {
                var change = trial[k] - point[k];
                var quiet = T.Abs(change) * weight[k] <= Quiet;
                still &= isLogarithm[k] ? T.Select(trial[k] < Rare, change < 0, quiet) : quiet;
                point[k] = T.Select(accepted, trial[k], point[k]);
            }

            // A short step at the very start is quiet without the orbit being at rest.
            still &= time > 0;
            time += accepted & step;
            rested |= still & trusted;
            running &= ~still & trusted & (time < 1e15) & (step > 1e-15 * time);
            step *= T.Min(T.Max(0.9 / T.Sqrt(T.Sqrt(size)), 0.2), growth);
            growth = T.Select(accepted, MostGrowth, 1);
            system.Rates(time, point, rates.Span);
        }

        return rested;
    }

    /// <summary>Sets each weight to the reciprocal of the change that counts as 100%. For a very rare population that is more.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Weigh(ReadOnlySpan<T> from, ReadOnlySpan<T> to)
    {
        var weight = weights.Span;
        for (var k = 0; k < weight.Length; k++)
        {
            weight[k] = 1 / (isLogarithm[k] ? T.Max(1, -0.05 * T.Max(from[k], to[k])) : T.Max(T.Abs(from[k]), T.Abs(to[k])) + 1e-3);
        }
    }

    /// <summary>Carries the earlier errors across the step just tried, adds its own so that none cancel, and returns the size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T CarryDoubt(in T accepted, in T step)
    {
        // With W = 1/(1 - γhJ), whose factors are at hand, W(a + W(b + Wc)) is exp(hJ) to second order, and damps stiff parts.
        var gamma = Tableau.Gamma;
        var c = 1 / (2 * gamma * gamma) - 2 / gamma + 1;
        var b = 1 / gamma - 1 - 2 * c;
        var shift = 1 / (gamma * step);
        Span<T> before = doubt.Span, after = carried.Span, made = error.Span;
        after.Clear();
        foreach (var coefficient in (ReadOnlySpan<double>)[c, b, 1 - b - c])
        {
            for (var k = 0; k < after.Length; k++)
            {
                after[k] = T.MultiplyAdd(coefficient, before[k], after[k]) * shift;
            }

            system.Solve(after);
        }

        for (var k = 0; k < after.Length; k++)
        {
            before[k] = T.Select(accepted, after[k] + (T.Abs(made[k]) | (after[k] & -0.0)), before[k]);
        }

        return T.Select(accepted, T.Select(Lanes.AreFinite<T>(before), Lanes.WeightedMax(before, weights.Span), 1), 0);
    }
}
