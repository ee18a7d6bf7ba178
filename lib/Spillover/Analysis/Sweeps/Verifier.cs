using System.Runtime.CompilerServices;

namespace Spillover;

/// <summary>Polishes one resting point in each lane on the model's own equations, and shows that it is stable.</summary>
internal sealed class Verifier<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The resting point must be within this share of the equilibrium.</summary>
    private const double Near = 1e-2;

    /// <summary>Newton's method has converged when it changes no state by more than this share.</summary>
    private const double Converged = 1e-11;

    private const int MaxIterations = 6;

    /// <summary>This resolves decay that is 1e10 times slower than the fastest rate. Anything slower is left to eigenvalues.</summary>
    private const int MaxSquarings = 36;

    private readonly LogChart chart;
    private readonly int size;
    private readonly Kernel<T> ratesAndJacobian;
    private readonly Lu<T> lu;
    private readonly LaneArray<T> values, extinct, correction, power, square;

    public Verifier(LogChart chart)
    {
        (this.chart, size, lu, State) = (chart, chart.Size, new(chart.Size), new(chart.Model.Size));
        ratesAndJacobian = chart.Equations.Derived(_ =>
        {
            var model = chart.Model;
            var jacobian = chart.States.SelectMany(_ => chart.States, (i, j) => model.JacobianEntries[i * model.Size + j]);
            return KernelCompiler.Compile<T>(model.TapeOf([.. chart.States.Select(i => model.Equations[i]), .. jacobian]), model.Size, model.Parameters.Count);
        });
        (values, extinct, correction, power, square) = (new(size + size * size), new(size), new(size), new(size * size), new(size * size));
    }

    /// <summary>The polished equilibria, with all the model's states.</summary>
    public LaneArray<T> State { get; }

    private Span<T> Jacobian => values.Span[size..];

    /// <summary>Of the lanes in a mask, those whose point in the chart is next to a stable equilibrium.</summary>
    [MethodImpl(Lanes.Hot)]
    public T Verify(ReadOnlySpan<T> point, ReadOnlySpan<T> parameters, T lanes)
    {
        for (var k = 0; k < size; k++)
        {
            extinct[k] = chart.IsLogarithm(k) ? point[k] < RoughOrbits<T>.Rare : 0;
            State[chart.States[k]] = chart.IsLogarithm(k) ? ~extinct[k] & Exp(point[k]) : point[k] & (T.Abs(point[k]) > 1e-7);
        }

        return Stable(Polish(parameters, lanes));
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static T Exp(T x) => Lanes.Exp(x);

    /// <summary>Newton's method with the first Jacobian, which converges only where the equations are as good as linear.</summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private T Polish(ReadOnlySpan<T> parameters, T moving)
    {
        Span<T> state = State.Span, rates = values.Span[..size], step = correction.Span, gone = extinct.Span;
        T converged = 0;
        for (var iteration = 0; iteration < MaxIterations && Lanes.Any(moving); iteration++)
        {
            ratesAndJacobian.Invoke(0, state, parameters, values.Span);
            if (iteration == 0)
            {
                Span<T> matrix = lu.Matrix, jacobian = Jacobian;
                for (var i = 0; i < size; i++)
                {
                    for (var j = 0; j < size; j++)
                    {
                        matrix[i * size + j] = T.Select(gone[i] | gone[j], i == j ? 1 : 0, jacobian[i * size + j]);
                    }
                }

                moving &= lu.Factor();
            }

            for (var k = 0; k < size; k++)
            {
                // A population counts as extinct only if nothing feeds it.
                moving &= ~gone[k] | T.Equal(rates[k], 0);
                step[k] = rates[k];
            }

            lu.Solve(step);
            T near = moving, done = moving;
            for (var k = 0; k < size; k++)
            {
                ref var x = ref state[chart.States[k]];
                var (change, scale) = (T.Abs(step[k]), T.Abs(x));
                near &= change <= (chart.IsLogarithm(k) ? Near * scale : Near * scale + 1e-6);
                done &= change <= Converged * scale;
                x -= moving & ~gone[k] & step[k];
            }

            converged |= done;
            moving = near & ~done;
        }

        return converged;
    }

    /// <summary>
    /// The Cayley transform C = (s - J)⁻¹(s + J) takes the left half-plane to the unit disc, so J is stable if some power of C has
    /// a norm below 1. Repeated squaring finds one for far less work than eigenvalues take.
    /// </summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private T Stable(T undecided)
    {
        // The transposed matrix is built, as it has the same eigenvalues and each solve then fills a row.
        Span<T> matrix = lu.Matrix, jacobian = Jacobian, current = power.Span, next = square.Span;
        var shift = Norm(jacobian) * 1.25;
        for (var entry = 0; entry < matrix.Length; entry++)
        {
            matrix[entry] = -jacobian[entry];
        }

        for (var k = 0; k < size; k++)
        {
            matrix[k * size + k] += shift;
        }

        // The shift makes the diagonal dominant, so no pivoting is needed.
        lu.FactorInOrder();
        current.Clear();
        for (var k = 0; k < size; k++)
        {
            current[k * size + k] = 2 * shift;
            lu.Solve(current.Slice(k * size, size));
            current[k * size + k] -= 1;
        }

        T stable = 0;
        for (var squaring = 0; squaring < MaxSquarings && Lanes.Any(undecided); squaring++)
        {
            Square(current, next);
            var swapped = current;
            current = next;
            next = swapped;
            var norm = Norm(current);
            stable |= undecided & (norm < 0.5);
            undecided &= ~stable & (norm < 1e12);
        }

        return stable;
    }

    /// <summary>The largest row sum, or infinity if an entry is not finite.</summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private T Norm(ReadOnlySpan<T> matrix)
    {
        T norm = 0, total = 0;
        for (var i = 0; i < size; i++)
        {
            T sum = 0;
            foreach (var entry in matrix.Slice(i * size, size))
            {
                sum += T.Abs(entry);
            }

            (norm, total) = (T.Max(norm, sum), total + sum);
        }

        return T.Select(Lanes.IsFinite(total), norm, double.PositiveInfinity);
    }

    // Four entries at a time, since one sum alone would wait on each addition.
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void Square(ReadOnlySpan<T> matrix, Span<T> result)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, size);
            for (var j = 0; j < size; j += 4)
            {
                // Past the end of the row, the last column is done again.
                var (second, third, fourth) = (Math.Min(j + 1, size - 1), Math.Min(j + 2, size - 1), Math.Min(j + 3, size - 1));
                T a = 0, b = 0, c = 0, d = 0;
                for (int k = 0, start = 0; k < row.Length; k++, start += size)
                {
                    var factor = row[k];
                    a = T.MultiplyAdd(factor, matrix[start + j], a);
                    b = T.MultiplyAdd(factor, matrix[start + second], b);
                    c = T.MultiplyAdd(factor, matrix[start + third], c);
                    d = T.MultiplyAdd(factor, matrix[start + fourth], d);
                }

                result[i * size + j] = a;
                result[i * size + second] = b;
                result[i * size + third] = c;
                result[i * size + fourth] = d;
            }
        }
    }
}
