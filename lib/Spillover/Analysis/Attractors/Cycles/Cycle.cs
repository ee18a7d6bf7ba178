using System.Numerics;

namespace Spillover.Analysis;

/// <summary>
/// A closed orbit that has been shown to attract. It is traced finely when first asked about. Unlike a
/// <see cref="Loop"/> of continuation, it is held as one point and integrated, so it may pass through switches.
/// </summary>
/// <param name="model">The model that it belongs to.</param>
/// <param name="chart">The coordinates of <paramref name="point"/>.</param>
/// <param name="point">A point on it.</param>
/// <param name="period">Its least period.</param>
/// <param name="surviving">The coordinates that are not extinct.</param>
/// <param name="returnMultipliers">The eigenvalues of the return map in those coordinates.</param>
internal sealed class Cycle(
    Model model, LogChart chart, double[] point, double period, int[] surviving, Complex[] returnMultipliers)
{
    /// <summary>A multiplier closer to the unit circle than this cannot be told from a neutral one.</summary>
    public const double NeutralMargin = 1e-6;

    /// <summary>No panel of the trace is longer than this share of the period, nor than a step of the solver.</summary>
    private const int FewestPanels = 256;

    /// <summary>The share of the period within which a switch is known to lie when the cycle is traced again.</summary>
    private const double BesideSwitch = 1e-9;

    /// <summary>Boole's rule, for a panel in four equal parts.</summary>
    private static readonly double[] PanelWeights = [7 / 90.0, 32 / 90.0, 12 / 90.0, 32 / 90.0, 7 / 90.0];

    public Model Model => model;

    public double Period => period;

    public Values State => new(model.States, chart.ToState(point));

    /// <summary>The places of the states that are zero all round the cycle, or are shares at their ceilings.</summary>
    public int[] Fixed => [.. Enumerable.Range(0, model.States.Count).Except(surviving.Select(k => chart.States[k]))];

    /// <summary>Those of them that are zero.</summary>
    public int[] Absent => [.. Fixed.Where(i => State.Numbers[i] == 0)];

    public Complex[] Multipliers => field ??=
    [
        .. returnMultipliers.Append(1).Concat(Invasion.Multipliers(this, Fixed))
            .OrderByDescending(multiplier => multiplier.Magnitude).ThenByDescending(multiplier => multiplier.Imaginary),
    ];

    private List<OrbitPoint> Trace => field ??= TraceOnce();

    /// <summary>The average over time of a function of the state.</summary>
    public double Mean(Func<double[], double> quantity)
    {
        var values = Trace.ConvertAll(sample => quantity(sample.Point));
        var sum = 0.0;
        for (var first = 0; first + 4 < values.Count; first += 4)
        {
            for (var k = 0; k < PanelWeights.Length; k++)
            {
                sum += (Trace[first + 4].Time - Trace[first].Time) * PanelWeights[k] * values[first + k];
            }
        }

        return sum / period;
    }

    /// <summary>
    /// The greatest value of a function of the state: the top of the parabola through the best sample and its
    /// neighbours.
    /// </summary>
    public double Maximum(Func<double[], double> quantity)
    {
        var values = Trace.ConvertAll(sample => quantity(sample.Point));
        if (values.Exists(double.IsNaN))
        {
            return double.NaN;
        }

        // The last sample repeats the first.
        var count = values.Count - 1;
        var best = values.IndexOf(values.Take(count).Max());
        var before = (best + count - 1) % count;
        var left = Trace[before + 1].Time - Trace[before].Time;
        var right = Trace[best + 1].Time - Trace[best].Time;
        if (Math.Min(left, right) < BesideSwitch * period)
        {
            return values[best];
        }

        var rise = (values[best] - values[before]) / left;
        var fall = (values[best] - values[best + 1]) / right;
        var slope = (rise * right - fall * left) / (left + right);
        var bend = (rise + fall) / (left + right);
        return values[best] + (bend > 0 ? slope * slope / (4 * bend) : 0);
    }

    private List<OrbitPoint> TraceOnce()
    {
        var orbit = new Orbit(chart, model, PoincareMap.StepTolerance, new(long.MaxValue), CancellationToken.None);
        List<double> edges = [0];
        orbit.Start(0, point);
        orbit.MeasureNoise();
        var switches = orbit.Switches;
        while (orbit.Step(Math.Min(period, orbit.Time + period / FewestPanels)))
        {
            // A quantity may jump at a switch, so the panels on either side stop just short of it.
            var margin = orbit.Switches > switches ? BesideSwitch * period : 0;
            edges.AddRange(orbit.Time - margin, orbit.Time + margin);
            switches = orbit.Switches;
        }

        edges = [.. edges.Select(edge => Math.Clamp(edge, 0, period)).Distinct().Order()];
        List<OrbitPoint> trace = [new(0, chart.ToState(point))];
        orbit.Start(0, point);
        var times = from panel in edges.Zip(edges.Skip(1))
                    from quarter in Enumerable.Range(1, 4)
                    select double.Lerp(panel.First, panel.Second, quarter / 4.0);
        foreach (var time in times)
        {
            while (orbit.Time < time && orbit.Step(time))
            {
            }

            trace.Add(new(time, chart.ToState(orbit.Point)));
        }

        return orbit.Outcome == IntegrationOutcome.Completed
            ? trace
            : throw new SolverException("The cycle could not be traced a second time.");
    }
}
