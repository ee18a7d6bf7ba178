using System.Runtime.CompilerServices;

namespace Spillover;

/// <summary>A model's equations with one set of parameters in each lane.</summary>
internal sealed class ModelSystem<T> : IStiffSystem<T> where T : unmanaged, ILanes<T>
{
    private readonly Kernels kernels;
    private readonly Kernel<T> rates;
    private readonly bool needsNonnegative;
    private readonly LaneArray<T> guarded;
    private readonly LaneArray<T> timeDerivative;
    private LaneArray<T> derivatives;
    private Lu<T>? lu;

    public ModelSystem(CompiledModel model)
    {
        kernels = model.Derived(compiled => new Kernels(compiled));
        (rates, needsNonnegative) = (kernels.Rates, kernels.NeedsNonnegative);
        (Model, Size) = (model, model.Size);
        Parameters = new(model.Parameters.Count);
        Nonnegative = new(Size);
        guarded = new(Size);
        timeDerivative = new(model.IsAutonomous ? 0 : Size);
    }

    public CompiledModel Model { get; }

    public int Size { get; }

    /// <summary>Whether <see cref="Rates"/> evaluates the equations at exactly the state that it is given.</summary>
    public bool IsUnguarded => !needsNonnegative;

    public LaneArray<T> Parameters { get; }

    /// <summary>For each state, the mask of lanes in which it cannot become negative.</summary>
    public LaneArray<T> Nonnegative { get; }

    public ReadOnlySpan<T> TimeDerivative => timeDerivative.Span;

    [MethodImpl(Lanes.Inline)]
    public void Rates(in T time, ReadOnlySpan<T> state, Span<T> rates) =>
        this.rates.Invoke(time, needsNonnegative ? Guard(state) : state, Parameters.Span, rates);

    [MethodImpl(Lanes.Hot)]
    public void Factor(in T time, ReadOnlySpan<T> state, in T shift)
    {
        // Most problems never turn stiff, and then nothing here is compiled or allocated.
        var entries = kernels.Entries;
        if (lu is null)
        {
            (lu, derivatives) = (new(Size), new(entries.Length + timeDerivative.Length));
        }

        var values = derivatives.Span;
        kernels.Derivatives.Invoke(time, state, Parameters.Span, values);
        foreach (ref var value in values)
        {
            // The slope of a root is infinite at zero, where a population that has died out stays.
            value = T.Select(Lanes.IsFinite(value), value, 0);
        }

        values[entries.Length..].CopyTo(timeDerivative.Span);
        var matrix = lu.Matrix;
        matrix.Clear();
        for (var i = 0; i < entries.Length; i++)
        {
            matrix[entries[i].Row * Size + entries[i].Column] = -values[i];
        }

        for (var i = 0; i < Size; i++)
        {
            matrix[i * Size + i] += shift;
        }

        lu.FactorInOrder();
    }

    public void Solve(Span<T> vector) => lu!.Solve(vector);

    /// <summary>
    /// An upper bound on the size of the eigenvalues of the Jacobian last factored: its largest row sum, with the states either
    /// as they are or multiplied by the weights, whichever gives less.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T FastestRate(ReadOnlySpan<T> weights)
    {
        T plainBound = 0, weightedBound = 0, plain = 0, weighted = 0;
        var entries = kernels.Entries;
        for (var i = 0; i < entries.Length; i++)
        {
            var (row, column) = entries[i];
            plain += T.Abs(derivatives[i]);
            weighted += T.Abs(derivatives[i]) / weights[column];
            if (i + 1 == entries.Length || entries[i + 1].Row != row)
            {
                (plainBound, weightedBound) = (T.Max(plainBound, plain), T.Max(weightedBound, weighted * weights[row]));
                plain = weighted = 0;
            }
        }

        return T.Min(plainBound, weightedBound);
    }

    // A stage may overshoot zero although the solution does not, and a root of it would be undefined.
    [MethodImpl(Lanes.Hot)]
    private Span<T> Guard(ReadOnlySpan<T> state)
    {
        for (var i = 0; i < state.Length; i++)
        {
            guarded[i] = T.Select(Nonnegative[i] & (state[i] < 0), 0, state[i]);
        }

        return guarded.Span;
    }

    private sealed class Kernels(CompiledModel model)
    {
        public Kernel<T> Rates { get; } = Compile(model, model.Equations);

        public bool NeedsNonnegative { get; } =
            Expr.Nodes(model.Equations).Any(node => node is { Op: Op.Call, Name: "sqrt" } or { Op: Op.Power, Arguments: [_, { SmallInteger: null }] });

        /// <summary>The places in the Jacobian that are not always zero, row by row.</summary>
        public (int Row, int Column)[] Entries =>
            field ??= [.. model.JacobianEntries.Index().Where(entry => !entry.Item.IsZero).Select(entry => Math.DivRem(entry.Index, model.Size))];

        /// <summary>Writes those entries, then the derivatives by time if there are any.</summary>
        public Kernel<T> Derivatives => field ??= Compile(model,
        [
            .. model.JacobianEntries.Where(entry => !entry.IsZero),
            .. model.IsAutonomous ? [] : model.Equations.Select(equation => equation.Derivative(Scope.Time)),
        ]);

        private static Kernel<T> Compile(CompiledModel model, IReadOnlyList<Expr> outputs) =>
            KernelCompiler.Compile<T>(model.TapeOf(outputs), model.Size, model.Parameters.Count);
    }
}
