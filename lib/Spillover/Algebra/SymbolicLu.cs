namespace Spillover.Algebra;

/// <summary>
/// LU factorisation carried out on expressions, where the others take numbers. Its solution is a formula, which can be
/// differentiated or compiled. Each pivot is the diagonal entry with the least Markowitz count (Markowitz 1957, as
/// described in section 8.3 of vismor.com's Matrix Algorithms), whatever its value; the caller must notice when that
/// was unstable.
/// </summary>
internal sealed class SymbolicLu
{
    private readonly List<(int Pivot, int[] Below, int[] Right)> steps = [];
    private readonly Dictionary<(int Row, int Column), Expr> factors;

    /// <param name="size">The number of rows.</param>
    /// <param name="entries">The matrix, row by row. It is overwritten.</param>
    /// <param name="store">
    /// Is given the formulas of the factors, and returns the symbols by which solutions should refer to them.
    /// </param>
    public SymbolicLu(int size, Expr[] entries, Func<Expr[], Expr[]> store)
    {
        var left = Enumerable.Range(0, size).ToList();
        int[] Below(int k) => [.. left.Where(i => i != k && !entries[i * size + k].IsZero)];
        int[] Right(int k) => [.. left.Where(j => j != k && !entries[k * size + j].IsZero)];
        while (left.Count > 0)
        {
            var k = left.MinBy(candidate => Below(candidate).Length * Right(candidate).Length);
            var rows = Below(k);
            var columns = Right(k);
            var reciprocal = entries[k * size + k] = Expr.One / entries[k * size + k];
            foreach (var i in rows)
            {
                var multiplier = entries[i * size + k] = Expr.Node(Op.Multiply, entries[i * size + k], reciprocal);
                Array.ForEach(columns, j => entries[i * size + j] -= multiplier * entries[k * size + j]);
            }

            steps.Add((k, rows, columns));
            left.Remove(k);
        }

        int[] places = [.. Enumerable.Range(0, entries.Length).Where(place => !entries[place].IsZero)];
        var stored = store(Array.ConvertAll(places, place => entries[place]));
        factors = places.Select(place => Math.DivRem(place, size)).Zip(stored).ToDictionary();
    }

    /// <summary>The solution of one system, whose matrix is overwritten.</summary>
    public static Expr[] Solve(Expr[] matrix, Expr[] rightSide) =>
        new SymbolicLu(rightSide.Length, matrix, formulas => formulas).Solve(rightSide);

    /// <summary>The solution for a right-hand side.</summary>
    public Expr[] Solve(IReadOnlyList<Expr> rightSide)
    {
        var x = rightSide.ToArray();
        foreach (var (k, below, _) in steps)
        {
            Array.ForEach(below, i => x[i] -= factors[(i, k)] * x[k]);
        }

        foreach (var (k, _, right) in Enumerable.Reverse(steps))
        {
            x[k] = right.Aggregate(x[k], (rest, j) => rest - factors[(k, j)] * x[j]) * factors[(k, k)];
        }

        return x;
    }
}
