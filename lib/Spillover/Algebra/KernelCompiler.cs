using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Spillover.Algebra;

/// <summary>
/// Turns a tape, whose inputs are the time, the states and the parameters, into machine code for any lane type.
/// </summary>
/// <remarks>
/// The code is written in the runtime's own vector types and reuses its locals, because the JIT stops inlining, and
/// then optimising, in methods with many locals. Products are fused into sums only where the tape says so, so
/// identical patches stay identical.
/// </remarks>
internal sealed class KernelCompiler
{
    /// <summary>A longer tape is interpreted, because compiling it takes more time than it saves.</summary>
    private const int MaxCompiledInstructions = 100_000;

    /// <summary>
    /// A tape that must keep more values at once is interpreted, because they could overflow the stack.
    /// </summary>
    private const int MaxLocals = 4000;

    /// <summary>A whole power up to this is multiplied out, which is far quicker than Math.Pow.</summary>
    private const int MaxUnrolledPower = 8;

    // The places of the emitted method's arguments. The tape comes first.
    private const int TimeArgument = 1, StateArgument = 2, ParameterArgument = 3, OutputArgument = 4;

    /// <summary>
    /// An output written this many instructions ago is read back, which frees its register. Left to itself, the JIT
    /// spills the values that are wanted soonest, to a stack that is not aligned.
    /// </summary>
    private const int LongAgo = 35;

    /// <summary>For each lane type, the runtime's vector and the class that has its functions.</summary>
    private static readonly Dictionary<Type, (Type Vector, Type Functions)> VectorTypes = new()
    {
        [typeof(Scalar)] = (typeof(double), typeof(double)),
        [typeof(Narrow)] = (typeof(Vector<double>), typeof(Vector)),
        [typeof(Wide)] = (typeof(Vector512<double>), typeof(Vector512)),
    };

    private readonly Tape tape;
    private readonly int stateCount, stride;
    private readonly ILGenerator il;
    private readonly Type lanes, vector, functions;
    private readonly LocalBuilder[] results;
    private readonly ILookup<int, int> outputsOf;
    private int current;

    private KernelCompiler(Tape tape, int stateCount, ILGenerator il, Type lanes)
    {
        this.tape = tape;
        this.stateCount = stateCount;
        this.il = il;
        this.lanes = lanes == typeof(Pair) ? typeof(Narrow) : lanes;
        stride = RuntimeHelpers.SizeOf(lanes.TypeHandle);
        (vector, functions) = VectorTypes[this.lanes];
        results = new LocalBuilder[tape.Instructions.Count];
        outputsOf = tape.Outputs.Index().ToLookup(output => output.Item, output => output.Index);
    }

    private bool IsScalar => lanes == typeof(Scalar);

    public static Kernel Compile(Tape tape, int stateCount, int parameterCount)
    {
        var kernel = Compile<Scalar>(tape, stateCount, parameterCount);
        return (time, state, parameters, output) =>
            kernel.Invoke(time, state.AsLanes(), parameters.AsLanes(), output.AsLanes());
    }

    public static Kernel<T> Compile<T>(Tape tape, int stateCount, int parameterCount) where T : unmanaged, ILanes<T>
    {
        var reference = typeof(T).MakeByRefType();
        Type[] signature = [typeof(Tape), reference, reference, reference, reference];
        var method = new DynamicMethod("Kernel", null, signature, typeof(Tape).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        var emitted = tape.Instructions.Count <= MaxCompiledInstructions
            && new KernelCompiler(tape, stateCount, method.GetILGenerator(), typeof(T)).TryEmit();

        // A delegate bound to a first argument is called directly; an unbound one goes through a stub.
        return new(tape, stateCount, parameterCount, emitted ? method.CreateDelegate<Kernel<T>.Code>(tape) : null);
    }

    private bool TryEmit()
    {
        var lastUse = new int[results.Length];
        foreach (var (index, instruction) in tape.Instructions.Index())
        {
            lastUse[index] = index;
            Array.ForEach(instruction.Arguments, argument => lastUse[argument] = index);
        }

        var free = new Stack<LocalBuilder>();
        var locals = 0;
        void Release(int[] values)
        {
            foreach (var spent in values.Distinct().Where(value => lastUse[value] == current))
            {
                if (results[spent] is { } local)
                {
                    free.Push(local);
                }
            }
        }

        foreach (var (index, (node, arguments, _)) in tape.Instructions.Index())
        {
            current = index;
            if (!IsLeaf(node))
            {
                Operation(node, arguments);

                // A sum that stays in the local of its last term needs no copy between registers.
                Release(arguments);
                locals += free.Count == 0 ? 1 : 0;
                results[index] = free.Count == 0 ? il.DeclareLocal(vector) : free.Pop();
                il.Emit(OpCodes.Stloc, results[index]);
            }

            foreach (var output in node.IsZero ? [] : outputsOf[index])
            {
                Address(OutputArgument, output);
                Load(index);
                il.Emit(OpCodes.Stobj, vector);
            }

            Release([index]);
        }

        il.Emit(OpCodes.Ret);
        return locals <= MaxLocals;
    }

    private static bool IsLeaf(Expr node) => node.Arguments.Length == 0;

    private void Load(int instruction)
    {
        var (node, _, input) = tape.Instructions[instruction];
        if (input >= 0)
        {
            var (argument, index) = input switch
            {
                0 => (TimeArgument, 0),
                _ when input <= stateCount => (StateArgument, input - 1),
                _ => (ParameterArgument, input - 1 - stateCount),
            };
            Address(argument, index);
            il.Emit(OpCodes.Ldobj, vector);
        }
        else if (IsLeaf(node))
        {
            il.Emit(OpCodes.Ldc_R8, Arithmetic.Floating(node, []));
            if (!IsScalar)
            {
                var create = functions.GetMethod("Create", [Type.MakeGenericMethodParameter(0)])!;
                il.Emit(OpCodes.Call, create.MakeGenericMethod(typeof(double)));
            }
        }
        else if (current > instruction + LongAgo && outputsOf.Contains(instruction))
        {
            Address(OutputArgument, outputsOf[instruction].First());
            il.Emit(OpCodes.Ldobj, vector);
        }
        else
        {
            il.Emit(OpCodes.Ldloc, results[instruction]);
        }
    }

    private void Address(int argument, int index)
    {
        il.Emit(OpCodes.Ldarg_S, (byte)argument);
        il.Emit(OpCodes.Ldc_I4, index * stride);
        il.Emit(OpCodes.Add);
    }

    private void Operation(Expr node, int[] arguments)
    {
        if (node.Op == Op.Power && node.Arguments[1].SmallInteger is >= 1 and <= MaxUnrolledPower and var power)
        {
            Load(arguments[0]);
            for (var i = 1; i < power; i++)
            {
                Load(arguments[0]);
                Operator(OpCodes.Mul, "op_Multiply");
            }

            return;
        }

        Array.ForEach(arguments, Load);
        switch (node.Op, node.Name)
        {
            case (Op.Negate, _): Operator(OpCodes.Neg, "op_UnaryNegation", arity: 1); break;
            case (Op.Add, _): Operator(OpCodes.Add, "op_Addition"); break;
            case (Op.Subtract, _): Operator(OpCodes.Sub, "op_Subtraction"); break;
            case (Op.Multiply, _): Operator(OpCodes.Mul, "op_Multiply"); break;
            case (Op.Divide, _): Operator(OpCodes.Div, "op_Division"); break;
            case (Op.MultiplyAdd, _):
                il.Emit(OpCodes.Call, functions.GetMethod("MultiplyAddEstimate", [vector, vector, vector])!);
                break;
            case (Op.If, _): Call(nameof(KernelCalls<,>.Choose)); break;
            case (Op.Call, "exp"): Call(nameof(KernelCalls<,>.Exp)); break;
            case (Op.Call, "sqrt"): Call(nameof(KernelCalls<,>.Sqrt)); break;
            case (Op.Call, "abs"): Call(nameof(KernelCalls<,>.Abs)); break;
            case (Op.Call, "heav"): Call(nameof(KernelCalls<,>.Heaviside)); break;
            case (Op.Call, _):
                il.Emit(OpCodes.Ldc_I8, node.Function!.Body.Method.MethodHandle.GetFunctionPointer());
                il.Emit(OpCodes.Conv_I);
                Call(arguments.Length == 1 ? nameof(KernelCalls<,>.OfOne) : nameof(KernelCalls<,>.OfTwo));
                break;
            default:
                il.Emit(OpCodes.Ldc_I4, (int)node.Op);
                Call(nameof(KernelCalls<,>.Binary));
                break;
        }
    }

    private void Operator(OpCode scalar, string name, int arity = 2)
    {
        if (IsScalar)
        {
            il.Emit(scalar);
        }
        else
        {
            il.Emit(OpCodes.Call, vector.GetMethod(name, [.. Enumerable.Repeat(vector, arity)])!);
        }
    }

    private void Call(string name) =>
        il.Emit(OpCodes.Call, typeof(KernelCalls<,>).MakeGenericType(lanes, vector)
            .GetMethod(name, BindingFlags.Public | BindingFlags.Static)!);

    /// <summary>
    /// What emitted code calls. <typeparamref name="TVector"/> is the runtime's type inside <typeparamref name="T"/>.
    /// </summary>
    private static unsafe class KernelCalls<T, TVector> where T : unmanaged, ILanes<T> where TVector : unmanaged
    {
        public static TVector Exp(TVector x) => Unsafe.BitCast<T, TVector>(Lanes.Exp(Unsafe.BitCast<TVector, T>(x)));

        public static TVector Sqrt(TVector x) => Unsafe.BitCast<T, TVector>(T.Sqrt(Unsafe.BitCast<TVector, T>(x)));

        public static TVector Abs(TVector x) => Unsafe.BitCast<T, TVector>(T.Abs(Unsafe.BitCast<TVector, T>(x)));

        [MethodImpl(Lanes.Hot)]
        public static TVector Heaviside(TVector vector)
        {
            var x = Unsafe.BitCast<TVector, T>(vector);
            return Unsafe.BitCast<T, TVector>(T.Select(T.Equal(x, x), (x >= 0) & 1, x));
        }

        [MethodImpl(Lanes.Hot)]
        public static TVector OfOne(TVector x, nint function)
        {
            for (var i = 0; i < T.Count; i++)
            {
                At(ref x, i) = ((delegate*<double, double>)function)(At(ref x, i));
            }

            return x;
        }

        [MethodImpl(Lanes.Hot)]
        public static TVector OfTwo(TVector x, TVector y, nint function)
        {
            for (var i = 0; i < T.Count; i++)
            {
                At(ref x, i) = ((delegate*<double, double, double>)function)(At(ref x, i), At(ref y, i));
            }

            return x;
        }

        [MethodImpl(Lanes.Hot)]
        public static TVector Binary(TVector x, TVector y, Op op)
        {
            for (var i = 0; i < T.Count; i++)
            {
                At(ref x, i) = Arithmetic.Binary(op, At(ref x, i), At(ref y, i));
            }

            return x;
        }

        [MethodImpl(Lanes.Hot)]
        public static TVector Choose(TVector condition, TVector then, TVector otherwise)
        {
            for (var i = 0; i < T.Count; i++)
            {
                At(ref then, i) = Arithmetic.Choose(At(ref condition, i), At(ref then, i), At(ref otherwise, i));
            }

            return then;
        }

        private static ref double At(ref TVector vector, int lane) => ref Unsafe.As<TVector, T>(ref vector).Lane(lane);
    }
}
