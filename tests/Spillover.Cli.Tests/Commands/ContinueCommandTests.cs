using System.Text.Json.Nodes;

namespace Spillover.Cli.Tests;

public class ContinueCommandTests
{
    [Theory]
    [InlineData("--vary K=0.1:4")]
    [InlineData("--vary k=4:0.1 --log")]
    [InlineData("--vary K=0.1:4:log")]
    public void Json_has_the_points_and_branches(string options)
    {
        var json = Run("par K=1\nx' = x*(1 - x/K) - 3*x*y/(1 + x)\ny' = y*(3*x/(1 + x) - 1)", options + " --json").Json;
        var points = json["points"]!.AsArray();
        Assert.Equal(["branch", "hopf"], points.Select(point => (string)point!["kind"]!));
        Close.Relative(2, (double)points[1]!["parameter"]!, 1e-10);
        Close.Relative(0.5, (double)points[1]!["state"]!["x"]!, 1e-10);
        Close.Relative(Math.Sqrt(0.5), (double)points[1]!["frequency"]!, 1e-10);
        Assert.Equal(3, json["branches"]!.AsArray().Count);
    }

    [Fact]
    public void Cycles_are_added_on_request()
    {
        const string Model = "par p=0\nr = x^2 + y^2\ng = p + 2*r - r^2\nx' = g*x - y\ny' = x + g*y";
        Assert.Null(Run(Model, "--vary p=-2:3 --json").Json["cycles"]);
        Assert.Contains("--allow-negative", Run(Model, "--vary p=-2:3 --cycles").Output, StringComparison.Ordinal);
        var json = Run(Model, "--vary p=-2:3 --cycles --allow-negative --json").Json;
        Assert.Equal(["cycle-fold", "hopf"], json["points"]!.AsArray().Select(point => (string)point!["kind"]!));
        Close.Relative(4, (double)json["points"]![1]!["lyapunov"]!, 1e-9);
        var last = json["cycles"]![0]!["points"]!.AsArray()[^1]!;
        Assert.Equal((3, "stable"), ((double)last["parameter"]!, (string)last["stability"]!));
        Close.Relative(2 * Math.PI, (double)last["period"]!, 1e-8);
        Close.Relative(-Math.Sqrt(3), (double)last["min"]!["x"]!, 1e-7);
        Close.Relative(Math.Sqrt(3), (double)last["max"]!["y"]!, 1e-7);
    }

    [Fact]
    public void Two_parameters_give_curves_and_their_special_points()
    {
        const string Model = "par p=0, q=0\nx' = y\ny' = p + q*x + x^2 - x*y";
        const string Options = "--vary p=-1:1 --vary q=-1:1 --allow-negative";
        var json = Run(Model, Options + " --json").Json;
        Assert.Equal(["fold", "hopf"], json["curves"]!.AsArray().Select(curve => (string)curve!["kind"]!));
        var fold = json["curves"]![0]!["points"]![0]!;
        Close.Relative(-2 * (double)fold["state"]!["x"]!, (double)fold["parameters"]!["q"]!, 1e-9);
        Assert.Equal("bogdanov-takens", (string)json["points"]!.AsArray().Single()!["kind"]!);
        var table = Run(Model, Options).Output;
        Assert.Matches(@"1 +fold +x +\S+ +0\.25 +-1 +1", table);
        Assert.Matches("2 +hopf +none ", table);
    }

    [Fact]
    public void Events_are_refused_by_name() =>
        Run("par p=1\nx' = p*x\nglobal 1 x-1 {x=0.5}", "--vary p=0:1").Refused("events");

    [Fact]
    public void Tables_give_the_points_and_the_stable_stretches()
    {
        var output = Terminal.Run("continue pilyugin-rosenzweig-macarthur --vary Dx=0:50").Succeeded().Output;
        Assert.Matches(@"hopf +28\.3823 ", output);
        Assert.Matches(@"x1 y1 x2 y2 +0\.04525774 +0\.8333333 +stable", output);
    }

    [Fact]
    public void Table_gives_the_whole_range_of_a_branch_that_turns_back() => Assert.Matches(
        @"2 +x y +2 +4 +stable", Run("par a=1\nx' = a/(1 + y^2) - x\ny' = a/(1 + x^2) - y", "--vary a=0.5:4").Output);

    [Fact]
    public void Closed_epidemic_is_followed_at_its_total()
    {
        using var folder = new TemporaryFolder();
        var path = folder.Write("sis.ode", "par b=0.5\nS' = I/10 - b*S*I\nI' = b*S*I - I/10\ninit S=0.99, I=0.01");
        foreach (var command in (string[])["continue --vary b=0.01:1", "attractor", "sweep --vary b=0.5:1:2"])
        {
            Assert.Contains("S + I = 1", Terminal.Run(command, path).Succeeded().Error, StringComparison.Ordinal);
        }

        var listed = Terminal.Run("equilibria --json", path).Json["atTotals"]!["equilibria"]!.AsArray();
        Assert.Equal([0.2, 1], listed.Select(each => (double)each!["state"]!["S"]!));
    }

    [Fact]
    public void Negative_states_that_were_left_out_are_mentioned()
    {
        using var folder = new TemporaryFolder();
        var path = folder.Write("logarithms.ode",
            "par K=3\nlx' = 1 - exp(lx)/K - 2*exp(ly)/(1 + exp(lx))\nly' = 1.5*exp(lx)/(1 + exp(lx)) - 1\ninit lx=0.5");
        Assert.Contains(
            "--allow-negative", Terminal.Run("continue --vary K=3:10", path).Error, StringComparison.Ordinal);
        Assert.Contains("--allow-negative", Terminal.Run("equilibria", path).Error, StringComparison.Ordinal);
        Assert.Single(Terminal.Run("equilibria --allow-negative --json", path).Json["equilibria"]!.AsArray());
        var hopf = Terminal.Run("continue --vary K=3:10 --allow-negative --json", path).Json["points"]![0]!;
        Close.Relative(5, (double)hopf["parameter"]!, 1e-9);
        Assert.Empty(Terminal.Run("equilibria quaglia").Error);
    }

    [Fact]
    public void Negative_states_are_followed_on_request()
    {
        const string Model = "par p=0\nv' = p - (v + 3)^2\ninit v=-2";
        Assert.Contains("allow negative", Run(Model, "--vary p=-1:1").Error, StringComparison.Ordinal);
        Assert.Equal("fold", (string)Run(Model, "--vary p=-1:1 --allow-negative --json").Json["points"]![0]!["kind"]!);
    }

    [Theory]
    [InlineData("x' = -p - x^2", "No nonnegative equilibrium", 0)]
    [InlineData("x' = if(p < 1.5)then(1)else(2) - x", "cannot be continued beyond p = 1.5", 2)]
    public void What_could_not_be_done_is_reported_with_what_was_found(string equation, string message, int branches)
    {
        var run = Run("par p=1\n" + equation, "--vary p=1:2 --json");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(branches, JsonNode.Parse(run.Output)!["branches"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("--vary epsilom=0:1", "epsilon")]
    [InlineData("--vary m1=0:1", "not a parameter")]
    [InlineData("--vary epsilon=1:1", "empty")]
    [InlineData("--vary epsilon=0:1 --log", "positive")]
    [InlineData("--vary epsilon=-1:1", "range")]
    [InlineData("--vary epsilon=0:NaN", "finite")]
    [InlineData("--vary epsilon=0:1:50", "p=A:B")]
    [InlineData("--vary epsilon=0:1 --vary Cm=0:1 --cycles", "one parameter")]
    [InlineData("--vary epsilon=0:1 --vary Cm=0:1 --vary Cn=0:1", "once or twice")]
    [InlineData("", "--vary")]
    public void Bad_input_is_refused(string options, string cause) =>
        Terminal.Run($"continue sadykov {options}".Trim()).Refused(cause);

    [Fact]
    public void Forced_model_is_refused() => Run("par p=1\nx' = p*sin(t) - x", "--vary p=0:1").Refused("time");

    private static Terminal Run(string model, string options)
    {
        using var folder = new TemporaryFolder();
        return Terminal.Run($"continue {options}", folder.Write("model.ode", model));
    }
}
