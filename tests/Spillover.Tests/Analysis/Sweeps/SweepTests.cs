using static Spillover.Tests.Examples;

namespace Spillover.Tests;

public class SweepTests
{
    private static readonly Model Growth = Of("par a=1, b=1, c=1; x' = a + 10*b + 100*c - x; init x=1");

    [Fact]
    public void The_last_axis_changes_fastest()
    {
        var sweep = Growth.Sweep(Axis.Linear("c", 1, 2, 2), Axis.Linear("b", 1, 3, 3), Axis.Log("A", 1, 4, 3));
        double[] expected = [111, 112, 114, 121, 122, 124, 131, 132, 134, 211, 212, 214, 221, 222, 224, 231, 232, 234];
        Assert.All(expected.Zip(sweep["x"]), pair => Close.Relative(pair.First, pair.Second, 1e-14));
        Assert.Equal(["c", "b", "a"], sweep.Axes.Select(axis => axis.Name));
        Assert.Equal("a = 1, b = 2, c = 2", sweep.ModelAt(12).Parameters.ToString());
    }

    [Fact]
    public void Axes_have_round_values_and_exact_ends()
    {
        Assert.Equal([0, 0.1, 0.2, 0.3, 0.4, 0.5], Axis.Linear("a", 0, 1, 11).Values.Take(6));
        Assert.Equal([1e-3, 0.01, 0.1, 1, 10], Axis.Log("a", 1e-3, 10, 5).Values);
        Assert.Equal(0.393, Axis.Linear("a", 0.1, 0.393, 150).Values[^1]);
        Assert.Equal([2], Axis.Linear("a", 2, 2, 1).Values);
    }

    [Fact]
    public void A_tied_parameter_follows_its_axis_until_it_is_varied_itself()
    {
        var tied = Growth.With("b = 2*a, c = 0");
        Assert.Equal([21, 42], tied.Sweep(Axis.Linear("a", 1, 2, 2))["x"]);
        Assert.Equal([11, 21], tied.Sweep(Axis.Linear("b", 1, 2, 2))["x"]);
    }

    [Fact]
    public void The_state_at_a_time_matches_the_solution_and_a_blow_up_is_marked()
    {
        var sweep = Of("par a=1; x' = a*x^2; init x=1").SweepTo(1, Axis.Linear("a", -1, 1.4, 4));
        Assert.Equal([CellKind.Final, CellKind.Final, CellKind.Final, CellKind.Unsettled], sweep.Kinds);
        Assert.All(sweep["x*(1 - a*t)"][..3], value => Close.Relative(1, value, 1e-7));
    }

    [Fact]
    public void An_unsettled_cell_is_counted_and_never_read_as_an_answer()
    {
        var sweep = Of("par a=1; x' = x*(a - x^2)*(x - 2); init x=1").Sweep(Axis.Linear("a", 0.5, 1.5, 3));
        Assert.Equal([CellKind.Equilibrium, CellKind.Unsettled, CellKind.Equilibrium], sweep.Kinds);
        Assert.Equal(1, sweep.UnsettledCount);
        Assert.Equal([1, double.NaN, 0], sweep["x > 1"]);
        Assert.Equal([0.5, 1, 1.5], sweep["a"]);
        Assert.Throws<SolverException>(() => sweep.StateAt(1));
        Assert.Throws<InputException>(() => sweep.StateAt(3));
    }

    [Fact]
    public void A_cycle_cell_holds_the_mean_state()
    {
        var sweep = Rings(size: 1, speed: 0.1).Sweep(Axis.Linear("m", 0.5, 1, 2));
        Assert.Equal([CellKind.Cycle, CellKind.Equilibrium], sweep.Kinds);
        AssertSameState("x = 1, y = 1", sweep.StateAt(0), 1e-8);
    }

    [Fact]
    public void A_table_gives_a_cell_for_each_row()
    {
        using var folder = new TemporaryFolder();
        var table = ScenarioTable.Load(folder.Write("rows.csv", "site,c,a\nnorth,2,5\nsouth,0,7\n"), Growth);
        Assert.Equal([215, 17], Growth.Sweep(table)["x"]);
        Close.Relative(17 - 16 * Math.Exp(-1), Growth.SweepTo(1, table)["x"][1], 1e-7);
        Assert.Throws<InputException>(() => Growth.Annotate("a", range: "[0, 6]").Sweep(table));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(20.0)]
    public void Every_thread_count_and_lane_width_gives_the_same_bits(double? time)
    {
        Axis[] axes = [Axis.Linear("K1", 10, 30, 37), Axis.Linear("epsilon", 0, 2, 21)];
        double[] Run(SweepOptions options) =>
            (time is { } end ? Rivals.SweepTo(end, options, axes) : Rivals.Sweep(options, axes))["m1 + 3*n2"];
        var expected = Run(new() { Threads = 1, Width = LaneWidth.Scalar });
        Assert.Equal(expected, Run(new() { Threads = 2, Width = LaneWidth.Pair }));
        Assert.Equal(expected, Run(new() { Threads = 7, Width = LaneWidth.Wide }));
    }

    [Fact]
    public void Long_work_reports_progress_and_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        List<double> shares = [];
        void Report(double share)
        {
            shares.Add(share);
            cancellation.Cancel();
        }

        var options = new SweepOptions { Threads = 1, Progress = Report, Cancellation = cancellation.Token };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Enrichment.Sweep(options, Axis.Linear("K", 4, 5, 1_000_000)));
        Assert.InRange(shares[0], 0, 0.5);
        Assert.Equal(1, shares[^1]);
    }

    [Theory]
    [InlineData("FPP", 0, 1, 5, "'FP'")]
    [InlineData("PM", 0, 1, 5, "a state")]
    [InlineData("FN", 0, 1, 5, "twice")]
    [InlineData("mP", 1, 1, 5, "empty")]
    [InlineData("mP", 1, 0, 5, "empty")]
    [InlineData("mP", 0, 1, 0, "no values")]
    [InlineData("mP", 0, double.NaN, 5, "finite")]
    [InlineData("p", 0, 1.5, 5, "[0, 1]")]
    [InlineData("mP", 0, 1, 2_000_000_000, "limit")]
    [InlineData("mP", 0, 1, 30_000_000, "in memory")]
    public void A_bad_axis_is_refused(string name, double from, double to, int count, string fragment) =>
        Assert.Contains(fragment, Assert.Throws<InputException>(() =>
            Catalogue.JiaoSpecialist.Sweep(Axis.Linear("FN", 0, 1, 2), Axis.Linear(name, from, to, count))).Message);

    [Fact]
    public void Other_bad_requests_are_refused()
    {
        var (model, axis) = (Catalogue.JiaoSpecialist, Axis.Linear("mP", 0, 1, 5));
        Assert.Contains(
            "p, tied", Assert.Throws<InputException>(() => model.With("p = 5*mP*(1 - mP)").Sweep(axis)).Message);
        Assert.Throws<InputException>(() => Axis.Log("mP", 0, 1, 5));
        Assert.Throws<InputException>(() => model.Sweep());
        Assert.Throws<InputException>(() => model.SweepTo(-1, axis));
        Assert.Throws<InputException>(() => model.Sweep(new SweepOptions { Threads = 0 }, axis));
        Assert.Throws<InputException>(() => Of("par a=1; x' = a*t").Sweep(Axis.Linear("a", 0, 1, 2)));
    }
}
