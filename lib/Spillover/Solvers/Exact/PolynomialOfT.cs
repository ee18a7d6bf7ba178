namespace Spillover.Solvers;

/// <summary>One term of a polynomial.</summary>
internal readonly record struct Term<T>(Monomial Monomial, T Coefficient);

/// <summary>Exact arithmetic on coefficients, whose default value is zero, with a limit on work.</summary>
internal interface IField<T>
{
    WorkBudget Algebra { get; }

    T One { get; }

    T Constant(Rational value);

    T Product(T a, T b);

    /// <summary>a + b·c.</summary>
    T AddProduct(T a, T b, T c);
}

/// <summary>
/// An immutable polynomial in several variables. The equilibrium solver's <see cref="Polynomial"/> knows its
/// coefficients by their residues, and the prover's <see cref="ExactPolynomial"/> writes them out.
/// </summary>
internal abstract class Polynomial<TSelf, T>
    where TSelf : Polynomial<TSelf, T>, new()
    where T : struct, IEquatable<T>
{
    /// <summary>A product that grows past this, as (x + y + z + w)^60 does, is beyond the limit on work.</summary>
    private const int MaxProductTerms = 10_000;

    [ThreadStatic]
    private static List<Term<T>>? scratch;

    private Term<T>[] terms = [];

    public static TSelf Zero { get; } = new();

    /// <summary>The terms that are not zero, the leading one first.</summary>
    public IReadOnlyList<Term<T>> Terms => terms;

    public ReadOnlySpan<Term<T>> Span => terms;

    public Term<T> Lead => terms[0];

    public bool IsZero => terms.Length == 0;

    /// <summary>The total degree, which is 0 for every constant.</summary>
    public int Degree => IsZero ? 0 : Lead.Monomial.Degree;

    /// <summary>The largest monomial that divides every term.</summary>
    public Monomial MonomialFactor =>
        IsZero ? Monomial.One : terms.Select(term => term.Monomial).Aggregate(Monomial.Gcd);

    public static TSelf Of(Monomial monomial, T coefficient) =>
        IsNil(coefficient) ? Zero : Of([new(monomial, coefficient)]);

    /// <summary>This plus <paramref name="factor"/> times <paramref name="other"/>.</summary>
    public TSelf Add(T factor, TSelf other, IField<T> field) =>
        Add(new Term<T>(Monomial.One, factor), other, field);

    /// <inheritdoc cref="Add(T, TSelf, IField{T})"/>
    public TSelf Add(Term<T> factor, TSelf other, IField<T> field)
    {
        field.Algebra.Spend(1 + terms.Length / 4 + other.terms.Length);

        // Most sums are thrown away at once, so only the result itself is allocated.
        var sum = scratch ??= [];
        sum.Clear();
        var next = 0;
        foreach (var term in IsNil(factor.Coefficient) ? [] : other.terms)
        {
            var monomial = factor.Monomial * term.Monomial;
            while (next < terms.Length && Monomial.Compare(terms[next].Monomial, monomial) > 0)
            {
                sum.Add(terms[next++]);
            }

            var coefficient = next < terms.Length && terms[next].Monomial == monomial
                ? field.AddProduct(terms[next++].Coefficient, factor.Coefficient, term.Coefficient)
                : field.Product(factor.Coefficient, term.Coefficient);
            if (!IsNil(coefficient))
            {
                sum.Add(new(monomial, coefficient));
            }
        }

        sum.AddRange(terms.AsSpan(next));
        return Of([.. sum]);
    }

    // Each term of a factor adds a copy of the other, so the terms are taken from the shorter one.
    public TSelf Times(TSelf other, IField<T> field) =>
        terms.Length > other.terms.Length ? Times(other.terms, field) : other.Times(terms, field);

    /// <summary>This times a number that is not zero.</summary>
    public TSelf Times(T factor, IField<T> field) =>
        Of(Array.ConvertAll(terms, term => term with { Coefficient = field.Product(term.Coefficient, factor) }));

    /// <summary>This divided by the largest monomial that divides every term.</summary>
    public TSelf WithoutMonomialFactor()
    {
        var common = MonomialFactor;
        return Of(Array.ConvertAll(terms, term => term with { Monomial = term.Monomial / common }));
    }

    public TSelf Derivative(int variable, IField<T> field) => Of([
        .. from term in terms
           where term.Monomial[variable] > 0
           let power = field.Constant(term.Monomial[variable])
           select new Term<T>(term.Monomial / Monomial.Of(variable), field.Product(term.Coefficient, power))]);

    /// <summary>The polynomial of terms that are already in order, and are not zero.</summary>
    protected static TSelf Of(Term<T>[] terms) => new() { terms = terms };

    private static bool IsNil(T coefficient) => coefficient.Equals(default);

    // By halves, so that a long partial sum is not copied once for every term.
    private TSelf Times(ReadOnlySpan<Term<T>> factor, IField<T> field)
    {
        if (factor.Length == 0)
        {
            return Zero;
        }

        var half = factor.Length / 2;
        var product = half <= 1
            ? Times(factor[1..], field).Add(factor[0], (TSelf)this, field)
            : Times(factor[..half], field).Add(field.One, Times(factor[half..], field), field);
        return product.terms.Length <= MaxProductTerms ? product : throw new WorkLimitException();
    }
}
