using System.Globalization;
using System.Text.RegularExpressions;

namespace Spillover.Tests;

/// <summary>Runs the same files through XPPAUT and through Spillover.</summary>
public partial class XppautTests
{
    /// <summary>Where Debian's package keeps its examples.</summary>
    private const string Examples = "/usr/share/doc/xppaut/examples/ode";

    private const double End = 0.5;

    [ToolFact("xppaut")]
    public void Catalogue_files_run_alike() => Assert.All(Directory.GetFiles(Repository.PathOf("data", "models"), "*.ode"), AssertRunsAlike);

    [ToolFact("xppaut")]
    public void Its_own_examples_run_alike_or_are_refused_for_a_named_feature()
    {
        var outcomes = Directory.GetFiles(Examples, "*.ode").Select(file => (File: file, Refusal: Record.Exception(() => Model.Load(file)))).ToList();
        Assert.All(outcomes.Select(outcome => outcome.Refusal).OfType<Exception>(), refusal => Assert.Matches(@"line \d+.* cannot be used", refusal.Message));
        var read = outcomes.Where(outcome => outcome.Refusal is null).Select(outcome => outcome.File).ToList();
        Assert.True(read.Count >= 40, $"Only {read.Count} examples were read.");
        Assert.All(read, AssertRunsAlike);
    }

    [ToolFact("xppaut")]
    public void Operators_and_functions_agree()
    {
        string[] formulas =
        [
            "2^3^2", "-2^2", "3<1+4", "2*3>4", "1|0+2", "2&3*4", "1+1&0", "not(0)<0", "not(0)*3", "3>2>1", "2==2^2", "2**3",
            "if(0)then(1)else(2)^2", "mod(-1,3)", "mod(-1,-3)", "heav(0)", "sign(0)", "flr(-1.5)", "log(10)", "log10(2)", "atan2(1,-2)",
            "besselj(1.7,2)", "bessely(1,2)", "erfc(0.3)", "lgamma(3.5)", "PI",
        ];
        using var folder = new TemporaryFolder();
        AssertRunsAlike(folder.Write("formulas.ode", $"x'=1\n{string.Concat(formulas.Select((formula, i) => $"aux a{i}={formula}\n"))}done\n"));
    }

    private static void AssertRunsAlike(string file)
    {
        // Options placed last win: small fixed steps of the classical Runge-Kutta method, and plain output.
        using var folder = new TemporaryFolder();
        var settings = FormattableString.Invariant($"@ meth=rungekutta,total={End},dt=1e-4,njmp=1000,nout=1000,trans=0,t0=0,bound=1e30,maxstor=100");
        folder.Write("run.ode", $"{EndAndOutputLines().Replace(File.ReadAllText(file), "")}\n{settings}\ndone\n");
        ChildProcess.Run("xppaut", ["-silent", "run.ode"], folder.Root);
        var theirs = File.ReadLines(folder.PathOf("output.dat")).Last().Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToList();

        var model = Model.Load(file);
        var orbit = model.Simulate(End, every: End);
        var columns = model.States.Select(Expr.Symbol).Concat(model.Source.Auxiliaries.Select(auxiliary => auxiliary.Value));
        double[] ours = [End, .. columns.Select(column => orbit[column][^1])];

        // XPPAUT stores its output in single precision.
        Assert.Equal(theirs, ours, (a, b) => Math.Abs(a - b) <= 1e-6 * (1 + Math.Abs(a)));
    }

    /// <summary>The end of the file, and the lines that send XPPAUT's output to other files or columns.</summary>
    [GeneratedRegex(@"^\s*(d|done)\s*$(?s:.*)|^(set|only) (.*\\\s*\n)*.*", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex EndAndOutputLines();
}
