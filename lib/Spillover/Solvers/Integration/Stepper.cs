using static System.FormattableString;

namespace Spillover.Solvers;

/// <summary>
/// An <see cref="Integrator{T}"/> for a single problem, in plain doubles. It can be reset and used again.
/// </summary>
internal sealed class Stepper(CompiledModel model, Tolerance tolerance)
{
    /// <summary>
    /// Locating a switch takes fewer steps than this. Switches that come more often are what uses the steps.
    /// </summary>
    private const double StepsPerSwitch = 30;

    private readonly Integrator<Scalar> lanes = new(model, tolerance);

    /// <summary>A stepper at the model's start.</summary>
    public Stepper(Model model, Tolerance tolerance)
        : this(model.Compiled, tolerance) => Reset(0, model.Start.Span, model.Parameters.Span);

    public Tolerance Tolerance { get => lanes.Tolerance; set => lanes.Tolerance = value; }

    /// <inheritdoc cref="Integrator{T}.MaxSteps"/>
    public int MaxSteps { get => lanes.MaxSteps; set => lanes.MaxSteps = value; }

    /// <inheritdoc cref="Integrator{T}.MaxWork"/>
    public double MaxWork { get => lanes.MaxWork; set => lanes.MaxWork = value; }

    /// <summary>What has counted towards <see cref="MaxWork"/> since the last reset.</summary>
    public long WorkSpent => (long)lanes.WorkSpent.Value;

    public double LongestStep { get => lanes.LongestStep; set => lanes.LongestStep = value; }

    public double Time => lanes.Time.Value;

    /// <summary>The present state. The next step overwrites it.</summary>
    public ReadOnlySpan<double> State => lanes.State.Span.AsDoubles()[..model.Size];

    /// <inheritdoc cref="Integrator{T}.Rates"/>
    public ReadOnlySpan<double> Rates => lanes.Rates.Span.AsDoubles()[..model.Size];

    public bool IsStiff => Lanes.Any(lanes.IsStiff);

    public int Steps => (int)lanes.Steps.Value;

    public int StiffSteps => (int)lanes.StiffSteps.Value;

    /// <inheritdoc cref="Integrator{T}.Outcome"/>
    public IntegrationOutcome Outcome => lanes.Outcome(0);

    /// <summary>The parameters, which events may have changed.</summary>
    public ReadOnlySpan<double> Parameters => lanes.Parameters.Span.AsDoubles()[..model.Parameters.Count];

    /// <inheritdoc cref="Integrator{T}.Switches"/>
    public int Switches => lanes.Switches;

    /// <inheritdoc cref="Integrator{T}.LastSurface"/>
    public int LastSurface => lanes.LastSurface;

    public void Reset(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        lanes.Start(0, time, state, parameters);
        if (model.HasEvents)
        {
            lanes.Prepare();
        }
    }

    /// <summary>
    /// Takes one accepted step, ending at the finite limit at the latest. False if it is already there, or has failed.
    /// </summary>
    public bool Step(double limit)
    {
        while (Time < limit && Lanes.Any(lanes.Running))
        {
            if (Lanes.Any(lanes.Attempt(limit)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Steps to exactly this time. False if the integration failed on the way.</summary>
    public bool AdvanceTo(double time, CancellationToken cancellation = default)
    {
        while (Step(time))
        {
            cancellation.ThrowIfCancellationRequested();
            Interruption.Check();
        }

        return Outcome == IntegrationOutcome.Completed;
    }

    /// <summary>A sentence on why the integration stopped where it did.</summary>
    public string Describe()
    {
        var sizes = State.ToArray().Select(Math.Abs).ToList();
        var largest = sizes.IndexOf(sizes.Max());
        var allowed = (int)lanes.StepsSpent.Value - 1;
        var now = Invariant($"t = {Time:G8}");
        return Outcome switch
        {
            IntegrationOutcome.Completed => $"The integration reached {now}.",
            IntegrationOutcome.BlowUp => Invariant(
                $"The solution blows up near {now}, where {model.States[largest]} has reached {State[largest]:G3}."),
            IntegrationOutcome.Undefined =>
                $"The equations are undefined at or just after {now}: look for 1/0, or a root or logarithm below 0.",
            IntegrationOutcome.StepTooSmall =>
                $"No step is small enough to meet the tolerance at {now}: the equations may be singular there.",
            IntegrationOutcome.EndlessEvent =>
                $"{lanes.Events(0)!.Endless!.Place}: The event fires without end near {now}.",
            _ => Invariant($"The limit of {allowed} steps was used up by {now}. {Advice()}"),
        };
    }

    /// <summary>A sentence on why the solution is less accurate than was asked, or null if it is not.</summary>
    public string? Warning() => Lanes.Any(lanes.Spirals.IsRough)
        ? Invariant($"From t = {lanes.Spirals.Since.Value:G4} the solution crosses ")
            + $"{model.FreeMotion.Written(lanes.Spirals.Surface)} = 0 almost along it, as it does in a spiral "
            + "into that switch, and is less accurate than rtol. Smooth the switch for more digits."
        : null;

    private string Advice()
    {
        const string Raise = "Raise maxSteps (--max-steps)";
        if (lanes.Events(0)?.Busiest is var (busiest, firings) && firings * StepsPerSwitch > lanes.StepsSpent.Value)
        {
            return Invariant($"The event at {busiest.Place} fired {firings} times. {Raise} if it should.");
        }

        if (Switches * StepsPerSwitch > lanes.StepsSpent.Value)
        {
            return Invariant($"The equations switched {Switches} times, last on the value of {lanes.LastSwitch}. ")
                + $"{Raise}, or smooth that switch if the solution spirals in on it.";
        }

        return $"{Raise} or loosen rtol.";
    }
}
