using System.Numerics;
using CsCheck;
using static Spillover.Tests.Examples;

namespace Spillover.Tests;

/// <summary>What a long step could pass over: a growing mode, or a narrow stable state.</summary>
public class HiddenFeatureTests
{
    /// <summary>The focus is unstable for a while as z drifts, and both species are lost.</summary>
    private const string Drift = """
        par e=0.003, q=0.2; x' = x*(x - 0.2)*(1 - x) - x*y; y' = y*(x - 0.7 + 4*q*z*(1 - z)); z' = e*z*(1 - z)
        init x=0.7, y=0.15, z=0.05
        """;

    [Theory]
    [InlineData(0.003)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void A_sweep_sees_a_passing_instability(double speed)
    {
        var map = Of(Drift).With("e", speed).Sweep(Axis.Linear("q", 0.2, 0.25, 2));

        Assert.Equal([0, 0], map["x + y"]);
    }

    [Theory]
    [InlineData(1e-4, 1e-8, 0)]
    [InlineData(1e-4, 1e-3, 0)]
    [InlineData(1e-6, 1e-8, 0)]
    [InlineData(1e-4, 1e-8, 8)]
    [InlineData(1e-4, 1e-8, 30)]
    public void A_simulation_sees_a_passing_instability(double speed, double rtol, int bystanders)
    {
        var others = Enumerable.Range(0, bystanders).Select(i => $"; w{i}' = {Math.Pow(10, i % 7)}*(x - w{i})");
        var model = Of(Drift + string.Concat(others)).With("e", speed);

        Assert.InRange(model.Simulate(20 / speed, rtol: rtol)["x + y"][^1], 0, 1e-100);
        Assert.InRange(model.Simulate([20 / speed], rtol)["x + y"][^1], 0, 1e-100);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-5)]
    public void A_sweep_sees_three_rivals_pass_through_an_instability(double speed)
    {
        // The even mix is unstable while b > 1.5. Then each rival grows rare in turn, and the Allee effect takes one.
        var model = Of("""
            par e=1e-3, q=4; b = 1 + q*z*(1 - z); z' = e*z*(1 - z); g(n) = n/(n + 0.001) - 0.01
            u' = u*(g(u) - u - 0.5*v - b*w); v' = v*(g(v) - v - 0.5*w - b*u); w' = w*(g(w) - w - 0.5*u - b*v)
            init u=0.4, v=0.3, w=0.35, z=0.01
            """).With("e", speed);
        var map = model.Sweep(Axis.Linear("q", 1, 4, 2));

        Assert.InRange(map["u*v*w"][0], 0.05, 1);
        Assert.False(map["u*v*w"][1] > 0);
    }

    [Theory]
    [InlineData(0, 1e-4)]
    [InlineData(20, 1e-5)]
    public void An_oscillation_round_a_long_loop_is_seen_beside_a_slow_pair(int bystanders, double speed)
    {
        // Four equal lags are unstable while the gain is above 4, and their oscillation then trips the latch w.
        var others = Enumerable.Range(0, bystanders).Select(i => $"; v{i}' = z - v{i}");
        var model = Of("""
            par e=1e-3, k=4; z' = e*z*(1 - z); p' = e*(1 - p - q); q' = e*(p - q)
            a' = z - a - (1 + k*z*(1 - z)*(2 - w))*d - (a - d)^3; b' = a - b; c' = b - c; d' = c - d
            w' = (w - 1)*(w - 1.5)*(2 - w) + 10*(a - d)^2*(2 - w); init z=0.05, w=1, p=1, q=1
            """ + string.Concat(others)).With("e", speed);
        var gains = Axis.Linear("k", 4, 20, 2);

        Assert.Equal([1, 2], model.Sweep(gains)["w"], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([1, 2], model.SweepTo(30 / speed, gains)["w"], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("x' = y; y' = x - z; z' = y", false)]
    [InlineData("x' = y + z; y' = x + z; z' = x + y + w; w' = z", false)]
    [InlineData("x' = y; y' = z; z' = w; w' = x", true)]
    [InlineData("x' = y + z; y' = z; z' = x + w; w' = x", true)]
    public void A_loop_of_four_states_is_found_in_the_pattern(string model, bool expected) =>
        Assert.Equal(expected, FeedbackLoops.Of(Of(model).Compiled).MayBeLong());

    [Fact]
    public void A_focus_that_stays_stable_is_passed_in_long_steps()
    {
        var path = Of(Drift).With("e = 1e-6, q = 0.05").Simulate([4e7]);

        Close.Relative(0.7, path.Final["x"], 1e-7);
        Assert.InRange(path.Steps, 1, 2000);
    }

    [Theory]
    [InlineData("x' = 1e6*(1 - x); y' = 1e-3*(y - 1) + 1e-20; init x=0, y=1.00000000001", 4e4)]
    [InlineData("x' = 1e6*(1 - x); u' = 0.01*u - v; v' = u + 0.01*v; init u=1e-16", 4.5e3)]
    public void A_mode_below_the_tolerance_still_grows(string model, double time) =>
        Assert.InRange(Of(model).Simulate([time]).Final.Numbers.Max(Math.Abs), 1e3, 1e7);

    [Theory]
    [InlineData("max(0, 1 - abs(x - 20)/w)")]
    [InlineData("max(0, 1 - ((x - 20)/w)^2)")]
    [InlineData("exp(-((x - 20)/w)^2)")]
    [InlineData("exp(-(x - 20)^2/(2*w^2))")]
    [InlineData("1/(1 + ((x - 20)/w)^2)")]
    [InlineData("1/cosh((x - 20)/w)^2")]
    [InlineData("(tanh((x - 20 + w)*3/w) - tanh((x - 20 - w)*3/w))/2")]
    [InlineData("1/(1 + (20/(x + w))^(100/w)) - 1/(1 + (20/(x - w))^(100/w))*(x > 10)")]
    [InlineData("heav(w - abs(x - 20))")]
    [InlineData("(x > (20 - w))*(x < (20 + w))")]
    public void A_narrow_trap_catches_the_orbit_in_every_analysis(string bump)
    {
        var model = Of($"par F=0.9, w=1.5; x' = x*(1 - x/100) - F*x*({bump}); init x=2");
        Axis[] axes = [Axis.Linear("F", 0.9, 1, 2), Axis.Log("w", 1.5e-3, 1.5, 4)];
        var map = model.Sweep(axes);

        Assert.All(map["(20 - x)/w"], offset => Assert.InRange(offset, 0, 1 + 1e-9));
        Assert.All(Enumerable.Range(0, map.Count), cell =>
            AssertSameState(map.ModelAt(cell).Attractor().State, map.StateAt(cell), 1e-9));
        Assert.Equal(map["x"], model.SweepTo(100, axes)["x"], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_triangular_trap_holds_the_stock_where_the_rates_balance()
    {
        var map = Of("par F=0.9; x' = x*(1 - x/100) - F*x*max(0, 1 - abs(x - 20)/1.5); init x=1")
            .Sweep(Axis.Linear("F", 0.9, 1, 2));

        Assert.Equal([19.83607, 19.70443], map["x"], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void The_test_in_lanes_agrees_with_the_eigenvalues()
    {
        var outcomes = new HashSet<bool>();
        foreach (var (size, shift, seed) in Gen.Select(Gen.Int[1, 12], Gen.Double[0, 3], Gen.Int).Seeded(500))
        {
            var random = new Random(seed);
            (int, int)[] entries = [.. Enumerable.Range(0, size * size).Select(k => Math.DivRem(k, size))];
            var matrix = Array.ConvertAll(entries, entry =>
                2 * random.NextDouble() - 1 - (entry.Item1 == entry.Item2 ? shift : 0));
            var grows = Spectrum.Of(matrix, size).Any((Complex value) => value.Real > 0);

            var suspected = new RouthTest<Scalar>(entries, [.. Enumerable.Range(0, size)])
                .Suspects(Lanes.Mask(true), matrix.AsSpan().AsLanes(), step: 1e9);
            Assert.Equal(grows, Lanes.Any(suspected));
            outcomes.Add(grows);
        }

        Assert.Equal(2, outcomes.Count);
    }
}
