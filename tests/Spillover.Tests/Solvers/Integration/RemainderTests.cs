using static Spillover.Tests.Examples;

namespace Spillover.Tests;

/// <summary>Rock, paper and scissors, with the third share written as what the others leave.</summary>
public class RemainderTests
{
    private const string Payoffs = "par b=1.5; fx = g(y - b*z); fy = g(z - b*x); fz = g(x - b*y)";
    private const string Mean = "m = x*fx + y*fy + z*fz";

    [Theory]
    [InlineData("1 - x - y", "s")]
    [InlineData("1 - (y + x)", "s")]
    [InlineData("1 - x - y", "sinh(s)")]
    public void A_remainder_returns_from_below_rounding_at_the_right_time(string remainder, string fitness)
    {
        // The reference follows the logarithms of the shares' ratios, in which nothing cancels.
        var reference = Of($"""
            g(s) = {fitness}; {Payoffs}; z = 1/(1 + exp(u) + exp(v)); x = exp(u)*z; y = exp(v)*z
            u' = fx - fz; v' = fy - fz
            """).StartAt("u = ln(2.5), v = ln(1.5)").Simulate(300, every: 10, rtol: 1e-12);
        var path = Game(remainder, fitness).Simulate(300, every: 10, rtol: 1e-10);

        Assert.InRange(reference["z"].Min(), 0, 1e-20);
        Assert.Equal(reference["x"], path["x"], (a, b) => Math.Abs(a - b) <= 1e-5 * a);
        Assert.Equal(reference["y"], path["y"], (a, b) => Math.Abs(a - b) <= 1e-5 * a);
    }

    [Fact]
    public void The_shares_never_leave_their_triangle() =>
        Assert.All(Game().Simulate(5000)["x + y"], sum => Assert.InRange(sum, 0, 1 + 1e-12));

    [Fact]
    public void A_loop_of_saddles_is_named_and_a_stable_mix_is_found()
    {
        Assert.Contains("one saddle after another", Game().Attractor().Reason);
        Close.Relative(1.0 / 3, Game().With("b = 0.5").Attractor()["x"], 1e-10);
        Assert.Equal([CellKind.Equilibrium, CellKind.Unsettled], Game().Sweep(Axis.Linear("b", 0.5, 1.5, 2)).Kinds);
    }

    [Fact]
    public void A_strategy_that_loses_is_the_remainder_of_a_stable_state() => Close.Relative(
        0.5,
        Of("m = 2*x*y - (1 - x - y); x' = x*(y - m); y' = y*(x - m); init x=0.5, y=0.2").Attractor()["x"],
        1e-10);

    [Fact]
    public void Two_populations_may_each_have_a_remainder()
    {
        var games = Of("""
            m = 2*x*y - (1 - x - y); x' = x*(y - m); y' = y*(x - m); init x=0.5, y=0.2
            n = 3*u*v - x*(1 - u - v); u' = u*(2*v - n); v' = v*(u - n); init u=0.1, v=0.2
            """);

        Assert.Equal(2, games.Compiled.Remainders.Length);
        Assert.All([games.Attractor().State, games.Simulate(500).Final], state =>
            Assert.Equal([0.5, 0.5, 2.0 / 3, 1.0 / 3], state.Numbers, (a, b) => Math.Abs(a - b) < 1e-7));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(24)]
    public void The_last_of_many_strategies_keeps_the_shares_in_their_simplex(int count)
    {
        var written = Enumerable.Range(1, count - 1).ToList();
        var all = Enumerable.Range(0, count).ToList();
        var game = Of(string.Join("; ", [
            $"x0 = 1 - {string.Join(" - ", written.Select(i => $"x{i}"))}",
            .. all.Select(i => $"f{i} = x{(i + 1) % count} - 1.5*x{(i + count - 1) % count}"),
            $"m = {string.Join(" + ", all.Select(i => $"x{i}*f{i}"))}",
            .. written.Select(i => $"x{i}' = x{i}*(f{i} - m); init x{i}={i}e-3")]));

        Assert.Single(game.Compiled.Remainders);
        Assert.All(game.Simulate(2000)["x0"], share => Assert.InRange(share, -1e-12, 1));
    }

    [Fact]
    public void A_whole_may_be_zero()
    {
        var model = Of("par K=0; x' = x*(K - x - y); y' = y*(K - x - y); init x=1, y=1");

        Assert.Single(model.Compiled.Remainders);
        Close.Relative(1.0 / 3, model.Simulate(1).Final["x"], 1e-7);
        Assert.DoesNotContain("undefined", model.Attractor().Reason);
    }

    [Theory]
    [InlineData("x' = x*(1 - x - y); y' = y*(x - 0.5)")]
    [InlineData("x' = x*(1 - x - y) - 0.1*x; y' = y*(1 - x - y)")]
    [InlineData("x' = x*(1 - x*y); y' = y*(1 - x*y)")]
    public void What_can_pass_through_zero_or_is_curved_is_no_remainder(string model) =>
        Assert.Empty(Of(model).Compiled.Remainders);

    private static Model Game(string remainder = "1 - x - y", string fitness = "s") => Of(
        $"g(s) = {fitness}; {Payoffs}; z = {remainder}; {Mean}; x' = x*(fx - m); y' = y*(fy - m); init x=0.5, y=0.3");
}
