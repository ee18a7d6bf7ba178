using System.Runtime.CompilerServices;

namespace Spillover;

/// <summary>
/// The equations of a <see cref="LogChart"/> in lanes, made as cheap as a rough pass allows: exponentials have eight digits and
/// are shared between the rates and the Jacobian, and the linear algebra is straight-line code for this model's pattern of zeros.
/// </summary>
internal sealed class QuickSystem<T> : IStiffSystem<T> where T : unmanaged, ILanes<T>
{
    private readonly Kernels kernels;
    private readonly LaneArray<T> inputs, factors, solution, constants;
    private readonly int parameterCount;

    public QuickSystem(LogChart chart)
    {
        kernels = chart.Equations.Derived(_ => new Kernels(chart));
        (Size, parameterCount) = (chart.Size, chart.Model.Parameters.Count);
        (inputs, factors, solution) = (new(chart.Exponentials.Count + Size), new(kernels.FactorCount), new(Size));
        constants = new(chart.Equations.Parameters.Count + 1);
    }

    public int Size { get; }

    public ReadOnlySpan<T> TimeDerivative => default;

    /// <summary>Takes the model's parameters, and returns the mask of lanes in which the chart's dropped terms do vanish.</summary>
    public T SetParameters(ReadOnlySpan<T> parameters)
    {
        parameters.CopyTo(constants.Span);
        kernels.Constants.Invoke(0, default, parameters, constants.Span[parameterCount..]);
        return T.Equal(constants.Span[^1], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rates(in T time, ReadOnlySpan<T> state, Span<T> rates)
    {
        var values = inputs.Span;
        kernels.Inputs.Invoke(time, state, default, values);
        Exponentiate(values[..^Size]);
        kernels.Rates.Invoke(time, values, constants.Span, rates);
    }

    /// <summary>The state must be the one at which <see cref="Rates"/> was last called.</summary>
    public void Factor(in T time, ReadOnlySpan<T> state, in T shift) => kernels.Factor.Invoke(shift, inputs.Span, constants.Span, factors.Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<T> vector)
    {
        var result = solution.Span;
        kernels.Solve.Invoke(0, vector, factors.Span, result);
        for (var i = 0; i < result.Length; i++)
        {
            vector[i] = result[i];
        }
    }

    /// <summary>Exponentials to about 1e-8. They stay between 1e-130 and 1e130, so products neither vanish nor overflow.</summary>
    // Inlined, this would use up its caller's budget, and the lane operations would become calls that are ten times slower.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Exponentiate(Span<T> values)
    {
        // Adding this rounds to an integer, and leaves that integer plus the exponent's bias in the low bits.
        const double Rounder = 6755399441055744.0 + 1023;
        foreach (ref var value in values)
        {
            var x = T.Min(T.Max(value, -300), 300);
            var rounded = T.MultiplyAdd(x, 1.4426950408889634, Rounder);
            var r = T.MultiplyAdd(rounded - Rounder, -0.6931471805599453, x);
            var square = r * r;
            var even = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(square, 1.0 / 720, 1.0 / 24), square, 1.0 / 2), square, 1);
            var odd = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(square, 1.0 / 5040, 1.0 / 120), square, 1.0 / 6), square, 1);
            value = T.MultiplyAdd(odd, r, even) * T.ShiftIntoExponent(rounded);
        }
    }

    private sealed class Kernels
    {
        public Kernels(LogChart chart)
        {
            var (equations, size) = (chart.Equations, chart.Size);
            var names = chart.Exponentials.Index().ToDictionary(each => each.Item, each => $"#e{each.Index}");
            Expr[] Lifted(IReadOnlyList<Expr> roots) => Expr.Fold<Expr>(roots, (node, arguments) =>
                node.Op == Op.Call && names.TryGetValue(node, out var name) ? Expr.Symbol(name)
                : arguments.IsEmpty ? node
                : node.Op == Op.Call ? Expr.Call(node.Function!, [.. arguments])
                : Expr.Node(node.Op, [.. arguments]));

            string[] inputs = [.. names.Values, .. equations.States];
            var dropped = chart.DroppedConstants.Aggregate(Expr.Zero, (sum, constant) => sum + MathFunction.Call("abs", constant));
            Constants = Compile([.. chart.Constants, dropped], [], chart.Model.Parameters);
            Inputs = Compile([.. names.Keys.Select(exponential => exponential.Arguments[0]), .. equations.States.Select(Expr.Symbol)], equations.States, []);
            Rates = Compile(Lifted(equations.Equations), inputs, equations.Parameters);

            // The shift comes in where a kernel takes the time.
            var lu = new SymbolicLu(size, [.. Lifted(equations.JacobianEntries).Select((entry, k) => k / size == k % size ? Expr.Symbol(Scope.Time) - entry : -entry)]);
            (Factor, FactorCount) = (Compile(lu.Factors, inputs, equations.Parameters), lu.Factors.Count);
            Solve = Compile(lu.Solve([.. equations.States.Select(Expr.Symbol)]), equations.States, lu.FactorNames);
        }

        /// <summary>Writes the chart's constants, and then the total size of those that it dropped.</summary>
        public Kernel<T> Constants { get; }

        /// <summary>Writes the exponents, and then the coordinates themselves.</summary>
        public Kernel<T> Inputs { get; }

        public Kernel<T> Rates { get; }

        public Kernel<T> Factor { get; }

        public int FactorCount { get; }

        public Kernel<T> Solve { get; }

        private static Kernel<T> Compile(IReadOnlyList<Expr> outputs, IReadOnlyList<string> states, IReadOnlyList<string> parameters) =>
            KernelCompiler.Compile<T>(new(outputs, [Scope.Time, .. states, .. parameters]), states.Count, parameters.Count);
    }
}
