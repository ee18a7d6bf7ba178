using static Spillover.Solvers.DormandPrinceTableau;

namespace Spillover.Solvers;

/// <summary>
/// A whole explicit step of a small model as one kernel, with the equations written into every stage. It gives the same
/// bits as the loop in <see cref="DormandPrince{T}"/>. It is there for speed: with that loop, an ensemble of four
/// states takes 1.5 times as long.
/// </summary>
internal sealed class UnrolledStep<T>(CompiledModel model) where T : unmanaged, ILanes<T>
{
    /// <summary>The JIT does not optimise a method much longer than the step of a model of this size.</summary>
    private const int MostStates = 10, MostOperations = 150;

    /// <summary>
    /// Takes the state, the step and the first stage. Writes the other stages, the last one's point, the two error
    /// estimates and the next state. Null for a large model.
    /// </summary>
    public Kernel<T>? Kernel { get; } =
        model.Size <= MostStates && Operations(model) <= MostOperations ? Compile(model) : null;

    private static int Operations(CompiledModel model) =>
        model.RatesTape.Instructions.Count(instruction => instruction.Arguments.Length > 0);

    private static Kernel<T> Compile(CompiledModel model)
    {
        // No name in a model has a prime or a space.
        string[] inputs = [.. model.States, "time step", .. model.States.Select(name => name + "'")];
        Expr[] state = [.. model.States.Select(Expr.Symbol)], point = [];
        var step = Expr.Symbol(inputs[model.Size]);
        List<Expr[]> stages = [[.. inputs[^model.Size..].Select(Expr.Symbol)]];

        // The states' sums go side by side, since one sum alone would wait on each addition.
        List<Expr> order = [];
        Expr[] Combine(Combination row, Func<Expr, Expr, Expr> finish)
        {
            order.AddRange(row.PartialSums(stages).SelectMany(sums => sums));
            order.AddRange([.. order[^model.Size..].Zip(state, finish)]);
            return [.. order[^model.Size..]];
        }

        Expr[] Advance(Combination row) => Combine(row, (sum, start) => Expr.Node(Op.MultiplyAdd, step, sum, start));
        Expr[] Increments(Combination row) => Combine(row, (sum, _) => Expr.Node(Op.Multiply, step, sum));
        for (var i = 1; i < Nodes.Length; i++)
        {
            point = Advance(Arguments[i]);
            var time = Expr.Symbol(Scope.Time) + Nodes[i] * step;
            var values = model.States.Zip(point).Append((Scope.Time, time)).ToDictionary();

            // Substitute would also tidy the equations, and so change how they round.
            stages.Add(Expr.Fold<Expr>(model.Equations, (node, arguments) =>
                node.Op == Op.Symbol ? values.GetValueOrDefault(node.Name, node) : node.WithArguments(arguments)));
            order.AddRange(stages[^1]);
        }

        Expr[] estimates = [.. Increments(FifthOrderError), .. Increments(ThirdOrderError)];
        Expr[] outputs = [.. stages.Skip(1).SelectMany(stage => stage), .. point, .. estimates, .. Advance(Solution)];
        var tape = new Tape(outputs, [Scope.Time, .. inputs, .. model.Parameters], order);
        return KernelCompiler.Compile<T>(tape, inputs.Length, model.Parameters.Count);
    }
}
