using System.Runtime.CompilerServices;

namespace Spillover.Analysis;

/// <summary>
/// Polishes the resting point of the orbit in each lane by the simplified Newton method, on the model's own equations,
/// and shows by a <see cref="CayleyTest{T}"/> that it attracts.
/// </summary>
[SkipLocalsInit]
internal sealed class EquilibriumVerifier<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Newton's method has converged when it changes no state by more than this share.</summary>
    private const double Converged = 1e-11;

    /// <summary>Enough to converge where the equations are as good as linear, and only there.</summary>
    private const int MaxIterations = 6;

    /// <summary>A state that may change sign is tried at exactly zero, once below this share of its peak.</summary>
    private const double NearZero = 1e-4;

    private readonly int size;
    private readonly int[] places;
    private readonly bool[] isLogarithm;
    private readonly RodasIntegrator<T> orbits;
    private readonly Kernel<T> ratesAndJacobian;
    private readonly Lu<T> lu;
    private readonly CayleyTest<T>[] blocks;
    private readonly LaneArray<T> values, extinct, units, correction, displaced, valuesThere;

    public EquilibriumVerifier(LogChart chart, RodasIntegrator<T> orbits)
    {
        var model = chart.Model;
        this.orbits = orbits;
        size = chart.Size;
        places = chart.States;
        isLogarithm = [.. Enumerable.Range(0, size).Select(chart.IsLogarithm)];
        ratesAndJacobian = chart.Equations.Derived(_ =>
        {
            var jacobian = places.SelectMany(_ => places, (i, j) => model.JacobianEntries[i * model.Size + j]);
            var tape = model.TapeOf([.. places.Select(i => model.Equations[i]), .. jacobian]);
            return KernelCompiler.Compile<T>(tape, model.Size, model.Parameters.Count);
        });
        lu = new(size);
        blocks = [.. Sparsity.Of(chart.Equations).Blocks.Select(block => new CayleyTest<T>(size, block))];
        extinct = new(size);
        units = new(size);
        correction = new(size);
        State = new(model.Size);
        displaced = new(model.Size);
        values = new(size + size * size);
        valuesThere = new(size + size * size);
    }

    /// <summary>The polished equilibria, with all the model's states.</summary>
    public LaneArray<T> State { get; }

    /// <summary>Of the lanes in a mask, those whose orbit is within its own uncertainty of an equilibrium.</summary>
    [MethodImpl(Lanes.Hot)]
    public T Polish(ReadOnlySpan<T> parameters, T moving)
    {
        LeaveChart();
        T converged = 0;
        for (var iteration = 0; iteration < MaxIterations && Lanes.Any(moving); iteration++)
        {
            ratesAndJacobian.Invoke(0, State.Span, parameters, values.Span);
            if (iteration == 0)
            {
                moving &= FactorWithoutExtinct();
            }

            moving = Correct(moving, out var done);
            converged |= done;
        }

        return converged;
    }

    /// <summary>
    /// Of the polished lanes in a mask, those whose equilibrium is stable, and is so throughout the orbit's
    /// uncertainty.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public T Attracts(ReadOnlySpan<T> parameters, T lanes)
    {
        var jacobian = values.Span[size..];
        var shift = blocks[0].ShiftFor(jacobian);
        var decay = DecayTime(jacobian, shift, lanes);
        lanes &= Lanes.IsFinite(decay);

        // A second equilibrium or a small cycle could hide within the uncertainty. The Jacobian at its edge would then
        // differ, in its entries or in its rate of decay.
        var there = DisplacedJacobian(parameters);
        lanes &= AreAlike(jacobian, there);
        return lanes & (T.Abs(DecayTime(there, shift, lanes) - decay) <= 1);
    }

    /// <summary>That of the slowest block. Parts that do not interact are far cheaper to test apart.</summary>
    [MethodImpl(Lanes.Hot)]
    private T DecayTime(ReadOnlySpan<T> jacobian, in T shift, in T lanes)
    {
        T slowest = 0;
        foreach (var block in blocks)
        {
            slowest = T.Max(slowest, block.DecayTime(jacobian, shift, lanes));
        }

        return slowest;
    }

    /// <summary>Turns the coordinates at which the orbits rest into states.</summary>
    [MethodImpl(Lanes.Hot)]
    private void LeaveChart()
    {
        var point = orbits.Point;
        for (var k = 0; k < size; k++)
        {
            if (isLogarithm[k])
            {
                extinct[k] = point[k] < RodasIntegrator<T>.Rare;
                State[places[k]] = ~extinct[k] & Lanes.Exp(point[k]);
                units[k] = State[places[k]];
            }
            else
            {
                extinct[k] = 0;
                State[places[k]] = point[k] & (T.Abs(point[k]) > NearZero * orbits.Units[k]);
                units[k] = orbits.Units[k];
            }
        }
    }

    /// <summary>Factors the Jacobian, with the identity in the rows and columns of extinct populations.</summary>
    [MethodImpl(Lanes.Hot)]
    private T FactorWithoutExtinct()
    {
        Span<T> matrix = lu.Matrix, jacobian = values.Span[size..], gone = extinct.Span;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                matrix[i * size + j] = T.Select(gone[i] | gone[j], i == j ? 1 : 0, jacobian[i * size + j]);
            }
        }

        return lu.Factor();
    }

    /// <summary>Makes one Newton correction, and returns the mask of lanes that need another.</summary>
    [MethodImpl(Lanes.Hot)]
    private T Correct(T moving, out T done)
    {
        Span<T> state = State.Span, rates = values.Span[..size], step = correction.Span, gone = extinct.Span;
        for (var k = 0; k < size; k++)
        {
            // A population counts as extinct only if nothing feeds it.
            moving &= ~gone[k] | T.Equal(rates[k], 0);
            step[k] = rates[k];
        }

        lu.Solve(step);
        T near = moving, still = moving, uncertainty = orbits.Uncertainty;
        for (var k = 0; k < size; k++)
        {
            ref var x = ref state[places[k]];
            var change = T.Abs(step[k]);
            near &= change <= uncertainty * units[k];
            still &= change <= Converged * T.Abs(x);
            x -= moving & ~gone[k] & step[k];
        }

        done = near & still;
        return near & ~still;
    }

    /// <summary>
    /// The lanes in which no row of the Jacobian changes by more than a third, with each state in its own unit, and
    /// the rates are as the Jacobian predicts. A mirror image of the equilibrium would have the same Jacobian.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T AreAlike(ReadOnlySpan<T> here, ReadOnlySpan<T> there)
    {
        T alike = Lanes.Mask(true);
        for (var i = 0; i < size; i++)
        {
            T total = 0, change = 0, unexplained = valuesThere[i];
            for (var j = 0; j < size; j++)
            {
                total += T.Abs(here[i * size + j]) * units[j];
                change += T.Abs(there[i * size + j] - here[i * size + j]) * units[j];
                unexplained -= here[i * size + j] * (displaced[places[j]] - State[places[j]]);
            }

            alike &= (3 * change <= total) & (3 * T.Abs(unexplained) <= total * orbits.Uncertainty);
        }

        return alike;
    }

    /// <summary>
    /// The Jacobian at the edge of the uncertainty, as the chart has it, so that a rare species is no special case.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private Span<T> DisplacedJacobian(ReadOnlySpan<T> parameters)
    {
        Span<T> there = valuesThere.Span, here = values.Span, point = displaced.Span;
        for (var k = 0; k < size; k++)
        {
            point[places[k]] = State[places[k]] + orbits.Uncertainty * SplitMix.Direction(k) * units[k];
        }

        ratesAndJacobian.Invoke(0, point, parameters, there);
        for (var i = 0; i < size; i++)
        {
            var row = size + i * size;
            there[row + i] -= isLogarithm[i] ? there[i] / point[places[i]] : 0;
            for (var entry = row; entry < row + size; entry++)
            {
                there[entry] = T.Select(extinct[i], here[entry], there[entry]);
            }
        }

        return there[size..];
    }
}
