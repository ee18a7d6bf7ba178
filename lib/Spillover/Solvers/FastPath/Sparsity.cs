using System.Collections;

namespace Spillover.Solvers;

/// <summary>
/// Symbolic LU factorisation: where the factors of a matrix can be other than zero, fill-in included, if its rows are
/// eliminated in order. The places are kept in compressed sparse row form.
/// </summary>
internal sealed class Sparsity
{
    /// <param name="size">The number of rows.</param>
    /// <param name="entries">The places that are not always zero. The diagonal is always kept.</param>
    public Sparsity(int size, (int Row, int Column)[] entries)
    {
        Entries = entries;
        Starts = new int[size + 1];
        Diagonals = new int[size];
        var given = entries.ToLookup(entry => entry.Row);
        var upper = new BitArray[size];
        var columns = new List<int>();
        for (var i = 0; i < size; i++)
        {
            var row = upper[i] = new BitArray(size) { [i] = true };
            foreach (var (_, column) in given[i])
            {
                row[column] = true;
            }

            for (var k = 0; k < size; k++)
            {
                if (!row[k])
                {
                    continue;
                }

                if (k < i)
                {
                    row.Or(upper[k]);
                    Operations += Starts[k + 1] - Diagonals[k];
                }
                else if (k == i)
                {
                    Diagonals[i] = columns.Count;
                }

                columns.Add(k);

                // Later rows are filled in only by the part to the right of the diagonal.
                row[k] = k > i;
            }

            Starts[i + 1] = columns.Count;
        }

        Columns = [.. columns];
        Places = Array.ConvertAll(entries, entry =>
            Array.BinarySearch(Columns, Starts[entry.Row], Starts[entry.Row + 1] - Starts[entry.Row], entry.Column));
    }

    /// <summary>The places that it was made from.</summary>
    public (int Row, int Column)[] Entries { get; }

    /// <summary>The column of each stored value, row by row.</summary>
    public int[] Columns { get; }

    /// <summary>Where each row begins among the stored values, and last their count.</summary>
    public int[] Starts { get; }

    /// <summary>Where each row's diagonal is stored.</summary>
    public int[] Diagonals { get; }

    /// <summary>Where each of <see cref="Entries"/> is stored.</summary>
    public int[] Places { get; }

    /// <summary>The multiply-adds in one factorisation.</summary>
    public long Operations { get; }

    /// <summary>The irreducible diagonal blocks, which between them hold the eigenvalues of any such matrix.</summary>
    public IReadOnlyList<int[]> Blocks => field ??= FindBlocks();

    /// <summary>The pattern of a model's Jacobian, with its entries row by row.</summary>
    public static Sparsity Of(CompiledModel model) => model.Derived(_ =>
    {
        var nonzero = model.JacobianEntries.Index().Where(entry => !entry.Item.IsZero);
        return new Sparsity(model.Size, [.. nonzero.Select(entry => Math.DivRem(entry.Index, model.Size))]);
    });

    private List<int[]> FindBlocks()
    {
        var size = Diagonals.Length;
        var pattern = new double[size * size];
        Array.ForEach(Entries, entry => pattern[entry.Row * size + entry.Column] = 1);
        return Spectrum.Blocks(pattern, size);
    }
}
