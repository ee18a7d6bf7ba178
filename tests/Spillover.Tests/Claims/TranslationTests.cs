using static Spillover.CheckOutcome;

namespace Spillover.Tests;

/// <summary>What is proved or refuted must be the statement that was made, on the domain that is shown.</summary>
public class TranslationTests
{
    private static readonly Region Space = Region.Over("a, b, c");

    // Here doubles cannot tell tanh(a), or 1 - exp(-a), from 1.
    private static readonly Region Saturated = Region.Over("a, b").Vary("a, b", 40, 400);

    private static readonly Model Shared = Model.Parse("par p=0.5, r=1\n#: p ; [0, 1]\nx' = r*x*(p - x)");

    [Fact]
    public void A_range_is_shown_within_the_one_that_the_model_allows()
    {
        var share = Region.Of(Shared);
        Assert.Equal("proved, for 0 < p <= 1", share.Vary("p").Always("p <= 1").Detail);
        Assert.Equal("proved, for 0 <= p <= 1", share.Vary("p", -1, 2).Always("p*(1 - p) >= 0").Detail);
        Assert.Equal("for 0.1 < p < 1", share.Vary("p").Always("it is so", sample => sample["p"] <= 1).Domain);
    }

    [Fact]
    public void The_ends_of_a_proved_range_are_shown_in_full() =>
        Assert.Equal("proved, for 0 < a <= 0.6666666666666666", Space.Vary("a", 0, 2.0 / 3).Always("a < 2/3").Detail);

    [Fact]
    public void The_search_keeps_within_the_ends_of_a_range() =>
        Assert.Empty(Space.Vary("a", 0, 2.0 / 3).Always("it is so", sample => sample["a"] <= 2.0 / 3).Exceptions);

    [Theory]
    [InlineData("[0, 0.05)", "p < 0.05")]
    [InlineData("(-0.01, 0]", "p > -0.01")]
    [InlineData("[-1, 0]", "p >= -1")]
    public void A_narrow_range_about_a_value_of_zero_is_sampled_within(string range, string statement)
    {
        var region = Region.Of(Model.Parse($"par p=0\n#: p ; {range}\nx' = p - x"));
        Assert.True(region.Always(statement).IsProved);
        Assert.Equal(Refuted, region.Always("abs(p) < 0.001").Outcome);
    }

    [Fact]
    public void A_proof_that_no_point_could_confirm_still_shows_its_pinned_values()
    {
        var check = Space.Let("r = 2").Identity("1e20*exp(a) + r - 1e20*exp(a) = 2");
        Assert.True(check.IsProved);
        Assert.Contains("r = 2", check.Domain, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_is_all_pole_proves_nothing() => Assert.False(
        Space.Let("g = 1/(b - b)").Identity("1e20*exp(a) + 1 - 1e20*exp(a) = 1", "g = 5").Passed);

    [Theory]
    [InlineData("1 - exp(-a) <= 1 - exp(-b)", "a <= b")]
    [InlineData("tanh(a) >= tanh(b)", "a >= b")]
    [InlineData("not(atan(1e20*a) < atan(1e20*b))", "a >= b")]
    public void A_point_that_only_rounding_admits_is_no_counterexample(string condition, string statement) =>
        Assert.NotEqual(Refuted, Saturated.Where(condition).Always(statement).Outcome);

    [Fact]
    public void A_point_on_an_equation_or_plainly_within_is_a_counterexample()
    {
        Assert.Equal(Refuted, Space.Let("c = sqrt(a)").Where("c^2 == a").Always("c < b").Outcome);
        Assert.Equal(Refuted, Saturated.Where("1 - exp(-a) <= 1 - exp(-b)").Always("a > b").Outcome);
    }

    [Fact]
    public void A_branch_that_rounding_chose_refutes_nothing()
    {
        var region = Saturated.Let("g = if(tanh(a) < 1)then(1)else(0)");
        Assert.All(
            [
                region.Identity("g = 1"), region.Identity("2*g*b = 2*b"), region.Always("g > 0"),
                region.Increases("g*b", "b"), region.Tends("g + 1/b", "1", "b -> inf"),
            ],
            check => Assert.True(check.Passed || check.Outcome == Inconclusive, check.ToString()));
    }

    [Fact]
    public void An_example_is_proved_only_if_it_is_exactly_in_the_region()
    {
        var above = Space.Let("y", sample => sample["a"] * (1 + 1e-12));
        Assert.False(above.Where("y <= a").Sometimes("a > 1").IsProved);
        Assert.False(Space.Let("c = 50").Where("tanh(c) == 1").Sometimes("a > 1").IsProved);
        Assert.True(Space.Let("c = 50").Where("tanh(c) < 2").Sometimes("a > 1").IsProved);
    }

    [Theory]
    [InlineData("a == sqrt(2)*b", Passed)]
    [InlineData("a == exp(b)", Passed)]
    [InlineData("tanh(100*a) == 1", Inconclusive)]
    [InlineData("1 - exp(-a) == 1", Inconclusive)]
    public void A_tie_is_an_example_of_an_equation_unless_there_is_provably_none(string equation, CheckOutcome outcome)
    {
        var check = Space.Sometimes(equation);
        Assert.Equal((outcome, false), (check.Outcome, check.IsProved));
    }

    [Fact]
    public void Every_equilibrium_of_a_single_point_is_tried()
    {
        var allee = Region.Of(Model.Parse("par a=1, b=1\nx' = x*(x - a)*(a + b - x)")).At().AtEquilibria("x");
        Assert.All([allee.IsStable(), allee.IsUnstable()], check => Assert.Equal(Refuted, check.Outcome));
        Assert.True(allee.Always("x >= 1").Passed);
    }

    [Fact]
    public void A_trend_does_not_compare_one_branch_with_another()
    {
        // The second branch, x = a - 1, appears within the 1% rise.
        var region = Region.Of(Model.Parse("par a=1\nx' = x*(x - a)*(x - a + 1)")).Samples(20)
            .Vary("a", 0.98, 1.02).AtEquilibria("x");
        Assert.True(region.Increases("x", "a").Passed);
        Assert.Equal(Refuted, region.Decreases("x", "a").Outcome);
    }

    [Fact]
    public void A_trend_that_is_proved_on_each_branch_says_so()
    {
        // It is false between branches: x = a + 5 at one value of a is above x = a at the next.
        var check = Region.Of(Model.Parse("par a=1\nx' = (x - a)*(x - a - 5)")).AtEquilibria("x").Increases("x", "a");
        Assert.True(check.IsProved);
        Assert.StartsWith("proved along each unbroken branch of equilibria in the domain, but not", check.Detail);
    }

    [Theory]
    [InlineData("abs(x - a)", "1")]
    [InlineData("max(x, a)", "1")]
    [InlineData("min(x, a)", "0")]
    [InlineData("heav(x - a)", "0")]
    [InlineData("if(x > a)then(x)else(a)", "1")]
    public void A_derivative_is_undefined_at_a_kink(string rate, string slopeAbove)
    {
        var region = Region.Of(Model.Parse($"par a=1\nx' = {rate}\ny' = x - y")).Linearised();
        region = region.Let("slope", region.Derivative(rate, "x")).Let("change", region.RateOf(rate));
        var atKink = region.Let("x = a");
        Assert.All(
            ["J11", "a0", "a1", "charpoly", "slope", "change"],
            name => Assert.Equal(Inconclusive, atKink.Always($"{name}^2 >= 0").Outcome));
        Assert.True(atKink.Identity("J12 = 0", "J21 = 1").IsProved);
        Assert.False(region.Always("J11 <= 1").IsProved);
        Assert.True(region.Where("x > a").Identity($"J11 = slope = -a0 = {slopeAbove}").IsProved);
    }

    [Fact]
    public void A_trend_from_a_given_value_is_proved_for_every_rise_that_is_tried()
    {
        // Each falls at first, and is higher again after a rise of 1%.
        Assert.False(Region.Of(Shared.With("p = 1")).Increases("(p - 1)*(p - 1.005)", "p").IsProved);
        var stock = Region.Of(Model.Parse("x' = -x\n#: x ; [0, inf)"));
        Assert.False(stock.Let("x = -1").Increases("(x + 1)*(x + 0.995)", "x").IsProved);
        Assert.True(Region.Of(Shared.With("p = 1/2")).Increases("1/(2 - p)", "p").IsProved);
    }

    [Theory]
    [InlineData("1e9 + ln(a)", "inf")]
    [InlineData("a^0.0001", "inf")]
    [InlineData("a^(-0.0001)", "0")]
    [InlineData("a/(1e70 + a)", "1")]
    [InlineData("exp(a/10)/(1e9 + exp(a/10))", "1")]
    public void A_limit_that_is_slow_to_start_is_not_refuted(string quantity, string limit) =>
        Assert.NotEqual(Refuted, Space.Tends(quantity, limit, "a -> inf").Outcome);

    [Fact]
    public void A_limit_is_tried_throughout_its_domain_and_shows_it()
    {
        Assert.Equal(Refuted, Space.Tends("a^(b - 9)", "0", "a -> inf").Outcome);
        Assert.Equal(Refuted, Space.Tends("a*(b - 0.2)", "inf", "a -> inf").Outcome);
        Assert.StartsWith("no counterexample in 200 points", Space.Tends("a^(-b)", "0", "a -> inf").Detail);
        var pinned = Space.Let("c = 2").Tends("a^c/(1 + a^3)", "0", "a -> inf");
        Assert.True(pinned.IsProved);
        Assert.Contains("c = 2", pinned.Domain, StringComparison.Ordinal);
    }

    [Fact]
    public void A_limit_is_approached_all_the_way()
    {
        Assert.Equal(Inconclusive, Space.Where("a < 1e9").Tends("a*(1 - a/1e9)", "inf", "a -> inf").Outcome);
        Assert.Equal(Refuted, Space.Let("c = 0").Tends("heav(-a)", "1", "a -> c").Outcome);
        Assert.Equal(Refuted, Space.Tends("exp(a)", "0", "a -> inf").Outcome);
    }

    [Fact]
    public void A_name_that_the_solver_never_reads_cannot_be_moved_alone()
    {
        var stock = Region.Of(Catalogue.PilyuginLogistic).AtEquilibria("u1, u2").Let("s = 2*r");
        Assert.Throws<InputException>(() => stock.Increases("u1", "s"));
        Assert.Throws<InputException>(() => stock.Increases("u2", "u1"));
        Assert.Equal(Refuted, stock.Decreases("s*u1", "s").Outcome);
    }

    // The mean rate is positive, so the origin is unstable, though it attracts for half of each year.
    [Fact]
    public void Eigenvalues_do_not_decide_the_stability_of_a_forced_model() => Assert.Equal(
        Inconclusive, Region.Of(Model.Parse("x' = x*(0.1 + sin(t))")).At("x = 0, t = 5").IsStable().Outcome);

    [Fact]
    public void A_computed_limit_is_refuted_only_once_it_has_settled()
    {
        var region = Space.Let("y", sample => sample["a/(1e10 + a)"]).Let("z", sample => sample["a/(1 + a)"]);
        Assert.Equal(Inconclusive, region.Tends("y", "1", "a -> inf").Outcome);
        Assert.Equal(Refuted, region.Tends("z", "2", "a -> inf").Outcome);
        Assert.Equal(Refuted, region.Tends("z", "inf", "a -> inf").Outcome);
    }

    [Fact]
    public void An_order_is_not_refuted_where_the_next_term_still_hides_it()
    {
        Assert.True(Space.HasOrder("a + 10*(c/b)^2*a^2", "a", 1).Passed);
        Assert.Equal(Inconclusive, Space.HasOrder("a^2 + 1e6*a^3", "a", 2).Outcome);
        Assert.Equal(Refuted, Space.HasOrder("a^2 + 1e6*a^3", "a", 1).Outcome);
    }

    [Theory]
    [InlineData("3*abs(x) - x")]
    [InlineData("3*max(0, x) - x")]
    [InlineData("if(x > 0)then(2*x)else(-x)")]
    public void There_is_no_linearisation_at_a_kink(string rate)
    {
        var region = Region.Of(Model.Parse($"x' = {rate}"));
        var origin = region.Let("x = 0");
        Assert.All(
            [origin.IsStable(), origin.HasJacobian("-1"), origin.HasEigenvalues("-1")],
            check => Assert.Equal(Inconclusive, check.Outcome));
        Assert.True(region.HasJacobian("2").IsProved);
    }

    [Fact]
    public void A_Jacobian_is_not_proved_across_a_step()
    {
        var check = Region.Of(Model.Parse("par T=1\nx' = heav(x - T) - x")).HasJacobian("-1");
        Assert.Equal((true, false), (check.Passed, check.IsProved));
    }

    [Fact]
    public void Along_solutions_time_moves_and_parameters_do_not()
    {
        var forced = Region.Of(Model.Parse("x' = -x/t"));
        Assert.True(forced.Equal(forced.RateOf("x*t"), 0).IsProved);
        var solved = Region.Of(Model.Parse("par K=1\nx' = K - x")).Let("K = 2*x");
        Assert.True(solved.Equal(solved.RateOf("K*x"), "2*x^2").IsProved);
    }

    [Fact]
    public void Only_positive_equilibria_are_sampled_as_they_are_proved() =>
        Assert.True(Region.Of(Model.Parse("par a=1\nx' = a^2 - x^2")).AtEquilibria("x").Identity("x = a").IsProved);

    [Fact]
    public void A_repeated_slow_eigenvalue_keeps_its_sign() => Assert.True(
        Region.Of(Model.Parse("par e=1e-6\nx' = y\ny' = z\nz' = -e^3*x - 3*e^2*y - 3*e*z\nw' = x - w"))
            .Let("x = 0, y = 0, z = 0, w = 0").IsStable().IsProved);
}
