using System.Text;
using System.Text.Json;
using Deedle;
using Plotly.NET.CSharp;

namespace Spillover.Display.Tests;

public class ViewTests
{
    [Theory]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(-0.0, "0")]
    [InlineData(-123456.7, "−123457")]
    [InlineData(999999.9, "1×10<sup>6</sup>")]
    [InlineData(2.5000001e-7, "2.5×10<sup>−7</sup>")]
    [InlineData(double.NegativeInfinity, "−∞")]
    [InlineData(double.NaN, "NaN")]
    public void Numbers_are_rounded_and_typeset(double value, string expected) =>
        Assert.Equal(expected, Markup.Number(value).Markdown);

    [Fact]
    public void A_model_shows_its_equations_and_the_meanings_of_its_symbols_as_text()
    {
        var markdown = View.Show(Model.Parse("par mu=0.25\nx' = -mu*x").Annotate("mu", meaning: "<i>death</i> rate"));

        Assert.Contains(@"\frac{dx}{dt} &= -\mu x", markdown);
        Assert.Contains("&lt;i&gt;death&lt;/i&gt; rate", markdown);
        Assert.Contains("| 0.25 |", markdown);
    }

    [Fact]
    public void A_frame_shows_each_value_in_its_column()
    {
        var markdown = View.Show(Table.Of(["<a>", "b", "c"], [double.NaN, null, (Expr)"x/2"], [1.5, "<b>", true]));

        Assert.Equal(
            ["| &lt;a&gt; | b | c |", "|--:|:--|:--|", @"|  |  | $\displaystyle \frac{x}{2}$ |",
                "| 1.5 | &lt;b&gt; | yes |"],
            markdown.Split('\n'));
    }

    [Fact]
    public void A_long_frame_shows_only_its_ends_and_stays_numeric()
    {
        var frame = Enumerable.Range(0, 10_000).Select(index => new { half = index / 2.0 }).ToTable();
        var markdown = View.Show(frame);

        Assert.Equal(4999.5, frame["half"].Values.Max());
        Assert.InRange(markdown.Length, 1, 2000);
        Assert.Contains("4999.5", markdown);
        Assert.Contains("10000 rows", markdown);
    }

    [Fact]
    public void A_trajectory_is_a_plot_and_a_frame()
    {
        var decay = Model.Parse("x' = -x\ninit x=1").Simulate(2, every: 0.5);

        Assert.All(decay.Plot("2*x").LinePoints(), point => Close.Relative(2 * Math.Exp(-point.X), point.Y, 1e-7));
        Assert.Equal([0, 0.5, 1, 1.5, 2], decay.ToFrame()["t"].Values);
    }

    [Fact]
    public void A_failed_trajectory_shows_why_and_cannot_be_plotted_as_a_result()
    {
        var explosion = Model.Parse("x' = x^2\ninit x=1").Simulate(2);

        Assert.Contains(Html.Escape(explosion.Message), View.Show(explosion));
        Assert.Throws<SolverException>(() => explosion.Plot());
    }

    [Fact]
    public void A_warning_about_a_solution_stays_under_every_figure_that_shows_it()
    {
        var spiral = Model.Parse("x' = y\ny' = -sign(x) - y\ninit x=1");
        var rough = spiral.Simulate(40);
        var warning = Assert.IsType<string>(rough.Warning);

        Assert.Equal(warning, rough.Plot().Caption);
        Assert.Equal($"Mine. {warning}", rough.Plot().Captioned("mine", "Mine.").Caption);
        Assert.Equal(warning, Plot.Panels(2, rough.Plot("x"), Plot.Axes("x", "y").Orbit(rough)).Caption);
        Assert.Equal(warning, Plot.Axes("x", "y").Orbit(rough).Orbit(spiral.Simulate(1)).Caption);
        Assert.Empty(spiral.Simulate(1).Plot().Caption);
    }

    [Fact]
    public void A_chart_of_the_users_keeps_its_own_traces_and_gets_an_image()
    {
        var line = Chart.Line<double, double, string>(x: [1, 2], y: [3, 4], Name: "mine");
        var pie = Chart.Pie<double, string, string>([1, 2]);
        var csv = JsonElement.Parse(View.Show(line, FigureOutput.DataType)).GetProperty("csv").GetBytesFromBase64();

        Assert.Contains("1,mine,2,4,", Encoding.UTF8.GetString(csv));
        Assert.Contains("\"type\":\"pie\"", View.Show(pie, FigureOutput.DataType));
        Assert.Contains(Rgb.Of(Colour.Blue), Image(line).Pixels);
        Assert.Contains(Rgb.Ink, Image(pie).Pixels);
        Assert.Contains("An interactive chart", View.Show(pie, View.PlainType));
        Assert.InRange(new FigureOutput(Plot.Axes("x", "y"), pie).ToHtml(withScript: true).Length, 1, 50_000);

        static DecodedPng Image(object chart) => new(Convert.FromBase64String(View.Show(chart, FigureOutput.PngType)));
    }

    [Fact]
    public void Every_view_has_plain_text_and_only_figures_have_html() => Assert.All(View.All, view =>
    {
        Assert.Contains(View.PlainType, view.MimeTypes);
        Assert.Equal(view.MimeTypes.Contains(FigureOutput.PngType), view.MimeTypes.Contains(View.HtmlType));
    });

    [Fact]
    public void Plain_text_has_formulas_as_they_are_typed_and_tables_in_columns()
    {
        var table = Table.Of(["name", "value"], ["a*b", 2.5e-7], [(Expr)"x/2", -10.0]);

        Assert.Equal("name    value\na*b   2.5e-07\nx/2       -10", View.Show(table, View.PlainType));
        Assert.StartsWith("x' = -x\n", View.Show(Model.Parse("x' = -x"), View.PlainType));
    }

    [Fact]
    public void A_written_setup_has_every_assembly_that_its_script_and_the_library_need()
    {
        using var folder = new TemporaryFolder();
        NotebookLibrary.WriteTo(folder.Root);

        Assert.Equal(File.ReadAllText(Repository.PathOf("notebooks", "setup.csx")),
            File.ReadAllText(folder.PathOf("setup.csx")));
        Assert.Equal(
            Directory.GetFiles(Repository.PathOf("notebooks", "bin"), "*.dll").Select(Path.GetFileName).Order(),
            Directory.GetFiles(folder.PathOf("bin"), "*.dll").Select(Path.GetFileName).Order());
    }
}
