using CsCheck;

namespace Spillover.Tests;

/// <summary>
/// The tuned path, many problems in lanes, must give exactly what the plain one gives for each problem alone.
/// </summary>
public class EnsembleTests
{
    private const int Count = 43;

    public static TheoryData<string> Cases => [.. Families.Keys];

    // Each family makes a model from a number between 0 and 1.
    private static Dictionary<string, Func<double, Model>> Families { get; } = new()
    {
        ["oscillating"] = u => Catalogue.PilyuginRosenzweigMacArthur.With("K", 1 + 20 * u),
        ["multistable"] = u => Catalogue.Sadykov
            .With("alpha1 = 1.25, alpha2 = 1.25, beta1 = 1.25, beta2 = 1.25").StartAt(new([new("m1", 4 * u)])),
        ["stiff and not"] = u => Catalogue.JiaoSizeRefuge.With("mP", Math.Pow(10, 8 * u - 2)),
        ["chaotic"] = Vary("x' = 10*(y - x)\ny' = x*(56*u - z) - y\nz' = x*y - 8/3*z\ninit x=1"),
        ["signs differ"] = Vary("x' = (u - 0.5)*y - x\ny' = -y\ninit y=1"),
        ["some blow up"] = Vary("x' = (u - 0.3)*x^2\ninit x=1"),
        ["functions of time"] =
            Vary("x' = exp(-x)*abs(sin(pi*t)) - 10^(5*u)*max(x - 0.3, 0) + if(t > 9*u)then(0.1)else(0)"),
        ["seasons"] = Vary("x' = x*(1 - x) - 3*x*(mod(t, 0.5 + u) < u/2) - x*heav(sin(t) - u)\ninit x=1"),
        ["some slide"] = Vary("x' = x*(1 - x) - u*x*heav(x - 0.5) - 0.1*x*y\ny' = y*(x - 0.4)\ninit x=1, y=0.1"),
        ["events"] = Vary("x' = x*(1 - x)\nglobal 1 x-0.8 {x=u*x}\nglobal 1 sin(t) {u=0.9*u}\ninit x=0.1"),
        ["roots"] = Vary("x' = 0.1*x - u*sqrt(x)\ninit x=1"),
        ["ratios"] = Vary("x' = 30*(x*(1 - x) - 3*u*x*y/(x + y))\ny' = 30*(x*y/(x + y) - 0.5*y)\ninit x=1, y=1"),
        ["a remainder"] =
            Vary("m = x*y - u*(1 - x - y)^2\nx' = x*(y - m)\ny' = -y*m\ninit x=0.3, y=0.3"),
        ["too large to unroll"] = Vary(string.Join(
            '\n', Enumerable.Range(0, 13).Select(i => $"x{i}' = 1 + u*x{(i + 1) % 13} - {i + 1}*x{i}^2"))),
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_width_gives_the_bits_of_a_single_simulation(string family)
    {
        const double End = 20;
        var models = Gen.Double[0, 1].Seeded(Count).Select(Families[family]).ToList();
        var paths = models.ConvertAll(model => model.Simulate([End]));
        double[] expected =
        [
            .. paths.SelectMany(path => path.Outcome == IntegrationOutcome.Completed
                ? path.Final.Numbers
                : path.Model.States.Select(_ => double.NaN)),
        ];
        double[] parameters = [.. models.SelectMany(model => model.Parameters.Numbers)],
            starts = [.. models.SelectMany(model => model.Start.Numbers)];

        Assert.Equal(family == "some blow up", expected.Any(double.IsNaN));
        Assert.True(expected.Distinct().Count() > 2);
        Assert.All(Enum.GetValues<LaneWidth>(), width =>
        {
            var finals = new double[starts.Length];
            Ensemble.Create(models[0].Compiled, End, Tolerance.Of(), width).Run(parameters, starts, finals);
            Assert.Equal(expected, finals);
        });
    }

    [Fact]
    public void Results_match_a_closed_form()
    {
        var logistic = Model.Parse("par r=1\nx' = r*x*(1 - x)");
        double[] rates = [.. Enumerable.Range(0, Count).Select(i => i - 10.0)], finals = new double[Count];

        Ensemble.Create(logistic.Compiled, 2, Tolerance.Of()).Run(rates, [.. rates.Select(_ => 1e-9)], finals);

        Assert.All(rates.Zip(finals), pair =>
            Close.Relative(1 / (1 + (1e9 - 1) * Math.Exp(-2 * pair.First)), pair.Second, 1e-7));
    }

    [Fact]
    public void An_end_time_of_zero_gives_the_starts()
    {
        var finals = new double[2];
        Ensemble.Create(Model.Parse("x' = 1").Compiled, 0, Tolerance.Of()).Run([], [3, 4], finals);

        Assert.Equal([3, 4], finals);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1e6)]
    public void Steps_allocate_nothing(double mobility)
    {
        var model = Catalogue.PilyuginLotkaVolterra.With("Dx", mobility);
        double[] parameters = [.. model.Parameters.Numbers], finals = new double[4];
        var ensemble = Ensemble.Create(model.Compiled, 50, Tolerance.Of());
        ensemble.Run(parameters, model.Start.Span, finals);

        var before = GC.GetAllocatedBytesForCurrentThread();
        ensemble.Run(parameters, model.Start.Span, finals);

        // More than a hundred steps, and the smallest object takes 24 bytes.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200);
    }

    private static Func<double, Model> Vary(string equations)
    {
        var model = Model.Parse("par u=0\n" + equations);
        return u => model.With("u", u);
    }
}
