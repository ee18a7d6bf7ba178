namespace Spillover;

/// <summary>An immutable square matrix of expressions, for the Routh-Hurwitz criterion. Indices start at 0.</summary>
public sealed class ExprMatrix
{
    /// <summary>The most rows for determinants, whose expansions grow exponentially.</summary>
    private const int MaxExpandedSize = 10;

    private readonly Expr[] entries;

    internal ExprMatrix(int size, Func<int, int, Expr> entry)
    {
        Size = size;
        entries = [.. Enumerable.Range(0, size * size).Select(at => entry(at / size, at % size))];
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size { get; }

    /// <summary>One entry.</summary>
    /// <exception cref="InputException">An index is outside the matrix.</exception>
    public Expr this[int row, int column] => Math.Min(row, column) >= 0 && Math.Max(row, column) < Size
        ? entries[row * Size + column]
        : throw new InputException(
            FormattableString.Invariant($"No entry [{row}, {column}]: indices run from 0 to {Size - 1}."));

    /// <summary>Reads rows separated by semicolons, with entries separated by commas: <c>"a, b; c, d"</c>.</summary>
    /// <exception cref="InputException">An entry is malformed, or the matrix is not square.</exception>
    public static ExprMatrix Parse(string text)
    {
        var rows = text.Split(';').Select(ReadRow).ToArray();
        return Array.Find(rows, row => row.Length != rows.Length) is { } ragged
            ? throw new InputException(
                $"A matrix must be square, but this has {rows.Length} rows and a row of length {ragged.Length}.")
            : new(rows.Length, (i, j) => rows[i][j]);
    }

    /// <summary>Replaces symbols in every entry, as <see cref="Expr.Substitute(string)"/> does.</summary>
    public ExprMatrix Substitute(string assignments)
    {
        var replacements = ExprParser.ParseAssignments(assignments).ToDictionary();
        return new(Size, (i, j) => this[i, j].Substitute(replacements));
    }

    /// <summary>The block of the given rows and the same columns.</summary>
    /// <exception cref="InputException">An index is outside the matrix.</exception>
    public ExprMatrix Submatrix(params int[] indices) => new(indices.Length, (i, j) => this[indices[i], indices[j]]);

    /// <summary>The sum of the diagonal.</summary>
    public Expr Trace() => Expr.Sum(Enumerable.Range(0, Size).Select(i => this[i, i]));

    /// <summary>The determinant, expanded by minors.</summary>
    /// <exception cref="InputException">There are more than 10 rows.</exception>
    public Expr Determinant() => Minor(AllIndices(), AllIndices(), []);

    /// <summary>The coefficients of det(λI − A): item k multiplies λ^k, and the last is 1.</summary>
    /// <exception cref="InputException">There are more than 10 rows.</exception>
    public IReadOnlyList<Expr> CharacteristicCoefficients()
    {
        var known = new Dictionary<(int, int), Expr>();
        var coefficients = Enumerable.Repeat(Expr.Zero, Size + 1).ToArray();
        foreach (var indices in Enumerable.Range(0, AllIndices() + 1))
        {
            var order = int.PopCount(indices);
            var minor = Minor(indices, indices, known);
            coefficients[Size - order] += order % 2 == 0 ? minor : -minor;
        }

        return coefficients;
    }

    /// <summary>det(λI − A), as a polynomial in the named variable.</summary>
    /// <exception cref="InputException">There are more than 10 rows.</exception>
    public Expr CharacteristicPolynomial(string variable = "lambda") => CharacteristicCoefficients()
        .Select((coefficient, k) => coefficient * Expr.Parse(variable).Pow(k))
        .Reverse()
        .Aggregate((sum, term) => sum + term);

    /// <summary>
    /// The Hurwitz determinants of the characteristic polynomial, from the first, which is minus the trace, to the
    /// last. Every eigenvalue has a negative real part exactly when they are all positive.
    /// </summary>
    /// <exception cref="InputException">There are more than 10 rows.</exception>
    public IReadOnlyList<Expr> HurwitzDeterminants()
    {
        var coefficients = CharacteristicCoefficients();
        var hurwitz =
            new ExprMatrix(Size, (i, j) => coefficients.ElementAtOrDefault(Size - 1 - 2 * j + i) ?? Expr.Zero);
        var known = new Dictionary<(int, int), Expr>();
        return [.. Enumerable.Range(1, Size).Select(order => hurwitz.Minor((1 << order) - 1, (1 << order) - 1, known))];
    }

    /// <summary>
    /// The Routh-Hurwitz criterion as one condition: 1 where every eigenvalue has a negative real part, and 0
    /// elsewhere.
    /// </summary>
    /// <exception cref="InputException">There are more than 10 rows.</exception>
    public Expr RouthHurwitz() => HurwitzDeterminants()
        .Select(determinant => Expr.Node(Op.Greater, determinant, Expr.Zero))
        .Aggregate((all, next) => Expr.Node(Op.And, all, next));

    /// <summary>LaTeX for the matrix, with the symbols of <paramref name="model"/> if one is given.</summary>
    public string ToLatex(Model? model = null)
    {
        var body = Join(entry => @"\displaystyle " + (model?.ToLatex(entry) ?? entry.ToLatex()), " & ", @" \\[8pt] ");
        return $@"\begin{{pmatrix}} {body} \end{{pmatrix}}";
    }

    /// <summary>Text that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => Join(entry => entry.ToString(), ", ", "; ");

    private string Join(Func<Expr, string> write, string betweenEntries, string betweenRows)
    {
        var rows = entries.Select(write).Chunk(Math.Max(Size, 1));
        return string.Join(betweenRows, rows.Select(row => string.Join(betweenEntries, row)));
    }

    private int AllIndices() => Size <= MaxExpandedSize
        ? (1 << Size) - 1
        : throw new InputException(
            $"Symbolic determinants are limited to {MaxExpandedSize} rows, but this matrix has {Size}.");

    // Rows and columns are bit sets. Minors that recur are shared, so the result has 2^n nodes rather than n!.
    private Expr Minor(int rows, int columns, Dictionary<(int, int), Expr> known)
    {
        if (rows == 0 || known.ContainsKey((rows, columns)))
        {
            return known.GetValueOrDefault((rows, columns), Expr.One);
        }

        var row = int.TrailingZeroCount(rows);
        var sum = Expr.Zero;
        foreach (var (place, column) in Enumerable.Range(0, Size).Where(j => (columns & (1 << j)) != 0).Index())
        {
            var term = this[row, column] * Minor(rows & ~(1 << row), columns & ~(1 << column), known);
            sum = place % 2 == 0 ? sum + term : sum - term;
        }

        return known[(rows, columns)] = sum;
    }

    private static Expr[] ReadRow(string row)
    {
        var scanner = new Scanner(row);
        var entries = new ExprParser(scanner).ReadList();
        scanner.ExpectEnd("an operator, ',' or ';'");
        return entries;
    }
}
