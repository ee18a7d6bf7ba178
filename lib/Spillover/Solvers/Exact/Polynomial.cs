using System.Runtime.InteropServices;

namespace Spillover;

/// <summary>One term of a <see cref="Polynomial"/>.</summary>
internal readonly record struct Term(Monomial Monomial, LazyRational Coefficient);

/// <summary>An immutable polynomial in several variables with exact rational coefficients.</summary>
internal sealed class Polynomial
{
    /// <summary>A product that grows past this, as (x + y + z + w)^60 does, could not be eliminated within the limit on work.</summary>
    private const int MaxProductTerms = 10_000;

    private readonly Term[] terms;

    private Polynomial(Term[] terms) => this.terms = terms;

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = Of(Monomial.One);

    /// <summary>The terms that are not zero, the leading one first.</summary>
    public IReadOnlyList<Term> Terms => terms;

    public Term Lead => terms[0];

    public bool IsZero => terms.Length == 0;

    /// <summary>The total degree, which is 0 for every constant.</summary>
    public int Degree => IsZero ? 0 : Lead.Monomial.Degree;

    public static Polynomial Of(Monomial monomial) => Of(monomial, LazyRational.One);

    public static Polynomial Of(Monomial monomial, LazyRational coefficient) =>
        coefficient.IsZero ? Zero : new([new(monomial, coefficient)]);

    /// <summary>This plus <paramref name="factor"/> times <paramref name="other"/>.</summary>
    public Polynomial Add(LazyRational factor, Polynomial other, Ledger ledger) => Add(new Term(Monomial.One, factor), other, ledger);

    /// <inheritdoc cref="Add(LazyRational, Polynomial, Ledger)"/>
    public Polynomial Add(Term factor, Polynomial other, Ledger ledger)
    {
        ledger.Algebra.Spend(1 + terms.Length / 4 + other.terms.Length);
        var sum = new List<Term>(terms.Length + other.terms.Length);
        var next = 0;
        foreach (var term in factor.Coefficient.IsZero ? [] : other.terms)
        {
            var monomial = factor.Monomial * term.Monomial;
            while (next < terms.Length && Monomial.Compare(terms[next].Monomial, monomial) > 0)
            {
                sum.Add(terms[next++]);
            }

            var coefficient = next < terms.Length && terms[next].Monomial == monomial
                ? ledger.AddProduct(terms[next++].Coefficient, factor.Coefficient, term.Coefficient)
                : ledger.Product(factor.Coefficient, term.Coefficient);
            if (!coefficient.IsZero)
            {
                sum.Add(new(monomial, coefficient));
            }
        }

        sum.AddRange(terms.AsSpan(next));
        return new([.. sum]);
    }

    // Each term copies the sum so far, so the terms are taken from the shorter factor.
    public Polynomial Times(Polynomial other, Ledger ledger) => terms.Length > other.terms.Length
        ? other.Times(this, ledger)
        : terms.Aggregate(Zero, (sum, term) =>
            sum.terms.Length <= MaxProductTerms ? sum.Add(term, other, ledger) : throw new WorkLimitException());

    /// <summary>This times a number that is not zero.</summary>
    public Polynomial Times(LazyRational factor, Ledger ledger) =>
        new(Array.ConvertAll(terms, term => term with { Coefficient = ledger.Product(term.Coefficient, factor) }));

    /// <summary>The multiple whose leading coefficient is 1.</summary>
    public Polynomial Monic(Ledger ledger) => IsZero ? this : Times(ledger.Reciprocal(Lead.Coefficient), ledger);

    /// <summary>What is left when every variable outside the bit set <paramref name="variables"/> is zero.</summary>
    public Polynomial Restrict(int variables) => new(Array.FindAll(terms, term => (term.Monomial.Support & ~variables) == 0));

    /// <summary>This divided by the largest monomial that divides every term.</summary>
    public Polynomial WithoutMonomialFactor()
    {
        var common = IsZero ? Monomial.One : terms.Select(term => term.Monomial).Aggregate(Monomial.Gcd);
        return new(Array.ConvertAll(terms, term => term with { Monomial = term.Monomial / common }));
    }

    public Polynomial Derivative(int variable, Ledger ledger) => new([
        .. from term in terms
           where term.Monomial[variable] > 0
           let power = ledger.Constant(term.Monomial[variable])
           select new Term(term.Monomial / Monomial.Of(variable), ledger.Product(term.Coefficient, power))]);

    /// <summary>What is left after dividing by monic divisors until no leading monomial of theirs divides a term.</summary>
    public Polynomial Remainder(List<Polynomial> divisors, Ledger ledger)
    {
        // A table of terms, because merging sorted lists would copy the whole of a long polynomial for each short divisor.
        var pending = new Dictionary<Monomial, LazyRational>();
        var order = new PriorityQueue<Monomial, Monomial>(Monomial.LeadingFirst);
        var remainder = new List<Term>();
        Include(new(Monomial.One, LazyRational.One), terms);
        while (order.TryDequeue(out var monomial, out _))
        {
            if (pending[monomial] is not { IsZero: false } coefficient)
            {
                continue;
            }

            if (divisors.Find(each => each.Lead.Monomial.Divides(monomial)) is { } divisor)
            {
                Include(new(monomial / divisor.Lead.Monomial, ledger.Negative(coefficient)), divisor.terms.AsSpan(1));
            }
            else
            {
                remainder.Add(new(monomial, coefficient));
            }
        }

        return new([.. remainder]);

        void Include(Term factor, ReadOnlySpan<Term> added)
        {
            ledger.Algebra.Spend(10 + divisors.Count / 4 + 2 * added.Length);
            foreach (var term in added)
            {
                var product = factor.Monomial * term.Monomial;
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(pending, product, out var exists);
                sum = ledger.AddProduct(sum, factor.Coefficient, term.Coefficient);
                if (!exists)
                {
                    order.Enqueue(product, product);
                }
            }
        }
    }

    /// <summary>For polynomials in one variable: this divided by its greatest common divisor with <paramref name="other"/>.</summary>
    public Polynomial WithoutCommonFactor(Polynomial other, Ledger ledger)
    {
        var common = Monic(ledger);
        while (!other.IsZero)
        {
            var divisor = other.Monic(ledger);
            (common, other) = (divisor, common.Remainder([divisor], ledger));
        }

        var quotient = new List<Term>();
        for (var rest = this; !rest.IsZero;)
        {
            quotient.Add(rest.Lead with { Monomial = rest.Lead.Monomial / common.Lead.Monomial });
            rest = rest.Add(quotient[^1] with { Coefficient = ledger.Negative(rest.Lead.Coefficient) }, common, ledger);
        }

        return new([.. quotient]);
    }

    /// <summary>True if there are terms and they all have one sign, so that there is no root with every variable positive.</summary>
    public bool HasOneSign(Replay values) => !IsZero && terms.All(term => values[term.Coefficient].Sign == values[Lead.Coefficient].Sign);

    public bool HasValueOf(Polynomial other) => terms.Length == other.terms.Length
        && terms.Zip(other.terms, (a, b) => a.Monomial == b.Monomial && a.Coefficient.Residue == b.Coefficient.Residue).All(same => same);

    /// <summary>For a polynomial in one variable: its coefficients from the constant upwards.</summary>
    public Ball[] Coefficients(Replay values)
    {
        var coefficients = Enumerable.Repeat(Ball.Zero, Degree + 1).ToArray();
        foreach (var term in terms)
        {
            coefficients[term.Monomial.Degree] = values[term.Coefficient];
        }

        return coefficients;
    }

    public Ball Evaluate(Ball[] point, Replay values)
    {
        var sum = Ball.Zero;
        foreach (var (monomial, coefficient) in terms)
        {
            var product = values[coefficient];
            for (var variable = 0; variable < point.Length; variable++)
            {
                for (var power = 0; power < monomial[variable]; power++)
                {
                    product *= point[variable];
                }
            }

            sum += product;
        }

        return sum;
    }
}
