namespace Spillover;

/// <summary>One term of a <see cref="Polynomial"/>.</summary>
internal readonly record struct Term(Monomial Monomial, LazyRational Coefficient);

/// <summary>An immutable polynomial in several variables with exact rational coefficients.</summary>
internal sealed class Polynomial
{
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

    public static Polynomial Of(Monomial monomial, LazyRational coefficient) => coefficient.IsZero ? Zero : new([new(monomial, coefficient)]);

    /// <summary>This plus <paramref name="factor"/> times <paramref name="other"/>.</summary>
    public Polynomial Add(LazyRational factor, Polynomial other, WorkBudget budget) => Add(new Term(Monomial.One, factor), other, budget);

    /// <inheritdoc cref="Add(LazyRational, Polynomial, WorkBudget)"/>
    public Polynomial Add(Term factor, Polynomial other, WorkBudget budget)
    {
        budget.Spend(1 + terms.Length / 4 + other.terms.Length);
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
                ? terms[next++].Coefficient.AddProduct(factor.Coefficient, term.Coefficient)
                : factor.Coefficient * term.Coefficient;
            if (!coefficient.IsZero)
            {
                sum.Add(new(monomial, coefficient));
            }
        }

        sum.AddRange(terms.AsSpan(next));
        return new([.. sum]);
    }

    public Polynomial Times(Polynomial other, WorkBudget budget) => terms.Aggregate(Zero, (sum, term) => sum.Add(term, other, budget));

    /// <summary>This times a number that is not zero.</summary>
    public Polynomial Times(LazyRational factor) => new(Array.ConvertAll(terms, term => term with { Coefficient = term.Coefficient * factor }));

    /// <summary>The multiple whose leading coefficient is 1.</summary>
    public Polynomial Monic() => IsZero ? this : Times(LazyRational.One / Lead.Coefficient);

    /// <summary>What is left when every variable outside the bit set <paramref name="variables"/> is zero.</summary>
    public Polynomial Restrict(int variables) => new(Array.FindAll(terms, term => (term.Monomial.Support & ~variables) == 0));

    /// <summary>This divided by the largest monomial that divides every term.</summary>
    public Polynomial WithoutMonomialFactor()
    {
        var common = IsZero ? Monomial.One : terms.Select(term => term.Monomial).Aggregate(Monomial.Gcd);
        return new(Array.ConvertAll(terms, term => term with { Monomial = term.Monomial / common }));
    }

    public Polynomial Derivative(int variable) => new([
        .. from term in terms
           where term.Monomial[variable] > 0
           select new Term(term.Monomial / Monomial.Of(variable), term.Coefficient * LazyRational.From(term.Monomial[variable]))]);

    /// <summary>What is left after dividing by monic <paramref name="divisors"/> until no leading monomial of theirs divides a term.</summary>
    public Polynomial Remainder(List<Polynomial> divisors, WorkBudget budget)
    {
        var rest = this;
        for (var settled = 0; settled < rest.terms.Length;)
        {
            var (monomial, coefficient) = rest.terms[settled];
            budget.Spend(1 + divisors.Count / 16);
            if (divisors.Find(each => each.Lead.Monomial.Divides(monomial)) is { } divisor)
            {
                rest = rest.Add(new Term(monomial / divisor.Lead.Monomial, -coefficient), divisor, budget);
            }
            else
            {
                settled++;
            }
        }

        return rest;
    }

    /// <summary>For polynomials in one variable: this divided by its greatest common divisor with <paramref name="other"/>.</summary>
    public Polynomial WithoutCommonFactor(Polynomial other, WorkBudget budget)
    {
        var common = Monic();
        while (!other.IsZero)
        {
            var divisor = other.Monic();
            (common, other) = (divisor, common.Remainder([divisor], budget));
        }

        var quotient = new List<Term>();
        for (var rest = this; !rest.IsZero;)
        {
            quotient.Add(rest.Lead with { Monomial = rest.Lead.Monomial / common.Lead.Monomial });
            rest = rest.Add(quotient[^1] with { Coefficient = -rest.Lead.Coefficient }, common, budget);
        }

        return new([.. quotient]);
    }

    /// <summary>True if there are terms and they all have one sign, so that there is no root with every variable positive.</summary>
    public bool HasOneSign(WorkBudget budget) =>
        !IsZero && terms.Skip(1).All(term => term.Coefficient.Sign(budget) == Lead.Coefficient.Sign(budget));

    public bool HasValueOf(Polynomial other) => terms.Length == other.terms.Length
        && terms.Zip(other.terms).All(pair => pair.First.Monomial == pair.Second.Monomial && pair.First.Coefficient.HasValueOf(pair.Second.Coefficient));

    /// <summary>For a polynomial in one variable: its coefficients from the constant upwards.</summary>
    public Ball[] Approximate(int bits, WorkBudget budget)
    {
        var coefficients = Enumerable.Repeat(Ball.Zero, Degree + 1).ToArray();
        foreach (var term in terms)
        {
            coefficients[term.Monomial.Degree] = term.Coefficient.Approximate(bits, budget);
        }

        return coefficients;
    }

    /// <summary>The value at a point, with coefficients correct to <paramref name="accuracy"/> bits.</summary>
    public Ball Evaluate(Ball[] point, int accuracy, WorkBudget budget)
    {
        var sum = Ball.Zero;
        foreach (var (monomial, coefficient) in terms)
        {
            budget.Spend(1 + monomial.Degree, accuracy);
            var product = coefficient.Accurate(accuracy, budget);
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
