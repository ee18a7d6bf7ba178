using System.Runtime.CompilerServices;

namespace Spillover.Analysis;

/// <summary>
/// One step of the Rosenbrock method RODAS along a <see cref="LogChart"/> in each lane. It is kept beside
/// <see cref="Rosenbrock{T}"/> for speed. Each stage, with its linear algebra, is straight-line code for this model's
/// pattern of zeros, and exponentials have only eight digits: with <see cref="Lanes.Exp"/>, a map takes 1.3 times as
/// long.
/// </summary>
[SkipLocalsInit]
internal sealed class RodasStep<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Exponentials stay between 1e-130 and 1e130, so that their products neither vanish nor overflow.
    /// </summary>
    public const double LargestExponent = 300;

    private readonly RodasFormulas code;
    private readonly CompiledPart[] parts;
    private readonly Kernel<T> constants, rates, jacobian;
    private readonly LaneArray<T> memory;

    public RodasStep(LogChart chart)
    {
        code = chart.Equations.Derived(_ => new RodasFormulas(chart));
        (constants, rates, jacobian, parts) = chart.Equations.Derived(_ => new Kernels(
            Compile(code.Constants), Compile(code.Rates), Compile(code.Jacobian),
            [.. code.Parts.Select(part => new CompiledPart(Compile(part.Formulas), part.Output, part.Exponents))]));
        memory = new(code.Names.Count);
        Point = memory[code.Point];
        Displacement = memory[code.Displacement];
        Next = memory[code.Next];
        Error = memory[code.Error];
        NextDisplacement = memory[code.NextDisplacement];
    }

    /// <summary>Opens with the parameters of the chart's equations.</summary>
    public ReadOnlySpan<T> Parameters => memory.Span;

    /// <summary>Where the step starts.</summary>
    public LaneArray<T> Point { get; }

    /// <summary>A small displacement of <see cref="Point"/>.</summary>
    public LaneArray<T> Displacement { get; }

    public LaneArray<T> Next { get; }

    public LaneArray<T> Error { get; }

    /// <summary>What the linearised equations make of <see cref="Displacement"/> by the end of the step.</summary>
    public LaneArray<T> NextDisplacement { get; }

    /// <summary>
    /// Takes the model's parameters, and returns the mask of lanes in which the chart's dropped terms do vanish.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T SetParameters(ReadOnlySpan<T> parameters)
    {
        var all = memory.Span;
        Lanes.Copy(parameters, all);
        constants.Invoke(0, default, all, all[code.ConstantValues]);
        return T.Equal(all[code.ConstantValues][^1], 0);
    }

    /// <summary>Writes the rates at <see cref="Point"/>.</summary>
    public void Rates(Span<T> output)
    {
        Run(0, parts.AsSpan(0, 1));
        rates.Invoke(0, default, memory.Span, output);
    }

    /// <summary>
    /// Writes the Jacobian at the start of the last attempt, without the entries that are always zero.
    /// </summary>
    public void Jacobian(Span<T> output) => jacobian.Invoke(0, default, memory.Span, output);

    [MethodImpl(Lanes.Inline)]
    public void Attempt(in T step) => Run(1 / step, parts);

    /// <summary>
    /// Exponentials to 3e-9, as 2ⁿ exp(r), with exp(r) interpolated at seven Chebyshev points of |r| ≤ ln(2)/2.
    /// </summary>
    // Inlined, this would use up its caller's budget, and lane operations would become calls, ten times slower.
    [MethodImpl(Lanes.Hot)]
    private static void Exponentiate(Span<T> values)
    {
        // Adding this rounds to an integer, and leaves that integer plus the exponent's bias in the low bits.
        const double Rounder = 6755399441055744.0 + 1023;
        const double Log2OfE = 1.4426950408889634, LnOf2 = 0.6931471805599453;
        foreach (ref var value in values)
        {
            var x = T.Min(T.Max(value, -LargestExponent), LargestExponent);
            var rounded = T.MultiplyAdd(x, Log2OfE, Rounder);
            var r = T.MultiplyAdd(rounded - Rounder, -LnOf2, x);
            var sum = T.MultiplyAdd(r, 0.0013941108433972674, 0.008375126398153335);
            sum = T.MultiplyAdd(T.MultiplyAdd(sum, r, 0.04166635289677516), r, 0.16666415514653277);
            sum = T.MultiplyAdd(T.MultiplyAdd(sum, r, 0.5000000047117757), r, 1.000000037716214);
            value = T.MultiplyAdd(sum, r, 1) * T.ShiftIntoExponent(rounded);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Run(in T perStep, ReadOnlySpan<CompiledPart> sequence)
    {
        var all = memory.Span;
        foreach (ref readonly var part in sequence)
        {
            part.Kernel.Invoke(perStep, default, all, all[part.Output]);
            Exponentiate(all[part.Exponents]);
        }
    }

    private Kernel<T> Compile(Expr[] formulas) =>
        KernelCompiler.Compile<T>(new(formulas, [Scope.Time, .. code.Names]), 0, code.Names.Count);

    private readonly record struct CompiledPart(Kernel<T> Kernel, Range Output, Range Exponents);

    private sealed record Kernels(Kernel<T> Constants, Kernel<T> Rates, Kernel<T> Jacobian, CompiledPart[] Parts);
}
