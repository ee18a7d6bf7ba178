namespace Spillover;

/// <summary>
/// The powers 1, t, t², ... of a polynomial t, reduced by a Gröbner basis with finitely many roots, up to the first that depends
/// on the others. That dependence is the equation in one unknown that t satisfies at every root.
/// </summary>
internal sealed class PowerBasis
{
    private readonly List<Polynomial> basis;
    private readonly WorkBudget budget;
    private readonly List<Polynomial> powers = [];

    // The powers in echelon form, by leading monomial, each beside the polynomial in t that it equals.
    private readonly Dictionary<Monomial, (Polynomial Reduced, Polynomial InT)> rows = [];

    public PowerBasis(List<Polynomial> basis, Polynomial t, WorkBudget budget)
    {
        (this.basis, this.budget) = (basis, budget);
        var multiples = new Dictionary<Monomial, Polynomial>();
        for (var power = Polynomial.One.Remainder(basis, budget); ;)
        {
            var (rest, inT) = Eliminate(power, Polynomial.Of(Monomial.Of(0, powers.Count)));
            powers.Add(power);
            if (rest.IsZero)
            {
                Eliminant = inT;
                return;
            }

            var scale = LazyRational.One / rest.Lead.Coefficient;
            rows[rest.Lead.Monomial] = (rest.Times(scale), inT.Times(scale));
            power = power.Terms.Aggregate(Polynomial.Zero, (sum, term) => sum.Add(term.Coefficient, TimesT(term.Monomial), budget));
        }

        Polynomial TimesT(Monomial monomial) => multiples.TryGetValue(monomial, out var known) ? known
            : multiples[monomial] = Polynomial.Of(monomial).Times(t, budget).Remainder(basis, budget);
    }

    /// <summary>The monic polynomial of least degree that t satisfies.</summary>
    public Polynomial Eliminant { get; }

    /// <summary>The polynomial in t that equals the given one at every root, or null if there is none.</summary>
    public Polynomial? InT(Polynomial polynomial)
    {
        var (rest, inT) = Eliminate(polynomial.Remainder(basis, budget), Polynomial.Zero);
        return rest.IsZero ? inT.Times(LazyRational.MinusOne) : null;
    }

    /// <summary>The inverse of <see cref="InT"/>, for degrees up to the eliminant's.</summary>
    public Polynomial FromT(Polynomial inT) =>
        inT.Terms.Aggregate(Polynomial.Zero, (sum, term) => sum.Add(term.Coefficient, powers[term.Monomial.Degree], budget));

    private (Polynomial Reduced, Polynomial InT) Eliminate(Polynomial reduced, Polynomial inT)
    {
        while (!reduced.IsZero && rows.TryGetValue(reduced.Lead.Monomial, out var row))
        {
            var factor = -reduced.Lead.Coefficient;
            (reduced, inT) = (reduced.Add(factor, row.Reduced, budget), inT.Add(factor, row.InT, budget));
        }

        return (reduced, inT);
    }
}
