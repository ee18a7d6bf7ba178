namespace Spillover;

/// <summary>
/// A model's states at a list of times. If the integration failed, reading them throws; see <see cref="Partial"/>.
/// </summary>
public sealed class Trajectory
{
    private readonly double[] times;
    private readonly double[] states;

    internal Trajectory(
        Model model, double[] times, double[] states, IntegrationOutcome outcome, string message,
        int steps, int stiffSteps)
    {
        Model = model;
        this.times = times;
        this.states = states;
        Outcome = outcome;
        Message = message;
        Steps = steps;
        StiffSteps = stiffSteps;
    }

    /// <summary>The model that was integrated.</summary>
    public Model Model { get; }

    /// <summary>Why the integration stopped.</summary>
    public IntegrationOutcome Outcome { get; }

    /// <summary>The outcome as a sentence, with the time at which it came.</summary>
    public string Message { get; }

    /// <summary>Why the states are less accurate than the tolerance asks, or null if no cause was seen.</summary>
    public string? Warning { get; internal init; }

    /// <summary>How many steps were taken. Each reported time ends a step.</summary>
    public int Steps { get; }

    /// <summary>How many of the steps used the method for stiff equations.</summary>
    public int StiffSteps { get; }

    /// <summary>The reported times.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public IReadOnlyList<double> Times =>
        Outcome == IntegrationOutcome.Completed ? times : throw new SolverException(Message);

    /// <summary>The state at the last time.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public Values Final => Times.Count > 0 ? StateAt(Times.Count - 1) : throw new SolverException(Message);

    /// <summary>The part before any failure, as a trajectory that can be read.</summary>
    public Trajectory Partial => new(Model, times, states, IntegrationOutcome.Completed, Message, Steps, StiffSteps)
    {
        ParameterRows = ParameterRows,
        Warning = Warning,
    };

    /// <summary>The parameters at each time, if events can change them; otherwise empty.</summary>
    internal double[] ParameterRows { get; init; } = [];

    /// <summary>The values of a quantity at the reported times.</summary>
    /// <param name="quantity">Any expression in the model's names and the time <c>t</c>.</param>
    /// <exception cref="InputException">A name is unknown.</exception>
    /// <exception cref="SolverException">The integration failed.</exception>
    public double[] this[Expr quantity]
    {
        get
        {
            var expanded = Model.Expand(quantity);
            var values = new double[Times.Count];
            var state = expanded.Op == Op.Symbol ? Model.Start.IndexOf(expanded.Name) : -1;
            var kernel = state < 0
                ? Contact.Observe(Model.Compiled, expanded)
                : (_, row, _, output) => output[0] = row[state];
            for (var i = 0; i < values.Length; i++)
            {
                kernel(times[i], Row(i), ParametersAt(i), values.AsSpan(i));
            }

            return values;
        }
    }

    /// <summary>The state at one of the reported times, counted from 0.</summary>
    /// <exception cref="InputException">There is no such row.</exception>
    /// <exception cref="SolverException">The integration failed.</exception>
    public Values StateAt(int row) => row >= 0 && row < Times.Count
        ? new(Model.States, Row(row))
        : throw new InputException(
            FormattableString.Invariant($"The trajectory has rows 0 to {times.Length - 1}, but not {row}."));

    /// <summary>The outcome, and the last state if there is one.</summary>
    public override string ToString() => Outcome == IntegrationOutcome.Completed && times.Length > 0
        ? $"{Message} {Final} {Warning}".TrimEnd()
        : Message;

    internal ReadOnlySpan<double> Row(int row) => states.AsSpan(row * Model.States.Count, Model.States.Count);

    private ReadOnlySpan<double> ParametersAt(int row) => ParameterRows.Length == 0
        ? Model.Parameters.Span
        : ParameterRows.AsSpan(row * Model.Parameters.Count, Model.Parameters.Count);
}
