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
    public void Tables_give_the_points_and_the_stable_stretches()
    {
        var output = Terminal.Run("continue pilyugin-rosenzweig-macarthur --vary Dx=0:50").Succeeded().Output;
        Assert.Matches(@"hopf +28\.3823 ", output);
        Assert.Matches(@"x1 y1 x2 y2 +0\.04525774 +0\.8333333 +stable", output);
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
