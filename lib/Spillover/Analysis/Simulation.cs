using static System.FormattableString;

namespace Spillover;

/// <summary>Follows a model through time.</summary>
public static class Simulation
{
    /// <summary>The most numbers that a trajectory may hold: its rows times its columns.</summary>
    internal const int MaxValues = 20_000_000;

    internal const int DefaultIntervals = 1000;

    /// <summary>A multiple of the spacing that is within this share of the end, by rounding, is the end.</summary>
    private const double SameTime = 1e-14;

    /// <summary>
    /// Integrates from the model's start at time 0. Stiffness is handled without being asked, a state whose equation
    /// keeps it nonnegative stays so, and a step ends on each switch and event.
    /// </summary>
    /// <param name="model">The equations, parameters and start.</param>
    /// <param name="to">The last time, which is always reported.</param>
    /// <param name="every">The spacing of the reported times; by default a thousandth of <paramref name="to"/>.</param>
    /// <param name="rtol">The relative error allowed in a step; 1e-8 by default.</param>
    /// <param name="atol">
    /// The absolute error allowed in a step. By default it is 1e-12, but populations keep their relative accuracy
    /// however rare they get.
    /// </param>
    /// <param name="maxSteps">
    /// The most steps; by default two million, or as many as make about two seconds of work for this model if that is
    /// fewer.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The trajectory, which says why it stopped.</returns>
    /// <exception cref="InputException">
    /// An argument is not finite or is out of range, or there would be too many rows.
    /// </exception>
    public static Trajectory Simulate(
        this Model model, double to, double? every = null, double? rtol = null, double? atol = null,
        int? maxSteps = null, CancellationToken cancellation = default) =>
        model.Simulate(EvenTimes(CheckedEnd(to), every, MaxRows(model)), rtol, atol, maxSteps, cancellation);

    /// <summary>Integrates from the model's start at time 0, and reports at exactly the given times.</summary>
    /// <param name="model">The equations, parameters and start.</param>
    /// <param name="times">Increasing times, none of them negative.</param>
    /// <param name="rtol">The relative error allowed in a step.</param>
    /// <param name="atol">The absolute error allowed in a step.</param>
    /// <param name="maxSteps">The most steps.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The trajectory, which says why it stopped.</returns>
    /// <exception cref="InputException">
    /// An argument is not finite or is out of range, or there would be too many rows.
    /// </exception>
    public static Trajectory Simulate(
        this Model model, IEnumerable<double> times, double? rtol = null, double? atol = null,
        int? maxSteps = null, CancellationToken cancellation = default)
    {
        var wanted = CheckedTimes(times, MaxRows(model));
        var stepper = new Stepper(model, Tolerance.Of(rtol, atol))
        {
            LongestStep = StepLimits.Longest(model.Compiled, wanted[^1]),
        };
        if (maxSteps is { } most)
        {
            stepper.MaxWork = double.PositiveInfinity;
            stepper.MaxSteps = most > 0
                ? most
                : throw new InputException(Invariant($"maxSteps must be at least 1, but is {most}."));
        }

        var size = model.States.Count;
        var states = new double[wanted.Length * size];
        var changing = model.Compiled.HasEvents ? model.Parameters.Count : 0;
        var parameters = new double[wanted.Length * changing];
        var reached = 0;
        for (; reached < wanted.Length && stepper.AdvanceTo(wanted[reached], cancellation); reached++)
        {
            stepper.State.CopyTo(states.AsSpan(reached * size));
            stepper.Parameters[..changing].CopyTo(parameters.AsSpan(reached * changing));
        }

        return new(
            model, wanted[..reached], states, stepper.Outcome, stepper.Describe(), stepper.Steps, stepper.StiffSteps)
        {
            ParameterRows = parameters,
            Warning = stepper.Warning(),
        };
    }

    internal static double CheckedEnd(double time) => time is >= 0 and <= double.MaxValue
        ? time
        : throw new InputException(
            Invariant($"The end time (to) must be a finite number that is not negative, but is {time}."));

    private static int MaxRows(Model model) =>
        MaxValues / (1 + model.States.Count + (model.Compiled.HasEvents ? model.Parameters.Count : 0));

    private static double[] CheckedTimes(IEnumerable<double> times, int maxRows)
    {
        double[] all = [.. times.Take(maxRows + 1)];
        if (all.Length == 0 || all.Length > maxRows)
        {
            throw new InputException(Invariant($"times must hold from 1 to {maxRows} values for this model."));
        }

        for (var i = 0; i < all.Length; i++)
        {
            if (!double.IsFinite(all[i]) || all[i] < 0 || (i > 0 && all[i] <= all[i - 1]))
            {
                throw new InputException(
                    Invariant($"times must be finite, increasing and not negative, but value {i + 1} is {all[i]}."));
            }
        }

        return all;
    }

    private static IEnumerable<double> EvenTimes(double to, double? every, int maxRows)
    {
        if (every is not (null or > 0 and <= double.MaxValue))
        {
            throw new InputException(Invariant($"every must be a finite number above 0, but is {every}."));
        }

        var multiples = to / every * (1 - SameTime) ?? DefaultIntervals;
        var intervals = to == 0 ? 0 : Math.Max(1, Math.Ceiling(multiples));
        if (intervals >= maxRows)
        {
            throw new InputException(Invariant(
                $"Reporting every {every} up to {to} needs more than the limit of {maxRows} rows. Raise every."));
        }

        // Multiplying as a fraction makes the third multiple of 0.05 be 0.15, not 0.15000000000000002.
        var spacing = every is { } given ? Rational.FromDouble(given) : Rational.FromDouble(to) / DefaultIntervals;
        return Enumerable.Range(0, (int)intervals).Select(i => (spacing * i).ToDouble()).Append(to);
    }
}
