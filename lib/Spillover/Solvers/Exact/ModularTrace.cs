namespace Spillover.Solvers;

/// <summary>
/// A rational number in a <see cref="ModularTrace"/>: its residue, and the entry that records how it was made.
/// </summary>
internal readonly record struct LazyRational(Residue Residue, int Entry)
{
    public static LazyRational Zero => default;

    public static LazyRational One => new(new(1), 1);

    public static LazyRational MinusOne => new(new(Residue.Prime - 1), 2);

    public bool IsZero => Residue.IsZero;
}

/// <summary>
/// Lazy exact arithmetic on fractions that are never written out, because elimination makes them many thousands of
/// digits long. Each is known by its <see cref="Residue"/>, which decides whether it is zero; one that is not passes
/// for zero about once in 10^19 tries. The operations are recorded as a straight-line program, the trace, and a
/// <see cref="TraceEvaluator"/> gives the values of the few numbers that are wanted. To learn a computation modulo a
/// prime and then repeat it is the idea of Traverso, Gröbner trace algorithms, ISSAC 1988. Recording single operations,
/// to repeat in floating point, is our variant. In <see cref="Rational"/>s, the equilibria of six states take 200 times
/// as long.
/// </summary>
internal sealed class ModularTrace : IField<LazyRational>
{
    /// <summary>The most operations on record at once, which bounds the memory used to about 100 MB.</summary>
    private const int MaxEntries = 1 << 22;

    /// <summary>The limit on work that grows with the size of a system: one or two seconds.</summary>
    private const long MaxAlgebra = 60_000_000;

    /// <summary>
    /// The limit on long arithmetic, some twenty seconds. Only a large system with extreme rates comes near it.
    /// </summary>
    private const long MaxPrecision = 2_000_000_000;

    public WorkBudget Algebra { get; } = new(MaxAlgebra);

    public WorkBudget Precision { get; } = new(MaxPrecision);

    /// <summary>The operations in order. The first three are the constants 0, 1 and -1.</summary>
    public List<Entry> Entries { get; } = [new(Kind.Constant, 0), new(Kind.Constant, 1), new(Kind.Constant, 2)];

    public List<Rational> Constants { get; } = [0, 1, -1];

    public LazyRational One => LazyRational.One;

    public LazyRational Constant(Rational value)
    {
        Constants.Add(value);
        return Record(Residue.Of(value), new(Kind.Constant, Constants.Count - 1));
    }

    /// <summary>a + b·c.</summary>
    public LazyRational AddProduct(LazyRational a, LazyRational b, LazyRational c)
    {
        if (a.IsZero && (b == One || c == One))
        {
            return b == One ? c : b;
        }

        return Record(a.Residue + b.Residue * c.Residue, new(Kind.AddProduct, a.Entry, b.Entry, c.Entry));
    }

    public LazyRational Product(LazyRational a, LazyRational b) => AddProduct(LazyRational.Zero, a, b);

    public LazyRational Negative(LazyRational a) => Product(a, LazyRational.MinusOne);

    /// <summary>The reciprocal of a number that is not zero.</summary>
    public LazyRational Reciprocal(LazyRational a) => Record(a.Residue.Reciprocal, new(Kind.Reciprocal, a.Entry));

    /// <summary>
    /// Forgets every entry but the first <paramref name="count"/>. The numbers made since then must not be used again.
    /// </summary>
    public void Rewind(int count) => Entries.RemoveRange(count, Entries.Count - count);

    private LazyRational Record(Residue residue, Entry entry)
    {
        switch (residue.Value)
        {
            case 0:
                return LazyRational.Zero;
            case 1:
                return LazyRational.One;
            case Residue.Prime - 1:
                return LazyRational.MinusOne;
        }

        if (Entries.Count >= MaxEntries)
        {
            throw new WorkLimitException();
        }

        Entries.Add(entry);
        return new(residue, Entries.Count - 1);
    }

    public enum Kind
    {
        Constant,
        AddProduct,
        Reciprocal,
    }

    /// <summary>
    /// An operation on the earlier entries A, B and C; for a constant, A is its place in <see cref="Constants"/>.
    /// </summary>
    public readonly record struct Entry(Kind Kind, int A, int B = 0, int C = 0);
}
