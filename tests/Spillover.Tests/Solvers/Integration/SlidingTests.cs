namespace Spillover.Tests;

/// <summary>Solutions that slide along a threshold.</summary>
public class SlidingTests
{
    [Theory]
    [InlineData("x*(1 - x) - 0.6*x*heav(x - 0.5)", 0.9)]
    [InlineData("x*(1 - x) - 0.6*x*heav(x - 0.5)", 0.1)]
    [InlineData("x*(1 - x) - 0.6*x*heav(x - 0.5)", 0.5)]
    [InlineData("if(x < 0.5)then(x*(1 - x))else(-x)", 0.9)]
    [InlineData("x*(1 - x)*heav(0.5 - x) - x*(x > 0.5)", 0.9)]
    [InlineData("x*(1 - x)*heav(1 - 2*x) - x*(x > 0.5)", 0.1)]
    [InlineData("x*(1 - x) - 0.6*x*heav(x^2 - 0.25)", 0.9)]
    [InlineData("x*(1 - x) - 0.6*x*flr(2*x)", 2.2)]
    [InlineData("sign(0.5 - x)", -3)]
    public void A_stock_stays_at_its_threshold(string rate, double start)
    {
        var path = Model.Parse($"x' = {rate}").StartAt(new([new("x", start)])).Simulate(50, every: 5);

        Assert.All(path["x"][2..], x => Close.Relative(0.5, x, 1e-10));
        Assert.InRange(path.Steps, 1, 200);
    }

    [Theory]
    [InlineData("0.6*x*heav(x - 0.5)")]
    [InlineData("x*(0.6^0.5*heav(x - 0.5))^2")]
    [InlineData("if(x > 0.5)then(0.6*x)else(0)")]
    public void The_catch_during_a_slide_is_the_surplus(string harvest)
    {
        var path = Model.Parse($"h = {harvest}\nx' = x*(1 - x) - h\nc' = h\ninit x=0.5").Simulate([8]);

        Close.Relative(0.25 * 8, path.Final["c"], 1e-9);
    }

    [Fact]
    public void A_slide_ends_when_one_side_lets_go()
    {
        // Friction holds x at 0 until the force t passes 1.
        var path = Model.Parse("x' = t - sign(x)\ninit x=0.1").Simulate([0.9, 3]);

        Assert.Equal(0, path["x"][0], 1e-14);
        Close.Relative(2, path["x"][1], 1e-8);
    }

    [Fact]
    public void A_slide_ends_with_the_season()
    {
        var path = Model.Parse("x' = x*(1 - x) - 30*x*heav(x - 0.5)*(mod(t, 1) < 0.5)\ninit x=0.5").Simulate([7.4, 8]);

        Close.Relative(0.5, path["x"][0], 1e-12);
        Close.Relative(1 / (1 + Math.Exp(-0.5)), path["x"][1], 1e-8);
    }

    [Fact]
    public void A_slide_follows_a_moving_or_curved_surface()
    {
        var moving = Model.Parse("x' = 2*sign(sin(t) - x)").Simulate([100]);
        var circle = Model.Parse("s = sign(1 - x^2 - y^2)\nx' = s*x - y\ny' = s*y + x\ninit x=2").Simulate([100]);

        Close.Relative(Math.Sin(100), moving.Final["x"], 1e-12);
        Close.Relative(1, circle["x^2 + y^2"][0], 1e-12);
        Close.Relative(Math.Cos(100), circle.Final["x"], 1e-6);
    }

    [Theory]
    [InlineData("x' = 1 - 4*a\ny' = 1 - 2*b", 0.25, 0.5)]
    [InlineData("x' = 1.5 - 4*a - b\ny' = 1.25 - a - 2*b", 0.25, 0.5)]
    [InlineData("x' = 1 - 4*a\ny' = 1 - 8*a*b", 0.25, 0.5)]
    [InlineData("x' = 1.125 - 4*a - a*b\ny' = 1.125 - 2*b - a*b", 0.25, 0.5)]
    public void Two_thresholds_hold_at_once(string rates, double a, double b)
    {
        var path = Model.Parse($"a = heav(x - 1)\nb = heav(y - 2)\n{rates}\np' = a\nq' = b").Simulate([10, 11]);

        Assert.Equal([1, 2], path.Final.Numbers.Take(2), (u, v) => Math.Abs(u - v) < 1e-12);
        Close.Relative(a, path["p"][1] - path["p"][0], 1e-8);
        Close.Relative(b, path["q"][1] - path["q"][0], 1e-8);
    }

    [Fact]
    public void A_stiff_model_slides_in_few_steps()
    {
        var path = Model.Parse("""
            u' = u*(1 - u) + 1e6*(v - u)
            v' = v*(1 - v) - 3*v*heav(v - 0.4) + 1e6*(u - v)
            init u=1, v=1
            """).Simulate([1000]);

        Close.Relative(0.4, path.Final["v"], 1e-13);
        Close.Relative(0.24e-6, path.Final["u"] - 0.4, 1e-5);
        Assert.InRange(path.Steps, 1, 300);
    }

    [Fact]
    public void A_quota_takes_only_what_arrives_once_the_stock_is_empty()
    {
        var path = Model.Parse("x' = 0.25 - (x > 0)\nc' = x > 0\ninit x=3").Simulate([10]);

        Assert.Equal(0, path.Final["x"], 1e-12);
        Close.Relative(5.5, path.Final["c"], 1e-8);
        Assert.InRange(path.Steps, 1, 300);
    }

    [Theory]
    [InlineData("heav(x)")]
    [InlineData("(x > 0)")]
    [InlineData("sign(x)")]
    public void A_stock_that_a_quota_has_emptied_stays_empty(string isOpen) =>
        Assert.Equal(0, Model.Parse($"x' = x*(1 - x) - 0.3*{isOpen}\ninit x=1").Simulate(500).Final["x"], 1e-20);

    [Theory]
    [InlineData("x' = y\ny' = -sign(x) - k*y\ninit x=1", 15, 40)]
    [InlineData("x' = x*(1 - k*x - y)\ny' = y*(x - 0.8 + 0.6*heav(x - 0.5))\ninit x=0.9, y=0.3", 15, 60)]
    public void A_spiral_into_a_switch_says_when_it_has_lost_accuracy(string text, double early, double late)
    {
        var model = Model.Parse("par k=1\n" + text);
        var damping = Axis.Linear("k", 0.01, 1, 2);

        Assert.Null(model.Simulate(early).Warning);
        Assert.Null(model.SweepTo(early, damping).Warning);
        Assert.Contains("less accurate than rtol", model.Simulate(late).Warning);
        Assert.StartsWith("In 1 of 2 cells", model.SweepTo(late, damping).Warning);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-8)]
    [InlineData(1e-13)]
    public void A_cycle_across_a_switch_has_no_warning(double rtol) => Assert.Null(
        Model.Parse("x' = y\ny' = -x - 0.2*y + sign(y)\ninit x=1, y=1").Simulate(3000, rtol: rtol).Warning);

    [Fact]
    public void A_spiral_into_a_switch_is_named_when_the_steps_run_out()
    {
        var path = Model.Parse("x' = y\ny' = -sign(x) - y\ninit x=1").Simulate([100], maxSteps: 5000);

        Assert.Equal(IntegrationOutcome.StepLimit, path.Outcome);
        Assert.Contains("last on the value of x", path.Message);
    }
}
