using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Spillover;

/// <summary>Compiled expressions. Safe to call from several threads.</summary>
internal delegate void Kernel(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, Span<double> output);

/// <summary>Turns a tape, whose inputs are the time, the states and the parameters, into machine code.</summary>
internal static class KernelCompiler
{
    /// <summary>A method holds at most 65,535 locals, and compiling one so large takes longer than it saves.</summary>
    private const int MaxCompiledInstructions = 30_000;

    private const int MaxUnrolledPower = 8;

    private delegate void Code(double time, ref double state, ref double parameters, ref double output);

    public static Kernel Compile(Tape tape, int stateCount, int parameterCount)
    {
        if (tape.Instructions.Count > MaxCompiledInstructions)
        {
            return (time, state, parameters, output) => tape.Run([time, .. state[..stateCount], .. parameters], Arithmetic.Floating).CopyTo(output);
        }

        var code = Emit(tape, stateCount);
        return (time, state, parameters, output) =>
        {
            // Slicing checks the lengths, which the emitted code does not.
            output = output[..tape.Outputs.Length];
            output.Clear();
            code(time, ref MemoryMarshal.GetReference(state[..stateCount]), ref MemoryMarshal.GetReference(parameters[..parameterCount]),
                ref MemoryMarshal.GetReference(output));
        };
    }

    private static Code Emit(Tape tape, int stateCount)
    {
        var reference = typeof(double).MakeByRefType();
        var method = new DynamicMethod("Kernel", null, [typeof(double), reference, reference, reference], typeof(KernelCompiler).Module, true);
        var il = method.GetILGenerator();
        var locals = new List<LocalBuilder>();
        foreach (var (node, arguments, input) in tape.Instructions)
        {
            if (input == 0)
            {
                il.Emit(OpCodes.Ldarg_0);
            }
            else if (input > 0)
            {
                Address(il, input <= stateCount ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2, input <= stateCount ? input - 1 : input - 1 - stateCount);
                il.Emit(OpCodes.Ldind_R8);
            }
            else
            {
                Operation(il, node, Array.ConvertAll(arguments, argument => locals[argument]));
            }

            locals.Add(il.DeclareLocal(typeof(double)));
            il.Emit(OpCodes.Stloc, locals[^1]);
        }

        foreach (var (index, instruction) in tape.Outputs.Index().Where(output => !tape.Instructions[output.Item].Node.IsZero))
        {
            Address(il, OpCodes.Ldarg_3, index);
            il.Emit(OpCodes.Ldloc, locals[instruction]);
            il.Emit(OpCodes.Stind_R8);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Code>();
    }

    private static void Address(ILGenerator il, OpCode loadStart, int index)
    {
        il.Emit(loadStart);
        il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private static void Operation(ILGenerator il, Expr node, LocalBuilder[] arguments)
    {
        if (node.Op == Op.Power && node.Arguments[1].SmallInteger is >= 1 and <= MaxUnrolledPower and var power)
        {
            il.Emit(OpCodes.Ldloc, arguments[0]);
            for (var i = 1; i < power; i++)
            {
                il.Emit(OpCodes.Ldloc, arguments[0]);
                il.Emit(OpCodes.Mul);
            }

            return;
        }

        if (node.Op is >= Op.Power and <= Op.Or)
        {
            il.Emit(OpCodes.Ldc_I4, (int)node.Op);
        }

        Array.ForEach(arguments, argument => il.Emit(OpCodes.Ldloc, argument));
        switch (node.Op)
        {
            case Op.Number: il.Emit(OpCodes.Ldc_R8, node.Approximation); break;
            case Op.Negate: il.Emit(OpCodes.Neg); break;
            case Op.Add: il.Emit(OpCodes.Add); break;
            case Op.Subtract: il.Emit(OpCodes.Sub); break;
            case Op.Multiply: il.Emit(OpCodes.Mul); break;
            case Op.Divide: il.Emit(OpCodes.Div); break;
            case Op.If: il.Emit(OpCodes.Call, ((Delegate)Arithmetic.Choose).Method); break;
            case Op.Call: il.Emit(OpCodes.Call, node.Function!.Body.Method); break;
            default: il.Emit(OpCodes.Call, ((Delegate)Arithmetic.Binary).Method); break;
        }
    }
}
