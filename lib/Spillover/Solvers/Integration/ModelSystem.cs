using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>A model's equations y' = f(t, y), and their Jacobian J, with one set of parameters in each lane.</summary>
internal sealed class ModelSystem<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Below this a double loses digits, and arithmetic on it is slow.</summary>
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>
    /// A ratio such as x*y/(x + y) is wrong once its product underflows, and above this a product of three does not.
    /// </summary>
    private const double SmallestInRatios = Doubles.SafeToCube;

    /// <summary>
    /// Stands for zero in taking a limit. Its square is still a number, and rates of its size revive nothing.
    /// </summary>
    private const double NearlyZero = Doubles.SafeToSquare;

    private readonly Kernels kernels;
    private readonly Kernel<T> rates;
    private readonly LaneArray<T> guarded, limits;
    private readonly LaneArray<T> timeDerivative;
    private LaneArray<T> derivatives;
    private SparseLu<T>? lu;

    /// <param name="regime">The equations.</param>
    /// <param name="sharing">Another regime of the same problems, whose parameters and kinds of state are used.</param>
    public ModelSystem(Regime regime, ModelSystem<T>? sharing = null)
    {
        Model = regime.Equations;
        Size = Model.Size;
        kernels = Model.Derived(_ => new Kernels(regime, Model));
        rates = kernels.Rates;
        IsUnguarded = !kernels.HasRoots && !kernels.HasRatios && !kernels.HasPartialBranches;
        Parameters = sharing?.Parameters ?? new(Model.Parameters.Count);
        Nonnegative = sharing?.Nonnegative ?? new(Size);
        guarded = new(Size);
        limits = new(Size);
        timeDerivative = new(Model.IsAutonomous ? 0 : Size);
    }

    public CompiledModel Model { get; }

    public int Size { get; }

    /// <summary>Whether <see cref="Rates"/> evaluates the equations at exactly the state that it is given.</summary>
    public bool IsUnguarded { get; }

    /// <summary>A nonnegative state that falls below this has died out.</summary>
    public double Smallest => kernels.HasRatios ? SmallestInRatios : SmallestNormal;

    public LaneArray<T> Parameters { get; }

    /// <summary>For each state, the mask of lanes in which it cannot become negative.</summary>
    public LaneArray<T> Nonnegative { get; }

    /// <summary>Null until a stiff step has been tried.</summary>
    public GrowingModes<T>? GrowingModes { get; private set; }

    /// <summary>∂f/∂t where <see cref="Factor"/> was last called; empty if f does not depend on time.</summary>
    public ReadOnlySpan<T> TimeDerivative => timeDerivative.Span;

    [MethodImpl(Lanes.Inline)]
    public void Rates(in T time, ReadOnlySpan<T> state, Span<T> rates)
    {
        if (IsUnguarded)
        {
            this.rates.Invoke(time, state, Parameters.Span, rates);
        }
        else
        {
            GuardedRates(time, state, rates);
        }
    }

    /// <summary>
    /// Prepares to solve with the matrix shift·I - J. If that is singular, solutions come out as not finite.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Factor(in T time, ReadOnlySpan<T> state, in T shift)
    {
        // Most problems never turn stiff, and then nothing here is compiled or allocated.
        var entries = kernels.Entries;
        if (lu is null)
        {
            lu = new(Sparsity.Of(Model));
            derivatives = new(entries.Length + timeDerivative.Length);
            GrowingModes = new(Model, isThorough: true);
        }

        var values = derivatives.Span;
        kernels.Derivatives.Invoke(time, state, Parameters.Span, values);
        foreach (ref var value in values)
        {
            // The slope of a root is infinite at zero, where a population that has died out stays.
            value = T.Select(Lanes.IsFinite(value), value, 0);
        }

        values[entries.Length..].CopyTo(timeDerivative.Span);
        lu.Factor(values[..entries.Length], shift);
    }

    /// <inheritdoc cref="Filippov.Return"/>
    public void ReturnToSurfaces(in T time, ReadOnlySpan<T> state, Span<T> move) =>
        kernels.Return.Invoke(time, state, Parameters.Span, move);

    public void Solve(Span<T> vector) => lu!.Solve(vector);

    /// <summary>
    /// An upper bound on the size of the eigenvalues of the Jacobian last factored: its largest row sum, with the
    /// states either as they are or multiplied by the weights, whichever gives less.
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
                plainBound = T.Max(plainBound, plain);
                weightedBound = T.Max(weightedBound, weighted * weights[row]);
                plain = weighted = 0;
            }
        }

        return T.Min(plainBound, weightedBound);
    }

    /// <summary>Looks for growing modes in the Jacobian last factored, which it overwrites.</summary>
    [MethodImpl(Lanes.Hot)]
    public GrowingModes<T> ObserveGrowth(in T lanes, ReadOnlySpan<T> state, ReadOnlySpan<T> rates, in T step)
    {
        // An absent species stays absent, and exact rest stays exact, however unstable they are.
        var entries = kernels.Entries;
        T moving = 0;
        foreach (var rate in rates)
        {
            moving |= T.Abs(rate) > 0;
        }

        for (var k = 0; k < entries.Length; k++)
        {
            derivatives[k] &= ~(T.Equal(state[entries[k].Row], 0) & T.Equal(rates[entries[k].Row], 0));
        }

        GrowingModes!.Observe(lanes & moving, derivatives.Span, step);
        return GrowingModes;
    }

    [MethodImpl(Lanes.Hot)]
    private void GuardedRates(in T time, ReadOnlySpan<T> state, Span<T> result)
    {
        // A stage may overshoot zero although the solution does not, and a root of it would be undefined.
        rates.Invoke(time, RaisedTo(0, state), Parameters.Span, result);
        if (kernels.HasPartialBranches && !Lanes.All(Lanes.AreFinite<T>(result)))
        {
            // A step that looks for a surface goes a little past it, where the branch in force may be undefined.
            FillUndefined(kernels.AsWritten, time, guarded.Span, result);
        }

        if (kernels.HasRatios && !Lanes.All(Lanes.AreFinite<T>(result)))
        {
            // Where populations are absent, 0/0 and 0*ln(0) stand for their limits. An infinite rate stays infinite.
            FillUndefined(rates, time, RaisedTo(NearlyZero, state), result);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FillUndefined(Kernel<T> kernel, in T time, ReadOnlySpan<T> state, Span<T> result)
    {
        kernel.Invoke(time, state, Parameters.Span, limits.Span);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = T.Select(T.Equal(result[i], result[i]), result[i], limits[i]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Span<T> RaisedTo(double floor, ReadOnlySpan<T> state)
    {
        for (var i = 0; i < state.Length; i++)
        {
            guarded[i] = T.Select(Nonnegative[i] & (state[i] < floor), floor, state[i]);
        }

        return guarded.Span;
    }

    private sealed class Kernels(Regime regime, CompiledModel model)
    {
        public Kernel<T> Rates { get; } = Compile(model, model.Equations);

        public bool HasRoots { get; } = Expr.Nodes(model.Equations).Any(IsRoot);

        /// <summary>
        /// Whether anything that is divided by, or whose logarithm is taken, vanishes with the states.
        /// </summary>
        public bool HasRatios { get; } = Expr.Nodes(model.Equations)
            .Where(node => node is { Op: Op.Divide } or { Op: Op.Call, Name: "ln" or "log" or "log10" })
            .Any(node => node.Arguments[^1].Substitute(name => model.States.Contains(name) ? Expr.Zero : null).IsZero);

        /// <summary>Whether there is a jump, and a function that is not defined everywhere.</summary>
        public bool HasPartialBranches { get; } =
            Array.Exists(regime.Surfaces, surface => surface.Kind == SurfaceKind.Jump)
            && Expr.Nodes(model.Equations).Any(node =>
                IsRoot(node) || node is { Op: Op.Call, Name: "ln" or "log" or "log10" or "asin" or "acos" });

        public Kernel<T> AsWritten => field ??= Compile(model, regime.Model.Equations);

        public Kernel<T> Return => field ??= Compile(model, regime.Sliding!.Return);

        /// <summary>The places in the Jacobian that are not always zero, row by row.</summary>
        public (int Row, int Column)[] Entries => field ??= Sparsity.Of(model).Entries;

        /// <summary>Writes those entries, then the derivatives by time if there are any.</summary>
        public Kernel<T> Derivatives => field ??= Compile(model,
        [
            .. model.JacobianEntries.Where(entry => !entry.IsZero),
            .. model.IsAutonomous ? [] : model.Equations.Select(equation => equation.Derivative(Scope.Time)),
        ]);

        private static bool IsRoot(Expr node) =>
            node is { Op: Op.Call, Name: "sqrt" } or { Op: Op.Power, Arguments: [_, { SmallInteger: null }] };

        private static Kernel<T> Compile(CompiledModel model, IReadOnlyList<Expr> outputs) =>
            KernelCompiler.Compile<T>(model.TapeOf(outputs), model.Size, model.Parameters.Count);
    }
}
