namespace Spillover.Algebra;

/// <summary>Expressions as straight-line code, in which equal subexpressions are computed once.</summary>
internal sealed class Tape
{
    /// <summary>The most arguments of any node, which are those of an if.</summary>
    public const int MaxArguments = 3;

    private readonly List<Instruction> instructions = [];

    /// <param name="outputs">The expressions to compute.</param>
    /// <param name="inputs">
    /// Names, in the order in which their values will be given. They must include every symbol used.
    /// </param>
    /// <param name="order">Parts of the outputs to compute first, in this order. The rest go depth first.</param>
    public Tape(IReadOnlyList<Expr> outputs, IReadOnlyList<string> inputs, IReadOnlyList<Expr>? order = null)
    {
        var inputIndex = inputs.Index().ToDictionary(input => input.Item, input => input.Index);
        var known = new Dictionary<(Op, string, Rational, int, int, int), int>();
        var places = Expr.Fold<int>([.. order ?? [], .. outputs], (node, arguments) =>
        {
            var key = (node.Op, node.Name, node.Value, At(arguments, 0), At(arguments, 1), At(arguments, 2));
            if (known.TryAdd(key, instructions.Count))
            {
                instructions.Add(new(node, [.. arguments], node.Op == Op.Symbol ? inputIndex[node.Name] : -1));
            }

            return known[key];
        });
        Outputs = places[^outputs.Count..];

        static int At(ReadOnlySpan<int> arguments, int index) => index < arguments.Length ? arguments[index] : -1;
    }

    public IReadOnlyList<Instruction> Instructions => instructions;

    /// <summary>For each output, the instruction that computes it.</summary>
    public int[] Outputs { get; }

    /// <summary>
    /// Interprets the tape in any arithmetic. <paramref name="apply"/> is called for every node but symbols.
    /// </summary>
    public T[] Run<T>(ReadOnlySpan<T> inputs, Apply<T> apply)
    {
        var results = new T[instructions.Count];
        var operands = new T[MaxArguments];
        for (var i = 0; i < results.Length; i++)
        {
            var (node, arguments, input) = instructions[i];
            for (var k = 0; k < arguments.Length; k++)
            {
                operands[k] = results[arguments[k]];
            }

            results[i] = input >= 0 ? inputs[input] : apply(node, operands.AsSpan(0, arguments.Length));
        }

        return Array.ConvertAll(Outputs, output => results[output]);
    }

    /// <summary>One step of a tape.</summary>
    /// <param name="Node">The operation, with its number or function.</param>
    /// <param name="Arguments">The earlier instructions whose results it takes.</param>
    /// <param name="Input">For a symbol, its place among the inputs; otherwise -1.</param>
    public readonly record struct Instruction(Expr Node, int[] Arguments, int Input);
}
