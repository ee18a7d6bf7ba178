namespace Spillover;

/// <summary>What a cell of a sweep holds.</summary>
public enum CellKind : byte
{
    /// <summary>No answer: the orbit did not settle, or did not reach the time asked for.</summary>
    Unsettled,

    /// <summary>A polished, stable equilibrium.</summary>
    Equilibrium,

    /// <summary>The state averaged over one period of a stable cycle.</summary>
    Cycle,

    /// <summary>The state at the time asked for.</summary>
    Final,
}

/// <summary>
/// One state for each set of parameters in a sweep. Cells are in order with the last axis fastest, or as in the table.
/// </summary>
public sealed class SweepResult
{
    private readonly double[] states;

    internal SweepResult(Scenarios scenarios, double? time, double[] states, CellKind[] kinds)
    {
        Scenarios = scenarios;
        Time = time;
        this.states = states;
        Kinds = kinds.AsReadOnly();
        UnsettledCount = kinds.Count(kind => kind == CellKind.Unsettled);
    }

    /// <summary>The model, at the first cell's parameters.</summary>
    public Model Model => Scenarios.Model;

    /// <summary>The axes of the grid; none if the sweep was over a table.</summary>
    public IReadOnlyList<Axis> Axes => Scenarios.Axes;

    /// <summary>The table that the sweep was over, with its labels; null for a grid.</summary>
    public ScenarioTable? Table => Scenarios.Table;

    /// <summary>The time at which the states were taken; null for attractors.</summary>
    public double? Time { get; }

    /// <summary>The number of cells.</summary>
    public int Count => Scenarios.Count;

    /// <summary>What each cell holds.</summary>
    public IReadOnlyList<CellKind> Kinds { get; }

    /// <summary>How many cells have no answer. <c>ModelAt(cell).Attractor().Reason</c> says why one has none.</summary>
    public int UnsettledCount { get; }

    /// <summary>
    /// The totals that every cell conserves, as in the first cell. Attractors are those at the start's totals.
    /// </summary>
    public IReadOnlyList<ConservedTotal> Totals { get; internal init; } = [];

    /// <summary>Why some cells are less accurate than the tolerance asks, or null if no cause was seen.</summary>
    public string? Warning { get; internal init; }

    internal Scenarios Scenarios { get; }

    /// <summary>An expression's value in each cell. Where it uses a state, unsettled cells give NaN.</summary>
    /// <exception cref="InputException">A name is unknown.</exception>
    public double[] this[Expr quantity]
    {
        get
        {
            var expanded = Model.Expand(quantity);
            var kernel = Contact.Observe(Model.Compiled, expanded);
            var usesState = expanded.Symbols.Any(Model.Start.ContainsKey);
            var changed = Model.Compiled.Events.SelectMany(each => each.Actions, (_, action) => action.Name);
            var stale = changed.Intersect(Model.Parameters.Names).Intersect(expanded.Symbols);
            if (usesState && stale.FirstOrDefault() is { } name)
            {
                throw new InputException(
                    $"An event changes '{name}', and a sweep keeps only its first value. "
                    + $"Make it a state, with {name}' = 0.");
            }

            var values = new double[Count];
            var parameters = new double[Model.Parameters.Count];
            for (var cell = 0; cell < Count; cell++)
            {
                Scenarios.Write(cell, parameters);
                kernel(Time ?? 0, Row(cell), parameters, values.AsSpan(cell));

                // A comparison with NaN is 0, which would pass for an answer.
                values[cell] = usesState && Kinds[cell] == CellKind.Unsettled ? double.NaN : values[cell];
            }

            return values;
        }
    }

    /// <summary>The model with one cell's parameters.</summary>
    /// <exception cref="InputException">There is no such cell.</exception>
    public Model ModelAt(int cell) => Scenarios.ModelAt(Checked(cell));

    /// <summary>The state in one cell.</summary>
    /// <exception cref="InputException">There is no such cell.</exception>
    /// <exception cref="SolverException">The cell is unsettled.</exception>
    public Values StateAt(int cell) => Kinds[Checked(cell)] == CellKind.Unsettled
        ? throw new SolverException($"Cell {cell} is unsettled, so it has no state.")
        : new(Model.States, Row(cell));

    private ReadOnlySpan<double> Row(int cell) => states.AsSpan(cell * Model.States.Count, Model.States.Count);

    private int Checked(int cell) => cell >= 0 && cell < Count
        ? cell
        : throw new InputException(
            FormattableString.Invariant($"There is no cell {cell}: the cells are numbered from 0 to {Count - 1}."));
}
