using static Spillover.CheckOutcome;

namespace Spillover.Tests;

/// <summary>Statements on which random points and floating point alone give a wrong or misleading verdict.</summary>
public class HonestVerdictTests
{
    private static readonly Region Space = Region.Over("a, b, c");

    [Theory]
    [InlineData("a*(1 - exp(-b*c)) < a", Passed)]
    [InlineData("tanh(a*b) < 1", Passed)]
    [InlineData("cos(1e-10*a) < 1", Passed)]
    [InlineData("ln(1 + 1e-20*a) > 0", Passed)]
    [InlineData("sqrt(1e20 + a) > 1e10", Passed)]
    [InlineData("1 + 1e-20*exp(a) <= 1", Refuted)]
    [InlineData("exp(1e-20*a) <= 1", Refuted)]
    [InlineData("1e20*exp(a) - 1e20*exp(a) >= b", Refuted)]
    [InlineData("exp(-8000 - a) <= 0", Inconclusive)]
    [InlineData("1 + erfc(10 + a) > 1", Inconclusive)]
    [InlineData("max(atan(a), atan(b)) > atan(a)", Inconclusive)]
    public void Rounding_decides_no_comparison(string statement, CheckOutcome outcome) =>
        Assert.Equal(outcome, Space.Always(statement).Outcome);

    [Fact]
    public void A_change_within_the_tolerance_is_no_counterexample()
    {
        Assert.True(Space.Increases("1 - exp(-a*b)", "a").Passed);
        Assert.Equal(Inconclusive, Space.Let("y", sample => 1 + 1e-12 * sample["a"]).Increases("y", "a").Outcome);
        Assert.Equal(Inconclusive, Space.Let("y", sample => sample["1 - exp(-a*b)"]).Increases("y", "a").Outcome);
        Assert.Equal(Inconclusive, Space.Let("y", sample => sample["a"]).Always("y*(1 + 1e-12) > a").Outcome);
    }

    [Fact]
    public void Cancellation_hides_no_wrong_root() => Assert.Equal(
        Refuted,
        Region.Of(Model.Parse("par b=1e8, c=1\nx' = c - b*x - x^2")).IsEquilibrium("x = sqrt(b^2 + 4*c) - b").Outcome);

    [Fact]
    public void Cancellation_in_a_state_does_not_decide_its_stability()
    {
        var root = Region.Of(Model.Parse("par b=1e8, c=1\nx' = x*(c - b*x - x^2)")).Let("x = (sqrt(b^2 + 4*c) - b)/2");
        Assert.Equal((Passed, Refuted), (root.IsStable().Outcome, root.IsUnstable().Outcome));
    }

    [Fact]
    public void A_large_capacity_does_not_hide_a_limit()
    {
        var logistic = Region.Of(Model.Parse("par r=2, K=1e9\nN' = r*N*(1 - N/K)"));
        Assert.Equal(Refuted, logistic.Tends("r*N*(1 - N/K)", "inf", "N -> inf").Outcome);
        Assert.True(logistic.Tends("r*N*(1 - N/K)", "-inf", "N -> inf").IsProved);
        Assert.Equal(Refuted, logistic.Tends("r*N*ln(K/N)", "inf", "N -> inf").Outcome);
    }

    [Fact]
    public void A_slow_eigenvalue_beside_a_fast_one_keeps_its_sign()
    {
        var stiff = Region.Of(Model.Parse("par a=1e-20, b=1\nx' = -a*x + y\ny' = -b*y")).Let("x = 0, y = 0");
        Assert.True(stiff.IsStable().IsProved);
    }

    [Theory]
    [InlineData("2*a*(1 - a/1e9)", "inf", Refuted)]
    [InlineData("2*a*(1 - a/1e9)", "-inf", Passed)]
    [InlineData("a/(1 + a/1e12)", "inf", Refuted)]
    [InlineData("a/(1e9 + a)", "1", Passed)]
    [InlineData("1/a + 1e-12", "0", Refuted)]
    [InlineData("ln(a)", "inf", Passed)]
    [InlineData("ln(ln(a))", "inf", Passed)]
    [InlineData("a^0.01", "inf", Passed)]
    [InlineData("exp(a)", "inf", Passed)]
    [InlineData("1/ln(a)", "0", Passed)]
    [InlineData("(1 + 1/a)^a", "exp(1)", Passed)]
    [InlineData("sqrt(a^2 + a) - a", "1/2", Passed)]
    [InlineData("atan(a)", "inf", Refuted)]
    [InlineData("1/ln(a) + 0.001", "0", Inconclusive)]
    public void Limits_do_not_depend_on_the_scale(string quantity, string limit, CheckOutcome outcome) =>
        Assert.Equal(outcome, Space.Tends(quantity, limit, "a -> inf").Outcome);

    [Theory]
    [InlineData("min(a, 9) == a")]
    [InlineData("a^2 - 2*a + 0.9999 > 0")]
    [InlineData("a^2 - 6*a + 8.999999 > 0")]
    [InlineData("(a - 2)^2 + (b - 3)^2 + (c - 0.5)^2 > 0.001")]
    [InlineData("a + b + c < 29.9")]
    [InlineData("1 - 1.01*exp(-1000*(a - 3)^2) > 0")]
    public void A_counterexample_that_random_points_miss_is_found(string statement)
    {
        var check = Space.Always(statement);
        Assert.Equal(Refuted, check.Outcome);
        Assert.All(check.Witness!.Numbers, value => Assert.InRange(value, 0.1, 10));
    }

    [Fact]
    public void Corners_are_tried_for_identities_and_computed_tests()
    {
        Assert.Equal(Refuted, Region.Over("h").Identity("min(h, 9) = h").Outcome);
        Assert.Equal(Refuted, Space.Always("it is small", sample => sample["a + b + c"] < 29).Outcome);
    }

    [Fact]
    public void An_undefined_value_is_inconclusive_in_a_lambda_too() => Assert.All(
        [
            Space.Always("the root is never negative", sample => !(sample["sqrt(-a)"] < 0)),
            Space.Iff("a < b", "it is less", sample => sample["a"] < sample["b"] || sample["ln(-a)"] > 0),
            Space.Let("y", sample => sample["sqrt(-a)"] > 0 ? 1 : 2).Always("y > 0"),
            Space.Always("sqrt(9.99 - a) >= 0"),
            Space.Always("sqrt(-a)^0 == 1"),
            Check.All("none is negative", [1, double.NaN], value => !(value < 0)),
            Check.That("none is negative", true, new[] { 1, double.NaN }),
        ],
        check => Assert.Equal(Inconclusive, check.Outcome));

    [Fact]
    public void A_derived_name_cannot_be_moved_alone()
    {
        var stock = Region.Of(Catalogue.PilyuginLogistic)
            .AtEquilibrium(model => model.Equilibria().Interior.SingleOrDefault());
        Assert.Contains("rt is derived", Assert.Throws<InputException>(() => stock.Increases("u2", "rt")).Message,
            StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Space.Let("s = a + b").Increases("a", "s"));
        Assert.True(Space.Let("s = a + b").Increases("s^2", "s").Passed);
    }

    [Fact]
    public void The_domain_shows_pinned_values_ranges_and_conditions()
    {
        var pinned = Region.Of(Catalogue.PilyuginLogistic.With("r = 2")).Identity("r^2*K = 2*r*K");
        Assert.Equal("proved, for K > 0, r = 2", pinned.Detail);
        Assert.Equal("for a, b > 0, c = 1/2, a > b", Space.Let("c = 1/2").Where("a > b").Always("a > b*c").Domain);
        Assert.Equal("for 0.1 < a < 10", Space.Always("it is so", sample => sample["a"] > 0).Domain);
    }

    [Fact]
    public void A_witness_gives_each_value_once()
    {
        var check = Space.Let("a = 2, b = 3, c = b/a").Where("a < b").Increases("c", "a");
        Assert.Equal("at a = 2, b = 3, c = 1.5, a 1% rise in a changes c by -0.0148515", check.Detail);
        Assert.Equal("for c = b/a, a < b", check.DomainWording.ToString());
        Assert.Equal("for a = 2, b = 3, c = b/a, a < b", check.Domain);
    }

    [Fact]
    public void The_models_own_values_are_tried()
    {
        var check = Region.Of(Catalogue.JiaoSpecialist).Always("p > 0.09");
        Assert.Equal((false, "for 0.1 < p < 1"), (check.IsProved, check.Domain));
        Assert.Contains("false at the model's own values: at p = 0,", check.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Dropped_points_are_counted()
    {
        var undefined = Region.Over("a, b").Where("sqrt(a - b) != 0.5").Always("a >= b");
        Assert.False(undefined.IsProved);
        Assert.Matches(
            @"no counterexample in 200 points.*dropped \d{3} where a condition is undefined", undefined.Detail);
        var stock = Region.Of(Catalogue.PilyuginLogistic).Samples(50)
            .AtEquilibrium(model => model.Equilibria().Interior.SingleOrDefault());
        Assert.Matches(@"dropped \d+ with no such equilibrium", stock.Always("u1 > u2").Detail);
    }

    [Fact]
    public void Tolerances_say_whether_they_are_relative()
    {
        Assert.Equal("computed to a relative tolerance of 0.01", Check.Number("x", 2, 2.001, 0.01).Detail);
        Assert.Equal("computed 0.1, beyond an absolute tolerance of 0.01", Check.Number("x", 0, 0.1, 0.01).Detail);
    }

    [Fact]
    public void A_part_that_is_narrowly_true_does_not_hide_one_that_is_false()
    {
        const string Narrow = "(x + y)^2 + 1e-9*x > x^2 + 2*x*y + y^2";
        const string Pit = "(x - 3.1)^2 + (y - 0.37)^2 + (z - 2.3)^2 > 1e-3";

        Assert.Equal(CheckOutcome.Refuted, Region.Over("x, y, z").Always($"{Narrow} & {Pit}").Outcome);
    }

    [Fact]
    public void The_conjecture_of_Pilyugin_is_refuted_unaided()
    {
        var check = Region.Of(Catalogue.PilyuginLotkaVolterra).Where("rt > 0")
            .AtEquilibrium(model => model.Equilibria().Interior.SingleOrDefault()).IsStable();
        Assert.True(check.Detail.Contains("it is unstable", StringComparison.Ordinal), check.Detail);
    }
}
