using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover.Algebra;

/// <summary>Compiled expressions. Safe to call from several threads. The output must not overlap an input.</summary>
internal delegate void Kernel(
    double time, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, Span<double> output);

/// <summary>
/// A <see cref="Kernel"/> that evaluates one problem in each lane. Without <paramref name="code"/> it interprets the
/// tape.
/// </summary>
internal sealed class Kernel<T>(Tape tape, int stateCount, int parameterCount, Kernel<T>.Code? code)
    where T : unmanaged, ILanes<T>
{
    private readonly int outputCount = tape.Outputs.Length;
    private readonly bool hasZeros = tape.Outputs.Any(output => tape.Instructions[output].Node.IsZero);

    /// <summary>Emitted code. It checks no lengths, and skips outputs that are always zero.</summary>
    public delegate void Code(ref T time, ref T state, ref T parameters, ref T output);

    [MethodImpl(Lanes.Inline)]
    public void Invoke(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> parameters, Span<T> output)
    {
        state = state[..stateCount];
        parameters = parameters[..parameterCount];
        output = output[..outputCount];
        if (code is null)
        {
            Interpret(time, state, parameters, output);
            return;
        }

        if (hasZeros)
        {
            output.Clear();
        }

        ref var states = ref MemoryMarshal.GetReference(state);
        ref var values = ref MemoryMarshal.GetReference(parameters);
        ref var results = ref MemoryMarshal.GetReference(output);
        code(ref time, ref states, ref values, ref results);
        if (typeof(T) == typeof(Pair))
        {
            // The code is for one vector, since two at once would not fit in the registers.
            code(ref Second(ref time), ref Second(ref states), ref Second(ref values), ref Second(ref results));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ref T Second(ref T pair) => ref Unsafe.AddByteOffset(ref pair, Unsafe.SizeOf<Narrow>());

    private void Interpret(T time, ReadOnlySpan<T> state, ReadOnlySpan<T> parameters, Span<T> output)
    {
        T[] inputs = [time, .. state, .. parameters];
        for (var lane = 0; lane < T.Count; lane++)
        {
            var values = tape.Run<double>(Array.ConvertAll(inputs, input => input.Lane(lane)), Arithmetic.Floating);
            for (var i = 0; i < values.Length; i++)
            {
                output[i].Lane(lane) = values[i];
            }
        }
    }
}
