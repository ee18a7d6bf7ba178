using System.Text.Json.Nodes;

namespace Spillover.Cli.Tests;

/// <summary>The commands that put claims to a second test: by wrong edits, and by another prover.</summary>
public sealed class ClaimCommandTests : IDisposable
{
    private const string Proved = """
        Claim("small/square", "A square expands.").Holds(Region.Over("a, b").Identity("(a + b)^2 = a^2 + 2*a*b + b^2"))
        """;

    // Two points are too few to notice that 2*y < 10.5 is false.
    private const string Weak = """
        Claim("small/weak", "It is small.")
            .Holds(Region.Over("x").Samples(2).Let("y", s => s["x"]).Always("y < 10.5"))
        """;

    private readonly TemporaryFolder folder = new();

    [Fact]
    public void Mutate_succeeds_when_every_edit_is_caught_and_leaves_the_notebook_alone()
    {
        var before = WriteNotebook(Proved);
        var mutants = JsonNode.Parse(Tool.Run(folder.Root, "mutate a.ipynb --json").Succeeded().Output)!.AsArray();
        Assert.Contains(mutants, mutant => mutant!["edit"].AsText() == "sign: (a - b)^2");
        Assert.All(mutants, mutant =>
            Assert.Equal(("small/square", "caught"), (mutant!["claim"].AsText(), mutant["fate"].AsText())));
        Assert.Equal([before], Directory.GetFileSystemEntries(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void Mutate_fails_on_a_false_survivor_and_lists_only_that()
    {
        WriteNotebook(Proved, Weak);
        var run = Tool.Run(folder.Root, "mutate a.ipynb");
        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("missed: small/weak, factor: (2*y) < 10.5\n  at x = ", run.Output);
        Assert.DoesNotContain("small/square", run.Output);
        Assert.Matches(@"(?s)caught +5\b.*missed +1\b", run.Output);
    }

    [Fact]
    public void Mutate_reports_a_notebook_that_fails_or_is_missing()
    {
        WriteNotebook("""Claim("small/false", "It is less.").Holds(Region.Over("a, b").Always("a < b"))""");
        var run = Tool.Run(folder.Root, "mutate a.ipynb");
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("small/false: a check that should pass was refuted", run.Error);
        Terminal.Run("mutate", folder.PathOf("missing.ipynb")).Refused("missing.ipynb");
    }

    [Fact]
    public void Run_keeps_a_file_for_each_proved_claim_and_for_no_other()
    {
        WriteNotebook(Proved, Weak);
        Tool.Run(folder.Root, "run a.ipynb --update").Succeeded();
        Assert.Equal(["square.smt2"], ProofFileNames());
        Assert.Matches(
            @"(?s)\A; .* small/square\. .*\(assert \(> \|\$a\| 0\)\).*\(check-sat\)\n\z",
            File.ReadAllText(folder.PathOf("out", "proofs", "small", "square.smt2")));
        Assert.DoesNotContain("check-sat", File.ReadAllText(folder.PathOf("a.ipynb")));

        // The claim's old file goes, and one that the reader put there stays.
        File.WriteAllText(folder.PathOf("out", "proofs", "small", "mine.smt2"), "(check-sat)\n");
        WriteNotebook(Proved.Replace("small/square", "small/renamed"));
        Tool.Run(folder.Root, "run a.ipynb").Succeeded();
        Assert.Equal(["mine.smt2", "renamed.smt2"], ProofFileNames());
    }

    public void Dispose() => folder.Dispose();

    private string WriteNotebook(params string[] cells)
    {
        var text = Tool.NotebookOf("", ["#!import setup.csx", .. cells]).ToJson();
        folder.Write("a.ipynb", text);
        return text;
    }

    private IEnumerable<string?> ProofFileNames() =>
        Directory.GetFiles(folder.PathOf("out", "proofs"), "*", SearchOption.AllDirectories)
            .Select(Path.GetFileName).Order(StringComparer.Ordinal);
}
