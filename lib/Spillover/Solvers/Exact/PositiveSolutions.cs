namespace Spillover.Solvers;

/// <summary>
/// All the solutions of a polynomial system in which every unknown is positive, or on request real and not zero. Exact
/// elimination leaves one equation in one unknown t, without repeated roots, and each unknown as a polynomial in t. No
/// step depends on scale, a guess or a tolerance. This is a univariate representation by a separating element t;
/// compare Rouillier, Solving zero-dimensional systems through the rational univariate representation, AAECC 9, 1999,
/// whose unknowns are ratios of polynomials in t.
/// </summary>
internal sealed class PositiveSolutions(Polynomial eliminant, Polynomial[] coordinates, ModularTrace trace)
{
    /// <summary>The most unknowns; one more variable is kept for ruling out zeros.</summary>
    public const int MaxUnknowns = 14;

    /// <summary>The most complex roots of one system. The work grows faster than the cube of their number.</summary>
    public const int MaxRoots = 200;

    /// <summary>
    /// Finding roots loses bits. The coefficients start with this many to spare, and gain more until they suffice.
    /// </summary>
    private const int SpareBits = 32, MoreBits = 64;

    /// <summary>
    /// Random weights below this almost always give a t that separates the roots, and keep the numbers short.
    /// </summary>
    private const int WeightLimit = 1000;

    private TraceEvaluator Values => field ??= new(trace, [eliminant, .. coordinates]);

    /// <summary>
    /// Eliminates, or returns null if the complex solutions form a continuum that may include positive ones.
    /// </summary>
    /// <param name="equations">Polynomials that must vanish.</param>
    /// <param name="denominators">Polynomials that must not.</param>
    /// <param name="unknowns">
    /// A bit for each variable to solve for. The others do not occur, and are 0 in the solutions.
    /// </param>
    /// <param name="size">The number of coordinates in a solution.</param>
    /// <param name="trace">Records the arithmetic, and must keep it while the result is in use.</param>
    /// <param name="allowNegative">Whether negative solutions will be asked for too.</param>
    public static PositiveSolutions? Of(
        List<Polynomial> equations, List<Polynomial> denominators, int unknowns, int size, ModularTrace trace,
        bool allowNegative = false)
    {
        Polynomial[] variables =
            [.. Enumerable.Range(0, size).Select(i => Polynomial.Of(Monomial.Of(i)).Restrict(unknowns))];
        List<Polynomial> nonzero =
            [.. variables.Where(variable => !variable.IsZero), .. denominators.Where(each => each.Degree > 0)];
        var basis = GroebnerBasis.Of(equations, trace);
        if (!GroebnerBasis.HasFinitelyManyRoots(basis, unknowns))
        {
            // Rabinowitsch's trick: an equation s·p = 1 in a new unknown s removes the roots at which p is zero.
            var s = Polynomial.Of(Monomial.Of(size));
            var product = nonzero.Aggregate(s, (sofar, factor) => sofar.Times(factor, trace));
            basis = GroebnerBasis.Of([.. basis, product.Add(LazyRational.MinusOne, Polynomial.One, trace)], trace);
            unknowns |= 1 << size;
            if (!GroebnerBasis.HasFinitelyManyRoots(basis, unknowns))
            {
                var reduced = basis.ConvertAll(each => each.Remainder([.. basis.Where(other => other != each)], trace));
                var values = new TraceEvaluator(trace, reduced);
                var hasNone = !allowNegative && reduced.Exists(each => each.HasOneSign(values));
                return hasNone ? new(Polynomial.One, [], trace) : null;
            }
        }

        if (GroebnerBasis.CountRoots(basis, unknowns, MaxRoots) > MaxRoots)
        {
            throw new WorkLimitException();
        }

        return Separate(basis, variables, nonzero, trace);
    }

    /// <summary>
    /// The solutions, always in the same order, with at least <paramref name="accuracy"/> correct bits in each unknown.
    /// </summary>
    public List<Ball[]> Approximate(int accuracy, bool allowNegative = false)
    {
        if (eliminant.Degree == 0)
        {
            return [];
        }

        Values.Reach(accuracy + SpareBits);
        while (true)
        {
            if (TryApproximate(accuracy, allowNegative) is { } solutions)
            {
                return solutions;
            }

            Values.Reach(Values.Accuracy + MoreBits);
        }
    }

    /// <summary>
    /// Looks for a weight h that is zero at just the unwanted roots, and an unknown t that has a different value at
    /// each of the others. <see cref="PowerBasis"/> then gives one equation for t, and each unknown in terms of t.
    /// A try can fail in three ways. A repeated root gets an equation that lowers its multiplicity; a t that does not
    /// tell roots apart is drawn again; and an unwanted root that is left gets another factor in h. The first and last
    /// can happen only as often as there are roots, and almost every t will do.
    /// </summary>
    private static PositiveSolutions Separate(
        List<Polynomial> basis, Polynomial[] variables, List<Polynomial> nonzero, ModularTrace trace)
    {
        var h = nonzero.Aggregate(Polynomial.One.Remainder(basis, trace), Product);

        // The last unknown that no linear equation fixes is the cheapest t. If it does not do, a mixture of them all
        // will.
        var leading = basis.ConvertAll(each => each.Lead.Monomial);
        var t = variables.LastOrDefault(each => !each.IsZero && !leading.Contains(each.Lead.Monomial))
            ?? Polynomial.One;
        for (var attempt = 1; ; attempt++)
        {
            var powers = new PowerBasis(basis, h, t, trace);
            var squareFree = powers.Eliminant.WithoutCommonFactor(powers.Eliminant.Derivative(0, trace), trace);
            if (squareFree.Degree < powers.Eliminant.Degree)
            {
                // An equation that every wanted root satisfies, and that lowers the multiplicity of the repeated ones.
                var extra = squareFree.Terms.Aggregate(
                    Polynomial.Zero, (sum, term) => sum.Add(term.Coefficient, WeightedPower(term.Monomial), trace));
                basis = GroebnerBasis.Of([.. basis, extra], trace);
                h = h.Remainder(basis, trace);
                continue;
            }

            var inT = variables.Union(nonzero).ToDictionary(each => each, each => powers.InT(Product(h, each)));
            bool VanishesAtSomeRoot(Polynomial each) =>
                squareFree.WithoutCommonFactor(inT[each]!, trace).Degree < squareFree.Degree;
            if (inT.ContainsValue(null))
            {
                var weights = new SplitMix(attempt);
                t = variables.Aggregate(Polynomial.Zero, (sum, each) =>
                    sum.Add(trace.Constant(1 + weights.Next(WeightLimit)), each, trace));
            }
            else if (nonzero.FindAll(VanishesAtSomeRoot) is { Count: > 0 } vanishing)
            {
                // A repeated root on the boundary, as at a threshold, outlasts a single factor.
                h = vanishing.Aggregate(h, Product);
            }
            else
            {
                return new(squareFree, Array.ConvertAll(variables, each => inT[each]!), trace);
            }
        }

        Polynomial WeightedPower(Monomial power) => Enumerable.Repeat(t, power.Degree).Aggregate(h, Product);

        Polynomial Product(Polynomial a, Polynomial b) => b.Times(a, trace).Remainder(basis, trace);
    }

    private List<Ball[]>? TryApproximate(int accuracy, bool allowNegative)
    {
        var polynomial = eliminant.Coefficients(Values);
        if (RealRoots.Positive(polynomial, trace.Precision) is not { } roots)
        {
            return null;
        }

        if (allowNegative)
        {
            Ball[] mirrored = [.. polynomial.Select((each, power) => power % 2 == 0 ? each : -each)];
            if (RealRoots.Positive(mirrored, trace.Precision) is not { } opposites)
            {
                return null;
            }

            roots.AddRange(opposites.Select(opposite => -opposite));
        }

        trace.Precision.Spend(roots.Count * coordinates.Sum(each => each.Degree), Values.Accuracy);
        var solutions = roots
            .Select(root => Array.ConvertAll(coordinates, each => RealRoots.Evaluate(each.Coefficients(Values), root)))
            .Where(point => allowNegative || point.All(coordinate => coordinate.Sign >= 0))
            .ToList();
        return solutions.Any(point => point.Any(coordinate => coordinate.Accuracy < accuracy)) ? null : solutions;
    }
}
