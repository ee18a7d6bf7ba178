using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Spillover.Cli.Tests;

/// <summary>
/// Runs the examples of each page of the manual, in order, in a fresh copy of the workbook. A block headed
/// <c>title="NAME"</c> is first saved as that file. The commands of a block headed <c>no-run</c> are only parsed.
/// A block headed <c>output</c> must be what the last command or C# example above it shows, but for rounding. If it
/// ends in an ellipsis, it must be the start of that.
/// </summary>
public sealed partial class DocumentationTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Concat(Directory.GetDirectories(Repository.PathOf("lib")).Append(Repository.Root)
            .SelectMany(folder => Directory.GetFiles(folder, "README.md")))
            .Select(page => Path.GetRelativePath(Repository.Root, page).Replace('\\', '/')).Order(),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Examples_run_and_show_what_the_page_says(string page) =>
        Assert.Empty(Mismatches(File.ReadAllText(Repository.PathOf(page))));

    [Fact]
    public void Wrong_value_under_an_example_is_caught()
    {
        static string Example(string code, string shown) => $"```csharp\n{code}\n```\n```text output\n{shown}\n```\n";
        var page = Example("1.0 / 3", "0.333333") + Example("2.0 / 3", "0.333333")
            + Example("(1, Math.PI)", "(1, 3.14159)") + Example("(2, Math.PI)", "(2, 3.14259)")
            + Example("Console.Write(true);", "True") + Example("Console.Write(false);", "True");
        Assert.Equal(
            ["2.0 / 3", "(2, Math.PI)", "Console.Write(false);"], Mismatches(page).Select(fault => fault.Example));
    }

    [Theory]
    [InlineData("x  0.877439 stable\n", true)]
    [InlineData("x 0.877459 stable", false)]
    [InlineData("x 0.877439 unstable", false)]
    [InlineData("x 0.877439", false)]
    [InlineData("x 0.877439 …\n", true)]
    [InlineData("x 0.877459 …\n", false)]
    public void Shown_output_may_differ_only_by_rounding_and_spacing(string shown, bool agrees) =>
        Assert.Equal(agrees, Mismatch(shown, "x 0.8774388331233464 stable\n") is null);

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_to_files_lead_somewhere(string page)
    {
        var prose = Block().Replace(File.ReadAllText(Repository.PathOf(page)), "");
        var files = Link().Matches(InlineCode().Replace(prose, "")).Select(link => link.Groups["file"].Value);
        Assert.Empty(files.Where(file => !Path.Exists(Repository.PathOf(Path.GetDirectoryName(page)!, file))).ToList());
    }

    [Fact]
    public void Each_section_of_the_manual_names_exactly_the_options_of_its_command()
    {
        var sections = File.ReadAllText(Repository.PathOf("docs", "commands.md")).Split("\n## ")
            .ToDictionary(section => section.Split('\n')[0], section => Block().Replace(section, ""));
        foreach (var command in CommandLine.Commands())
        {
            var takesModel = command.Arguments.Any(argument => argument.Name == "MODEL");
            var text = sections[command.FullName] + (takesModel ? sections["Choosing a model"] : "");
            Assert.Equal(
                command.Options.Where(option => !option.Hidden).Select(option => option.Name).Order(),
                OptionName().Matches(text).Select(option => option.Value).Distinct().Order());
        }
    }

    /// <summary>Runs a page's examples, and returns those that do not show what the page says.</summary>
    private static List<(string Example, string Difference)> Mismatches(string page)
    {
        var blocks = Block().Matches(page).Select(Example.Of).ToList();
        using var folder = new TemporaryFolder();
        Terminal.Run("new", folder.Root).Succeeded();
        foreach (var block in blocks.Where(block => block.Heading.Contains("title=")))
        {
            AtomicFile.Write(folder.PathOf(block.Heading.Split('"')[1]), block.Text);
        }

        var cells = RunCells(blocks.FindAll(block => block.IsCell), folder);
        var mismatches = new List<(string, string)>();
        var last = (Example: "", Printed: "");
        foreach (var block in blocks)
        {
            if (block.IsCell || block.Language == "sh")
            {
                last = (block.Text.Trim(), block.IsCell ? cells.Dequeue() : RunCommands(block, folder));
            }
            else if (block.Heading == "output" && Mismatch(block.Text, last.Printed) is { } difference)
            {
                mismatches.Add((last.Example, difference));
            }
        }

        return mismatches;
    }

    /// <summary>Returns what each cell showed, as text.</summary>
    private static Queue<string> RunCells(List<Example> cells, TemporaryFolder folder)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        Tool.NotebookOf("", ["#!import setup.csx", .. cells.Select(cell => cell.Text)])
            .Save(folder.PathOf("examples.ipynb"));
        Tool.Run(folder.Root, "run examples.ipynb --out examples").Succeeded();

        // The kernel shows a tuple or a fraction only as a tree in HTML, whose first line is its text.
        static string TextOf(Output output) =>
            output.Text ?? WebUtility.HtmlDecode(FirstLineOfTree().Match(output["text/html"] ?? "").Value);
        return new(Notebook.Load(folder.PathOf("examples", "examples.ipynb")).Cells.Skip(1)
            .Select(cell => string.Join('\n', cell.Outputs.Select(TextOf))));
    }

    /// <summary>Returns what the last command printed.</summary>
    private static string RunCommands(Example block, TemporaryFolder folder)
    {
        var printed = "";
        foreach (Match command in Command().Matches(block.Text.Replace("\\\n", " ")))
        {
            var line = command.Groups["arguments"].Value;
            Assert.Empty(CommandLine.Parse(Terminal.Split(line), CommandLine.Commands()).Errors
                .Select(error => $"{line}: {error.Message}"));
            if (block.Heading != "no-run")
            {
                var run = Tool.Run(folder.Root, line, ("JUPYTER_DATA_DIR", folder.PathOf("jupyter")));
                printed = run.Succeeded().Output;
            }
        }

        return printed;
    }

    /// <summary>Where two outputs differ, beyond spacing and the six digits that a page shows; or null.</summary>
    private static string? Mismatch(string shown, string printed)
    {
        static string Rounded(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out var number)
            ? number.ToString("e5", CultureInfo.InvariantCulture)
            : word;
        static string[] Words(string text) => [.. Word().Matches(text).Select(word => Rounded(word.Value))];
        var expected = Words(shown);
        var actual = Words(printed);
        if (expected is [.. var start, "…"])
        {
            expected = start;
            actual = [.. actual.Take(start.Length)];
        }

        return Staleness.Difference(string.Join(' ', expected), string.Join(' ', actual));
    }

    [GeneratedRegex(@"[()]|[^\s,()]+")]
    private static partial Regex Word();

    [GeneratedRegex("(?<=<code>).*?(?=</code>)")]
    private static partial Regex FirstLineOfTree();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex("--[a-z]+(?:-[a-z]+)*")]
    private static partial Regex OptionName();

    [GeneratedRegex(@"^(?<fence>`{3,})(?<language>\w*) *(?<heading>[^\n]*)\n(?<text>.*?)^\k<fence>$",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    // Up to a comment, a pipe or a redirection.
    [GeneratedRegex(@"^spillover (?<arguments>.*?)(?: +[#|>] .*)?$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?<file>[^:)#]+)[)#]")]
    private static partial Regex Link();

    private sealed record Example(string Language, string Heading, string Text)
    {
        public bool IsCell => Language == "csharp" && Heading == "";

        public static Example Of(Match block) =>
            new(block.Groups["language"].Value, block.Groups["heading"].Value, block.Groups["text"].Value);
    }
}
