namespace Spillover.Checking;

/// <summary>Writes polynomials and their products as expressions.</summary>
internal static class ProductWriter
{
    public static Expr Write(Product product, IReadOnlyList<Expr> variables) =>
        Write(product, factor => Write(factor, variables));

    public static Expr Write(Product product, Func<ExactPolynomial, Expr> write)
    {
        Expr Side(int sign, Rational number) => product.Powers.Where(pair => Math.Sign(pair.Value) == sign)
            .OrderBy(pair => pair.Key.Terms.Count)
            .Aggregate(Expr.Number(number), (all, pair) => all * write(pair.Key).Pow(Math.Abs(pair.Value)));
        return Side(1, new(product.Scale.Numerator, 1)) / Side(-1, new(product.Scale.Denominator, 1));
    }

    public static Expr Write(ExactPolynomial polynomial, IReadOnlyList<Expr> variables) => Expr.Sum(polynomial.Terms
        .OrderBy(term => term.Coefficient.Sign < 0)
        .Select(term => ExactPolynomial.VariablesIn(term.Monomial.Support)
            .Aggregate(Expr.Number(term.Coefficient), (all, x) => all * variables[x].Pow(term.Monomial[x]))));
}
