using System.Text.RegularExpressions;

namespace Spillover.Cli.Tests;

/// <summary>
/// Runs the examples of each page of the manual, in order, in a fresh copy of the workbook. A block headed
/// <c>title="NAME"</c> is first saved as that file. The commands of a block headed <c>no-run</c> are only parsed.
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
    public void Examples_run(string page)
    {
        var blocks = Block().Matches(File.ReadAllText(Repository.PathOf(page)))
            .Select(block =>
                (Language: block.Groups["language"].Value, Heading: block.Groups["heading"].Value, Text: block.Groups["text"].Value)).ToList();
        using var folder = new TemporaryFolder();
        Terminal.Run("new", folder.Root).Succeeded();
        foreach (var block in blocks.Where(block => block.Heading.Contains("title=")))
        {
            AtomicFile.Write(folder.PathOf(block.Heading.Split('"')[1]), block.Text);
        }

        var cells = blocks.Where(block => block is { Language: "csharp", Heading: "" }).Select(block => block.Text).ToList();
        if (cells.Count > 0)
        {
            folder.Write("examples.ipynb", Tool.NotebookOf("", ["#!import setup.csx", .. cells]).ToJson());
            Tool.Run(folder.Root, "run examples.ipynb --out examples").Succeeded();
        }

        foreach (var block in blocks.Where(block => block.Language == "sh"))
        {
            foreach (Match command in Command().Matches(block.Text.Replace("\\\n", " ")))
            {
                var line = command.Groups["arguments"].Value;
                Assert.Empty(CommandLine.Parse(Terminal.Split(line), CommandLine.Commands()).Errors
                    .Select(error => $"{line}: {error.Message}"));
                if (block.Heading != "no-run")
                {
                    Tool.Run(folder.Root, line, ("JUPYTER_DATA_DIR", folder.PathOf("jupyter"))).Succeeded();
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_to_files_lead_somewhere(string page) => Assert.Empty(
        Link().Matches(Block().Replace(File.ReadAllText(Repository.PathOf(page)), "")).Select(link => link.Groups["file"].Value)
            .Where(file => !Path.Exists(Repository.PathOf(Path.GetDirectoryName(page)!, file))).ToList());

    [Fact]
    public void Manual_covers_every_command_and_option()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs", "commands.md"));
        var names = CommandLine.Commands().SelectMany(command =>
            command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append($"## {command.FullName}"));
        Assert.Empty(names.Where(name => !manual.Contains(name)).ToList());
    }

    [GeneratedRegex(@"^(?<fence>`{3,})(?<language>\w*) *(?<heading>[^\n]*)\n(?<text>.*?)^\k<fence>$",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    // Up to a comment, a pipe or a redirection.
    [GeneratedRegex(@"^spillover (?<arguments>.*?)(?: +[#|>] .*)?$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?<file>[^:)#]+)[)#]")]
    private static partial Regex Link();
}
