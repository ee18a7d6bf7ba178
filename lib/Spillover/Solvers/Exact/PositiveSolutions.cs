namespace Spillover;

/// <summary>
/// All the solutions of a polynomial system in which every unknown is positive. Exact elimination leaves one equation in one
/// unknown t, without repeated roots, and each unknown as a polynomial in t. No step depends on scale, a guess or a tolerance.
/// </summary>
internal sealed class PositiveSolutions
{
    /// <summary>The most unknowns; one more variable is kept for ruling out zeros.</summary>
    public const int MaxUnknowns = Monomial.MaxVariables - 1;

    private static readonly PositiveSolutions None = new(Polynomial.One, []);

    private readonly Polynomial eliminant;
    private readonly Polynomial[] coordinates;

    private PositiveSolutions(Polynomial eliminant, Polynomial[] coordinates) => (this.eliminant, this.coordinates) = (eliminant, coordinates);

    /// <summary>Eliminates, or returns null if the complex solutions form a continuum that may include positive ones.</summary>
    /// <param name="equations">Polynomials that must vanish.</param>
    /// <param name="denominators">Polynomials that must not.</param>
    /// <param name="unknowns">A bit for each variable to solve for. The others do not occur, and are 0 in the solutions.</param>
    /// <param name="size">The number of coordinates in a solution.</param>
    /// <param name="budget">Pays for the work.</param>
    public static PositiveSolutions? Of(List<Polynomial> equations, List<Polynomial> denominators, int unknowns, int size, WorkBudget budget)
    {
        var variables = Enumerable.Range(0, size).Select(i => Polynomial.Of(Monomial.Of(i)).Restrict(unknowns)).ToArray();
        var present = variables.Where(variable => !variable.IsZero).Reverse().ToList();
        List<Polynomial> nonzero = [.. present, .. denominators];

        var basis = GroebnerBasis.Of(equations, budget);
        if (!GroebnerBasis.HasFinitelyManyRoots(basis, unknowns))
        {
            // Rabinowitsch's trick: an equation s·p = 1 in a new unknown s removes the roots at which p is zero.
            var product = nonzero.Aggregate(Polynomial.Of(Monomial.Of(size)), (sofar, factor) => sofar.Times(factor, budget));
            basis = GroebnerBasis.Of([.. basis, product.Add(LazyRational.MinusOne, Polynomial.One, budget)], budget);
            if (!GroebnerBasis.HasFinitelyManyRoots(basis, unknowns | (1 << size)))
            {
                return basis.Any(each => each.Remainder([.. basis.Where(other => other != each)], budget).HasOneSign(budget)) ? None : null;
            }
        }

        // The last unknown that no linear equation fixes is the cheapest t. If it does not tell the roots apart, a mixture will.
        var t = present.Find(variable => basis.All(each => each.Lead.Monomial != variable.Lead.Monomial)) ?? Polynomial.One;
        for (var attempt = 1; basis is not [{ Degree: 0 }]; attempt++)
        {
            var powers = new PowerBasis(basis, t, budget);
            var simple = powers.Eliminant.WithoutCommonFactor(powers.Eliminant.Derivative(0), budget);
            if (simple.Degree < powers.Eliminant.Degree)
            {
                basis = GroebnerBasis.Of([.. basis, powers.FromT(simple)], budget);
            }
            else if (variables.Select(powers.InT).OfType<Polynomial>().ToArray() is var coordinates && coordinates.Length == size)
            {
                return new(nonzero.Prepend(t).Aggregate(simple, (rest, each) => rest.WithoutCommonFactor(powers.InT(each)!, budget)), coordinates);
            }
            else
            {
                var weights = new Random(attempt);
                t = present.Aggregate(Polynomial.Zero, (sum, each) => sum.Add(LazyRational.From(weights.Next(1, 1000)), each, budget));
            }
        }

        return None;
    }

    /// <summary>The solutions, always in the same order, with at least <paramref name="accuracy"/> correct bits in each unknown.</summary>
    public List<Ball[]> Approximate(int accuracy, WorkBudget budget)
    {
        for (var bits = accuracy + 64 + 32 * eliminant.Degree; ; bits *= 2)
        {
            if (TryApproximate(accuracy, bits, budget) is { } solutions)
            {
                return solutions;
            }
        }
    }

    private List<Ball[]>? TryApproximate(int accuracy, int bits, WorkBudget budget)
    {
        if (RealRoots.Positive(eliminant.Approximate(bits, budget), bits, budget) is not { } roots)
        {
            return null;
        }

        var solutions = new List<Ball[]>();
        foreach (var root in roots)
        {
            budget.Spend(coordinates.Sum(each => each.Degree), bits);
            var point = Array.ConvertAll(coordinates, each => RealRoots.Evaluate(each.Approximate(bits, budget), root));
            if (point.All(coordinate => coordinate.Sign >= 0))
            {
                solutions.Add(point);
            }
        }

        return solutions.Any(point => point.Any(coordinate => coordinate.Accuracy < accuracy)) ? null : solutions;
    }
}
