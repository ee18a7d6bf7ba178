using Spillover.Display;

namespace Spillover.Cli.Tests;

public class JupyterFigureTests
{
    [ToolFact("chromium")]
    public void The_image_stays_when_offline_and_gives_way_to_the_chart_once_plotly_is_loaded()
    {
        using var folder = new TemporaryFolder();
        var figure = Plot.Slider("k", [1, 2], k => Plot.Plane("x", 0, 1, "y", 0, 1).Fill((Expr)"x - y" * k));
        var offline = new FigureOutput(figure).ToHtml(withScript: true).Replace("<img ", "<img onload=\"document.title = this.naturalWidth\" ");
        var selfContained = new FigureOutput(figure, figure.ToPlotly()).ToHtml(withScript: true);

        var still = Browser.Open(folder.Write("offline.html", offline)).Html;
        var (drawn, console) = Browser.Open(folder.Write("loaded.html", selfContained));

        Assert.Contains($"<title>{Canvas.Density * new Scene(figure).Width}</title>", still);
        Assert.Contains("<img ", still);
        Assert.Contains("<g class=\"slider-group\"", drawn);
        Assert.Contains("<g class=\"hm\"", drawn);
        Assert.Empty(console);
    }
}
