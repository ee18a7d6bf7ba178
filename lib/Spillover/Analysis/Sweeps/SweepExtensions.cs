namespace Spillover;

/// <summary>
/// Solves a model for many sets of parameters, each from the model's start. To tie a parameter to an axis,
/// use <c>model.With("FN = 5*FP")</c> first.
/// </summary>
public static class SweepExtensions
{
    /// <summary>
    /// The most cells times states that a result holds in memory. The command streams, and has no such limit.
    /// </summary>
    internal const int MaxValues = 100_000_000;

    /// <summary>The attractor in every cell of a grid.</summary>
    /// <exception cref="InputException">
    /// An axis is unknown or out of range, the grid is too large, or the equations depend on time.
    /// </exception>
    public static SweepResult Sweep(this Model model, params Axis[] axes) =>
        model.Sweep(SweepOptions.Default(), axes);

    /// <inheritdoc cref="Sweep(Model, Axis[])"/>
    public static SweepResult Sweep(this Model model, SweepOptions options, params Axis[] axes) =>
        Collect(Scenarios.Grid(model, axes), null, options);

    /// <summary>The attractor for every row of a table.</summary>
    /// <exception cref="InputException">
    /// A column is unknown or out of range, or the equations depend on time.
    /// </exception>
    public static SweepResult Sweep(this Model model, ScenarioTable table) =>
        model.Sweep(SweepOptions.Default(), table);

    /// <inheritdoc cref="Sweep(Model, ScenarioTable)"/>
    public static SweepResult Sweep(this Model model, SweepOptions options, ScenarioTable table) =>
        Collect(Scenarios.Rows(model, table), null, options);

    /// <summary>The state at a time in every cell of a grid.</summary>
    /// <exception cref="InputException">
    /// The time is negative, an axis is unknown or out of range, or the grid is too large.
    /// </exception>
    public static SweepResult SweepTo(this Model model, double time, params Axis[] axes) =>
        model.SweepTo(time, SweepOptions.Default(), axes);

    /// <inheritdoc cref="SweepTo(Model, double, Axis[])"/>
    public static SweepResult SweepTo(this Model model, double time, SweepOptions options, params Axis[] axes) =>
        Collect(Scenarios.Grid(model, axes), time, options);

    /// <summary>The state at a time for every row of a table.</summary>
    /// <exception cref="InputException">The time is negative, or a column is unknown or out of range.</exception>
    public static SweepResult SweepTo(this Model model, double time, ScenarioTable table) =>
        model.SweepTo(time, SweepOptions.Default(), table);

    /// <inheritdoc cref="SweepTo(Model, double, ScenarioTable)"/>
    public static SweepResult SweepTo(this Model model, double time, SweepOptions options, ScenarioTable table) =>
        Collect(Scenarios.Rows(model, table), time, options);

    private static SweepResult Collect(Scenarios scenarios, double? time, SweepOptions options)
    {
        var size = scenarios.Model.States.Count;
        if ((long)scenarios.Count * size > MaxValues)
        {
            throw new InputException(
                FormattableString.Invariant($"{scenarios.Count:N0} cells of {size} states are more than the limit of ")
                + FormattableString.Invariant($"{MaxValues:N0} values in memory. The sweep command streams them."));
        }

        var driver = new SweepDriver(scenarios, time, options);
        var states = new double[scenarios.Count * size];
        var kinds = new CellKind[scenarios.Count];
        driver.Run(prepare: block =>
        {
            block.States.CopyTo(states.AsSpan(block.First * size));
            block.Kinds.CopyTo(kinds.AsSpan(block.First));
        });
        return new(scenarios, time, states, kinds) { Totals = driver.Totals, Warning = driver.Warning };
    }
}
