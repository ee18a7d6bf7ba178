namespace Spillover.Checking;

/// <summary>
/// Tries a few points in floating point, to spare the search a case that plainly has a solution. Without it, 2 of the
/// 151 claims proved in the lectures on Quaglia et al. and Sadykov and Farnsworth are not.
/// </summary>
internal static class SolutionProbe
{
    private const int Points = 24;

    // Sizes range over this many powers of ten either way.
    private const double Decades = 2;

    // A value smaller than this share of its terms may owe its sign to rounding.
    private const double Margin = 1e-9;

    public static bool FindsSolution(Case given, Fractions field)
    {
        if (given.Known.Values.Contains(Signs.Zero))
        {
            return false;
        }

        var facts = given.Known.Where(fact => fact.Key.Terms.Count > 1).OrderBy(fact => fact.Key.Terms.Count).ToList();
        var signs = Enumerable.Range(0, Monomial.MaxVariables).Select(x => given.SignsOf(ExactPolynomial.Variable(x)))
            .ToArray();
        field.Algebra.Spend(20 * Points);
        var point = new double[signs.Length];
        for (var index = 0; index < Points; index++)
        {
            for (var x = 0; x < point.Length; x++)
            {
                var isNegative = !signs[x].Meets(Signs.Positive)
                    || (signs[x].Meets(Signs.Negative) && SplitMix.Share(index + Points, x) < 0.5);
                point[x] = (isNegative ? -1 : 1) * Math.Pow(10, Decades * (2 * SplitMix.Share(index, x) - 1));
            }

            if (facts.TrueForAll(fact => SignAt(fact.Key, point, field).Meets(fact.Value)))
            {
                return true;
            }
        }

        return false;
    }

    private static Signs SignAt(ExactPolynomial polynomial, double[] point, Fractions field)
    {
        field.Algebra.Spend(1 + polynomial.Terms.Count / 4);
        double sum = 0, size = 0;
        foreach (var (monomial, coefficient) in polynomial.Span)
        {
            var term = (double)coefficient.Numerator;
            for (var rest = monomial.Support; rest != 0; rest &= rest - 1)
            {
                var x = int.TrailingZeroCount(rest);
                for (var power = monomial[x]; power > 0; power--)
                {
                    term *= point[x];
                }
            }

            sum += term;
            size += Math.Abs(term);
        }

        return Math.Abs(sum) > Margin * size ? SignRules.Of(Math.Sign(sum)) : Signs.None;
    }
}
