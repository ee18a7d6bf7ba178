using CsCheck;

namespace Spillover.Tests;

public class ResidueTests
{
    private static readonly Gen<Rational> Fraction =
        Gen.Select(Gen.Int[-15, 15], Gen.Int[1, 30], (top, bottom) => new Rational(2 * top + 1, bottom));

    private static Residue? AtRandom(Expr formula) => formula.Fold<Residue?>(Residue.Apply);

    [Fact]
    public void Arithmetic_agrees_with_that_of_fractions() => Assert.All(Fraction.Array[3].Seeded(200), x =>
    {
        var r = Array.ConvertAll(x, Residue.Of);
        var result = (r[0] - r[1]) * r[2].Reciprocal + r[0];
        Assert.Equal((x[0] - x[1]) / x[2] + x[0], result.ShortFraction);
    });

    [Theory]
    [InlineData("(x + y)^3 - x^3 - 3*x*y*(x + y) - y^3", true)]
    [InlineData("x^(-2)*x - 1/x", true)]
    [InlineData("exp(x + y) - exp(y + x)", true)]
    [InlineData("if(x > y)then(x - x)else(0)", true)]
    [InlineData("if(x > y)then(x - x)else(1e-300)", false)]
    [InlineData("exp(x) - sin(x)", false)]
    [InlineData("max(x, y) - max(x, x)", false)]
    [InlineData("x - (1 + 1e-30)*x", false)]
    public void A_formula_vanishes_at_a_random_point_only_if_it_is_zero(string formula, bool isZero) =>
        Assert.Equal(isZero, AtRandom(formula)!.Value.IsZero);

    [Fact]
    public void A_division_by_zero_has_no_value() => Assert.Null(AtRandom("0*(y/(x - x))"));
}
