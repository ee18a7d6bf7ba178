namespace Spillover.Analysis;

/// <summary>
/// Finds the weighted sums of a model's rates that are zero at every state. The rates are evaluated at random points as
/// <see cref="Residue"/>s, so nothing is rounded.
/// </summary>
internal sealed class LinearRelations
{
    private readonly Tape tape;
    private readonly Residue?[] constants;
    private readonly int size;

    private LinearRelations(Model model, IReadOnlyCollection<string> varied)
    {
        tape = model.Compiled.RatesTape;
        size = model.States.Count;
        var exact = new Rational?[tape.Instructions.Count];
        foreach (var (i, (node, arguments, _)) in tape.Instructions.Index())
        {
            exact[i] = node.Op == Op.Symbol
                ? FixedValue(model, varied, node.Name)
                : Arithmetic.Exact(node, Array.ConvertAll(arguments, argument => exact[argument]));
        }

        constants = Array.ConvertAll(exact, value => value is { } known ? Residue.Of(known) : (Residue?)null);
    }

    /// <summary>
    /// One relation for each rate that is a combination of earlier ones, in which it is the last and has the weight 1.
    /// A weight is null if it is not a short fraction, as when it depends on a varied parameter.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="varied">The parameters for all of whose values a relation must hold.</param>
    public static List<Rational?[]> Among(Model model, IReadOnlyCollection<string> varied) =>
        new LinearRelations(model, varied).NullSpace();

    /// <summary>The exact value of a name, if it is a finite parameter that is not varied.</summary>
    public static Rational? FixedValue(Model model, IReadOnlyCollection<string> varied, string name) =>
        !varied.Contains(name) && model.Parameters.TryGetValue(name, out var value) && double.IsFinite(value)
            ? model.ExactValue(name, value)
            : null;

    // Gaussian elimination on as many samples as there are rates.
    private List<Rational?[]> NullSpace()
    {
        var rows = Enumerable.Range(1, size).Select(RatesAt).ToArray();
        List<int> independent = [];
        List<Rational?[]> relations = [];
        for (var column = 0; column < size; column++)
        {
            var rank = independent.Count;
            var pivot = Array.FindIndex(rows, rank, row => !row[column].IsZero);
            if (pivot < 0)
            {
                var weights = Enumerable.Repeat<Rational?>(0, size).ToArray();
                weights[column] = 1;
                for (var k = 0; k < rank; k++)
                {
                    weights[independent[k]] = -rows[k][column].ShortFraction;
                }

                relations.Add(weights);
                continue;
            }

            (rows[rank], rows[pivot]) = (rows[pivot], rows[rank]);
            Eliminate(rows, rows[rank], column);
            independent.Add(column);
        }

        return relations;
    }

    private static void Eliminate(Residue[][] rows, Residue[] pivotRow, int column)
    {
        var inverse = pivotRow[column].Reciprocal;
        for (var j = column; j < pivotRow.Length; j++)
        {
            pivotRow[j] *= inverse;
        }

        foreach (var row in rows.Where(row => row != pivotRow))
        {
            var factor = row[column];
            for (var j = column; j < row.Length; j++)
            {
                row[j] -= factor * pivotRow[j];
            }
        }
    }

    private Residue[] RatesAt(int sample)
    {
        var values = new Residue?[constants.Length];
        foreach (var (i, (node, arguments, input)) in tape.Instructions.Index())
        {
            // The time and the states change from sample to sample. A varied parameter keeps one random value.
            var x = input >= 0 && input <= size
                ? [new Residue((ulong)sample)]
                : Array.ConvertAll(arguments, argument => values[argument]);
            values[i] = constants[i] ?? Residue.Apply(node, x) ?? Residue.Unknown("undefined", x);
        }

        return Array.ConvertAll(tape.Outputs, output => values[output]!.Value);
    }
}
