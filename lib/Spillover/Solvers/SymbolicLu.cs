namespace Spillover;

/// <summary>
/// Gaussian elimination carried out on expressions, so that it can be compiled for one pattern of zeros. Pivots are taken on the
/// diagonal, sparsest first, whatever their values; the caller must notice when that was unstable.
/// </summary>
internal sealed class SymbolicLu
{
    private readonly List<Expr> factors = [];
    private readonly List<(int Pivot, Expr Reciprocal, (int Row, Expr Factor)[] Below, (int Column, Expr Factor)[] Right)> steps = [];

    /// <param name="size">The number of rows.</param>
    /// <param name="entries">The matrix, row by row. It is overwritten.</param>
    public SymbolicLu(int size, Expr[] entries)
    {
        var left = Enumerable.Range(0, size).ToList();
        int[] Below(int k) => [.. left.Where(i => i != k && !entries[i * size + k].IsZero)];
        int[] Right(int k) => [.. left.Where(j => j != k && !entries[k * size + j].IsZero)];
        while (left.Count > 0)
        {
            var k = left.MinBy(candidate => Below(candidate).Length * Right(candidate).Length);
            var (rows, columns, reciprocal) = (Below(k), Right(k), Expr.One / entries[k * size + k]);
            var multipliers = Array.ConvertAll(rows, i => Expr.Node(Op.Multiply, entries[i * size + k], reciprocal));
            foreach (var (i, multiplier) in rows.Zip(multipliers))
            {
                Array.ForEach(columns, j => entries[i * size + j] -= multiplier * entries[k * size + j]);
            }

            steps.Add((k, Store(reciprocal), [.. rows.Zip(multipliers.Select(Store))], [.. columns.Select(j => (j, Store(entries[k * size + j])))]));
            left.Remove(k);
        }
    }

    /// <summary>What solving needs to know, in terms of the matrix.</summary>
    public IReadOnlyList<Expr> Factors => factors;

    /// <summary>The symbols that stand for <see cref="Factors"/> in a solution.</summary>
    public IReadOnlyList<string> FactorNames => [.. Enumerable.Range(0, factors.Count).Select(Name)];

    /// <summary>The solution for a right-hand side.</summary>
    public Expr[] Solve(IReadOnlyList<Expr> rightSide)
    {
        var x = rightSide.ToArray();
        foreach (var (pivot, _, below, _) in steps)
        {
            Array.ForEach(below, entry => x[entry.Row] -= entry.Factor * x[pivot]);
        }

        foreach (var (pivot, reciprocal, _, right) in Enumerable.Reverse(steps))
        {
            x[pivot] = right.Aggregate(x[pivot], (rest, entry) => rest - entry.Factor * x[entry.Column]) * reciprocal;
        }

        return x;
    }

    private static string Name(int index) => $"#f{index}";

    private Expr Store(Expr factor)
    {
        factors.Add(factor);
        return Expr.Symbol(Name(factors.Count - 1));
    }
}
