using static Spillover.CheckOutcome;

namespace Spillover.Tests;

/// <summary>Rounding must neither pass a false statement nor refute a true one.</summary>
public class RoundingTests
{
    private const string Root = "sqrt(b^2 + 4*c) - b";

    private static readonly Model Quadratic = Model.Parse("par b=1, c=1\nx' = c - b*x - x^2");

    [Theory]
    [InlineData("sqrt(2)", "b^2 = 2", "1.4142135623730951")]
    [InlineData("2^(1/3)", "b^3 = 2", "1.2599210498948732")]
    [InlineData("pi", "cos(b) + 1 = 0", "3.141592653589793")]
    [InlineData("exp(1)", "ln(b) = 1", "2.718281828459045")]
    public void A_parameter_that_is_set_to_a_formula_is_not_its_decimal(string value, string truth, string rounded)
    {
        var region = Region.Of(Quadratic.With($"b = {value}"));
        Assert.True(region.Identity(truth).Passed);
        Assert.True(region.Vary("b").At().Identity(truth).Passed);
        Assert.Contains($"b = {(Expr)value}", region.Identity(truth).Domain);
        Assert.Equal(Refuted, region.Identity($"b = {rounded}").Outcome);
        Assert.True(Region.Of(Quadratic.With($"b = {value}").With($"b = {rounded}")).Always($"b == {rounded}").Passed);
    }

    [Fact]
    public void A_square_root_that_is_set_can_be_used_in_a_proof() =>
        Assert.True(Region.Of(Quadratic.With("b = sqrt(2)")).Identity("b^2*c = 2*c").IsProved);

    [Fact]
    public void Rounding_a_parameter_gives_no_sign_to_a_zero_eigenvalue()
    {
        var model = Model.Parse("par r=1\nx' = (r^2 - 2)*x - x^3");
        Region At(string r) => Region.Of(model.With($"r = {r}")).Let("x = 0");
        Assert.Equal(Inconclusive, At("sqrt(2)").IsUnstable().Outcome);
        Assert.True(At("sqrt(2) - 1e-30").IsStable().Passed);
        Assert.Equal(Refuted, At("sqrt(2) - 1e-30").IsUnstable().Outcome);

        // In doubles, 3*0.1 - 0.3 is positive.
        var tenths = Region.Of(Model.Parse("par r=0.1\nx' = (3*r - 0.3)*x - x^3")).At("x = 0");
        Assert.Equal(Refuted, tenths.IsUnstable().Outcome);
    }

    [Theory]
    [InlineData("1e8", Refuted)]
    [InlineData("1e40", Refuted)]
    [InlineData("1e100", Inconclusive)]
    public void A_wrong_root_does_not_pass_at_any_scale(string b, CheckOutcome outcome)
    {
        var region = Region.Of(Quadratic.With($"b = {b}"));
        Assert.All(
            [
                region.IsEquilibrium($"x = {Root}"), region.Identity($"{Root} = 0"), region.Identity($"({Root})^2 = 0"),
                region.Identity("sqrt(b^2 + 4*c) = b"), region.Always($"{Root} == 0"), region.Always($"{Root} <= 0"),
            ],
            check => Assert.Equal(outcome, check.Outcome));
        Assert.True(region.IsEquilibrium($"x = ({Root})/2").IsProved);
    }

    [Fact]
    public void A_wrong_root_is_told_from_a_computed_one()
    {
        var solved = Region.Of(Quadratic.With("b = 1e8")).Let("x", s => s["2*c/(sqrt(b^2 + 4*c) + b)"]);
        Assert.Equal(Refuted, solved.Identity($"{Root} - x = 0").Outcome);
        Assert.True(solved.Identity($"{Root} - 2*x = 0").Passed);
    }

    [Theory]
    [InlineData("exp(-1e4*a) = 0")]
    [InlineData("cos(1e-40*a) - 1 = 0")]
    [InlineData("ln(a + 1e-80) - ln(a) = 0")]
    [InlineData("atan(a + 1e-20) - atan(a) = 0")]
    [InlineData("tanh(1e4*a) - 1 = 0")]
    public void A_term_that_is_lost_in_rounding_is_not_taken_for_zero(string falsehood) =>
        Assert.Equal(Inconclusive, Region.Over("a").Identity(falsehood).Outcome);

    [Theory]
    [InlineData("ln(a*b) - ln(a) - ln(b) = 0")]
    [InlineData("(sin(a)^2 + cos(a)^2 - 1)*b = 0")]
    [InlineData("exp(a + b) - exp(a)*exp(b) = 0")]
    [InlineData("atan(a) + atan(1/a) - pi/2 = 0")]
    [InlineData("0*ln(a) + sin(pi) = 0")]
    public void A_true_zero_passes_at_every_point(string truth)
    {
        var check = Region.Over("a, b").Identity(truth);
        Assert.True(check.Passed && check.Exceptions.Count == 0, check.Detail);
        Assert.DoesNotContain("dropped", check.Detail);
    }
}
