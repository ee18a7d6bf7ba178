using System.Runtime.InteropServices;

namespace Spillover.Solvers;

/// <summary>
/// A polynomial for elimination, whose rational coefficients are kept in a <see cref="ModularTrace"/>.
/// </summary>
internal sealed class Polynomial : Polynomial<Polynomial, LazyRational>
{
    public static Polynomial One { get; } = Of(Monomial.One);

    public static Polynomial Of(Monomial monomial) => Of(monomial, LazyRational.One);

    /// <summary>The multiple whose leading coefficient is 1.</summary>
    public Polynomial Monic(ModularTrace trace) => IsZero ? this : Times(trace.Reciprocal(Lead.Coefficient), trace);

    /// <summary>What is left when every variable outside the bit set <paramref name="variables"/> is zero.</summary>
    public Polynomial Restrict(int variables) =>
        Of([.. Terms.Where(term => (term.Monomial.Support & ~variables) == 0)]);

    /// <summary>
    /// What is left after dividing by monic divisors until no leading monomial of theirs divides a term.
    /// </summary>
    public Polynomial Remainder(List<Polynomial> divisors, ModularTrace trace)
    {
        // A table of terms, because merging sorted lists would copy the whole of a long polynomial for each short
        // divisor.
        var pending = new Dictionary<Monomial, LazyRational>();
        var order = new PriorityQueue<Monomial, Monomial>(Monomial.LeadingFirst);
        var remainder = new List<Term<LazyRational>>();
        Include(new(Monomial.One, LazyRational.One), Span);
        while (order.TryDequeue(out var monomial, out _))
        {
            if (pending[monomial] is not { IsZero: false } coefficient)
            {
                continue;
            }

            if (divisors.Find(each => each.Lead.Monomial.Divides(monomial)) is { } divisor)
            {
                Include(new(monomial / divisor.Lead.Monomial, trace.Negative(coefficient)), divisor.Span[1..]);
            }
            else
            {
                remainder.Add(new(monomial, coefficient));
            }
        }

        return Of([.. remainder]);

        void Include(Term<LazyRational> factor, ReadOnlySpan<Term<LazyRational>> added)
        {
            trace.Algebra.Spend(10 + divisors.Count / 4 + 2 * added.Length);
            foreach (var term in added)
            {
                var product = factor.Monomial * term.Monomial;
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(pending, product, out var exists);
                sum = trace.AddProduct(sum, factor.Coefficient, term.Coefficient);
                if (!exists)
                {
                    order.Enqueue(product, product);
                }
            }
        }
    }

    /// <summary>
    /// For polynomials in one variable: this divided by its greatest common divisor with <paramref name="other"/>.
    /// </summary>
    public Polynomial WithoutCommonFactor(Polynomial other, ModularTrace trace)
    {
        var common = Monic(trace);
        while (other.Degree > 0)
        {
            var divisor = other.Monic(trace);
            (common, other) = (divisor, common.Divide(divisor, trace).Left);
        }

        return other.IsZero ? Divide(common, trace).Quotient : this;
    }

    /// <summary>
    /// True if there are terms and they all have one sign, so that there is no root with every variable positive.
    /// </summary>
    public bool HasOneSign(TraceEvaluator values) =>
        !IsZero && Terms.All(term => values[term.Coefficient].Sign == values[Lead.Coefficient].Sign);

    /// <summary>Whether the two are equal, judged by their residues.</summary>
    public bool HasValueOf(Polynomial other) =>
        Terms.Count == other.Terms.Count && Residues().SequenceEqual(other.Residues());

    /// <summary>For a polynomial in one variable: its coefficients from the constant upwards.</summary>
    public Ball[] Coefficients(TraceEvaluator values)
    {
        var coefficients = Enumerable.Repeat(Ball.Zero, Degree + 1).ToArray();
        foreach (var term in Span)
        {
            coefficients[term.Monomial.Degree] = values[term.Coefficient];
        }

        return coefficients;
    }

    public Ball Evaluate(Ball[] point, TraceEvaluator values)
    {
        var sum = Ball.Zero;
        foreach (var (monomial, coefficient) in Span)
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

    // Long division in one variable, by a monic divisor.
    private (Polynomial Quotient, Polynomial Left) Divide(Polynomial divisor, ModularTrace trace)
    {
        var quotient = new List<Term<LazyRational>>();
        var rest = this;
        while (!rest.IsZero && rest.Degree >= divisor.Degree)
        {
            quotient.Add(rest.Lead with { Monomial = rest.Lead.Monomial / divisor.Lead.Monomial });
            rest = rest.Add(quotient[^1] with { Coefficient = trace.Negative(rest.Lead.Coefficient) }, divisor, trace);
        }

        return (Of([.. quotient]), rest);
    }

    private IEnumerable<(Monomial, Residue)> Residues() =>
        Terms.Select(term => (term.Monomial, term.Coefficient.Residue));
}
