namespace Spillover.Tests;

public class BaselineTests
{
    private static readonly Model Stock = Catalogue.PilyuginLogistic.With("r = 2, K = 1, f = 1, D = 3");

    [Fact]
    public void The_copy_is_the_isolated_fishing_ground_and_the_rest_is_untouched()
    {
        var both = Stock.BeforeAndAfter("D = 0", "u0 = u2").Equilibria().Stable.Single();

        Assert.Equal(0.5, both["u0"]);
        Assert.Equal(Stock.Equilibria().Stable.Single()["u1"], both["u1"]);
    }

    [Fact]
    public void Later_changes_reach_the_copy_except_for_the_settings_of_before()
    {
        var compared = Stock.BeforeAndAfter("D = 0", "u0 = u2");

        Assert.Equal(0.75, compared.With("f = r/4, D = 10").Equilibria().Stable.Single()["u0"]);
        Assert.Equal(0.5, compared.WithInfinite("D").Equilibria().Stable.Single()["u0"]);
    }

    [Fact]
    public void A_setting_of_before_may_be_a_formula() =>
        Assert.Equal(0.9, Stock.BeforeAndAfter("D = 0, f = r/10", "u0 = u2").Equilibria().Stable.Single()["u0"]);

    [Theory]
    [InlineData("f = 2", "u0 = u2", "still depends on 'u1'")]
    [InlineData("D = 0", "u1 = u2", "name of its own")]
    [InlineData("D = 0", "a = u2, b = u2", "only once")]
    [InlineData("D = 0", "u0 = u3", "Unknown state")]
    [InlineData("Dx = 0", "u0 = u2", "Did you mean 'D'")]
    public void A_copy_that_cannot_stand_alone_is_refused(string before, string copies, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Stock.BeforeAndAfter(before, copies)).Message);
}
