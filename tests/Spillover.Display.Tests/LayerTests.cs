using System.Text.RegularExpressions;

namespace Spillover.Display.Tests;

/// <summary>
/// Keeps the folders of the display library in layers. It reads the source, since the compiled code does not show
/// which file of a partial class, such as <see cref="Figure"/>, a use is in.
/// </summary>
public sealed partial class LayerTests
{
    /// <summary>Each may use only those before it.</summary>
    private static readonly string[] Layers = ["Figures", "Markup", "Rendering", "Kernel", "Teaching", "Views"];

    private static readonly string Project = Repository.PathOf("lib", "Spillover.Display");

    [Fact]
    public void No_layer_uses_a_later_one() => Assert.Empty(Violations(Layers));

    [Theory]
    [InlineData("Figures", "Rendering", "PngRenderer.cs uses LineMark")]
    [InlineData("Rendering", "Kernel", "FigureOutput.cs uses PngRenderer")]
    public void Layers_in_the_wrong_order_are_caught(string lower, string upper, string expected) =>
        Assert.Contains(expected, Violations([upper, lower]));

    [Fact]
    public void Every_folder_is_a_layer() => Assert.Equal(
        Layers.Order(), Directory.GetDirectories(Project).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

    private static List<string> Violations(string[] order)
    {
        // A partial class belongs to the first layer that declares it.
        var layerOf = order.SelectMany((layer, index) => Sources(layer)
                .SelectMany(source => Declaration().Matches(source.Code), (_, type) => (type.Groups[1].Value, index)))
            .DistinctBy(type => type.Value).ToDictionary();
        var violations =
            from layer in order.Index()
            from source in Sources(layer.Item)
            from name in Use().Matches(source.Code)
            where layerOf.GetValueOrDefault(name.Value) > layer.Index
            select $"{source.File} uses {name.Value}";
        return [.. violations.Distinct()];
    }

    private static IEnumerable<(string File, string Code)> Sources(string layer) =>
        Directory.GetFiles(Path.Combine(Project, layer), "*.cs", SearchOption.AllDirectories)
            .Select(file => (Path.GetFileName(file), Comment().Replace(File.ReadAllText(file), "")));

    [GeneratedRegex(@"^(?:public|internal) [a-z ]+ ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    // A name that is constructed, or that is neither a member nor a method.
    [GeneratedRegex(@"(?<=new )[A-Z]\w*|(?<![.\w])[A-Z]\w*\b(?!\()")]
    private static partial Regex Use();

    [GeneratedRegex(@"(?<!:)//.*")]
    private static partial Regex Comment();
}
