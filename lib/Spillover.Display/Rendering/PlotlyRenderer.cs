using Microsoft.FSharp.Collections;
using Plotly.NET;
using Properties = System.Collections.Generic.Dictionary<string, object?>;

namespace Spillover.Display;

/// <summary>Draws a scene as a Plotly.NET chart.</summary>
internal sealed class PlotlyRenderer(Scene scene)
{
    private const int SliderRoom = 80;

    /// <summary>A strip along the top, in which plotly.js's toolbar covers nothing.</summary>
    private const int ToolbarRoom = 26;

    private static readonly object TextFont = new { size = Scene.TextSize };

    // Margins are in pixels and domains in fractions, so the labels round the outside keep their room at any width.
    private readonly Box inner = Enclosing([.. scene.Frames[0].Select(panel => panel.Area)]);

    public static GenericChart Render(Scene scene) => new PlotlyRenderer(scene).Chart();

    private GenericChart Chart()
    {
        var traces = scene.Legend.Select(key => (Frame: -1, Trace: PlotlyTraces.Key(key))).ToList();
        var annotations = new List<object[]>();
        foreach (var (frame, panels) in scene.Frames.Index())
        {
            var notes = new List<object>();
            foreach (var (index, panel) in panels.Index())
            {
                foreach (var trace in panel.Marks.SelectMany(mark => Traces(panel, mark)))
                {
                    trace["xaxis"] = $"x{Suffix(index)}";
                    trace["yaxis"] = $"y{Suffix(index)}";
                    trace["visible"] = frame == scene.Content.Shown;
                    traces.Add((frame, trace));
                }

                notes.AddRange(panel.Marks.Select(mark => Annotation(panel, mark, Suffix(index))).OfType<object>()
                    .Append(Title(panel, Suffix(index))));
            }

            annotations.Add([.. notes]);
        }

        var layout = Layout();
        layout["annotations"] = annotations[scene.Content.Shown];
        if (!scene.Content.Steps.IsEmpty)
        {
            layout["sliders"] = new[] { Slider([.. traces.Select(trace => trace.Frame)], annotations) };
        }

        var chart = GenericChart.ofTraceObjects(
            false, ListModule.OfSeq(traces.Select(pair => Fill(new Trace((string)pair.Trace["type"]!), pair.Trace))));
        return GenericChart.setLayout(Fill(new Layout(), layout), chart);
    }

    private IEnumerable<Properties> Traces(ScenePanel panel, Mark mark) => mark switch
    {
        MapMark map => PlotlyTraces.Map(panel, map, scene.ColoursOf(map), ColourAxis(scene.ColoursOf(map))),
        LineMark { IsCased: true } line => [PlotlyTraces.Casing(line), PlotlyTraces.Path(line)],
        PathMark path and not ArrowMark => [PlotlyTraces.Path(path)],
        _ => [],
    };

    private Properties Layout()
    {
        var sliderRoom = scene.Content.Steps.IsEmpty ? 0 : SliderRoom;
        var legendGap = scene.Legend.Count == 0 ? 0 : inner.Top - scene.Legend[^1].Y - Scene.LineHeight / 2;
        var layout = new Properties
        {
            ["height"] = ToolbarRoom + scene.Height + sliderRoom,
            ["margin"] = new
            {
                l = inner.Left,
                t = ToolbarRoom + inner.Top,
                r = scene.Width - inner.Right,
                b = scene.Height - inner.Bottom + sliderRoom,
            },
            ["font"] = new { family = "Inter, system-ui, sans-serif", size = Scene.TickSize, color = Rgb.Ink.Css() },
            ["paper_bgcolor"] = "white",
            ["plot_bgcolor"] = "white",
            ["hovermode"] = "closest",
            ["showlegend"] = scene.Legend.Count > 0,
            ["legend"] = new
            {
                orientation = "h",
                x = 0,
                y = 1 + legendGap / inner.Height,
                yanchor = "bottom",
                tracegroupgap = 0,
                font = TextFont,
            },
        };
        foreach (var (index, panel) in scene.Frames[0].Index())
        {
            var (area, hasAxes) = (panel.Area, panel.Source.HasAxes);
            layout[$"xaxis{Suffix(index)}"] =
                Axis(panel.Source.X, panel.X, hasAxes, $"y{Suffix(index)}", [Across(area.Left), Across(area.Right)]);
            layout[$"yaxis{Suffix(index)}"] =
                Axis(panel.Source.Y, panel.Y, hasAxes, $"x{Suffix(index)}", [Up(area.Bottom), Up(area.Top)]);
        }

        foreach (var (scale, area) in scene.ColourBars.DistinctBy(bar => bar.Scale))
        {
            layout[ColourAxis(scale)!] = new
            {
                cmin = scale.Range.From,
                cmax = scale.Range.To,
                colorscale = scale.Stops()
                    .Select(stop => new object[] { stop, scale.Of(scale.Range.Value(stop)).Css() }).ToArray(),
                colorbar = new
                {
                    title = new { text = PlotlyTraces.Text(scale.Quantity), side = "right", font = TextFont },
                    x = Across(area.Left),
                    y = Up(area.Top),
                    yanchor = "top",
                    len = area.Height / inner.Height,
                    thickness = area.Width,
                    xpad = 0,
                    ypad = 0,
                },
            };
        }

        return layout;
    }

    private object Slider(int[] frameOfTrace, List<object[]> annotations) => new
    {
        active = scene.Content.Shown,
        currentvalue = new { prefix = PlotlyTraces.Text($"{scene.Content.SliderLabel} = "), font = TextFont },
        pad = new { t = 40 },
        steps = scene.Content.Steps.Select((step, frame) => new
        {
            label = PlotlyTraces.Text(step),
            method = "update",
            args = new object[]
            {
                new { visible = Array.ConvertAll(frameOfTrace, own => own < 0 || own == frame) },
                new { annotations = annotations[frame] },
            },
        }).ToArray(),
    };

    private static object Axis(PanelAxis axis, Scale scale, bool visible, string anchor, double[] domain) => new
    {
        title = new { text = PlotlyTraces.Text(axis.Label), standoff = 6, font = TextFont },
        type = scale.IsLog ? "log" : "linear",
        range = new[] { scale.Transform(scale.From), scale.Transform(scale.To) },

        // From two decades to seven, a tick at each power of ten reads best.
        dtick = scale.IsLog && scale.To / scale.From is >= 100 and <= 1e7 ? 1 : (int?)null,
        visible,
        fixedrange = !visible,
        anchor,
        domain,
        exponentformat = "power",
        ticks = "outside",
        ticklen = 4,
        mirror = true,
        zeroline = false,
        linecolor = Rgb.Frame.Css(),
        gridcolor = Rgb.GridLine.Css(),
    };

    private static object Title(ScenePanel panel, string suffix) => new
    {
        text = PlotlyTraces.Text(panel.Source.Title),
        xref = $"x{suffix} domain",
        yref = $"y{suffix} domain",
        x = 0,
        y = 1,
        xanchor = "left",
        yanchor = "bottom",
        yshift = 2,
        showarrow = false,
        font = TextFont,
    };

    private static object? Annotation(ScenePanel panel, Mark mark, string suffix) => mark switch
    {
        TextMark text => new
        {
            text = PlotlyTraces.Text(text.Text),
            xref = $"x{suffix}",
            yref = $"y{suffix}",
            x = panel.X.Transform(text.X),
            y = panel.Y.Transform(text.Y),
            xanchor = text.Right switch { > 0 => "left", < 0 => "right", _ => "center" },
            yanchor = text.Up switch { > 0 => "bottom", < 0 => "top", _ => "middle" },
            xshift = text.Right * ScenePanel.TextGap,
            yshift = text.Up * ScenePanel.TextGap,
            showarrow = false,
            borderpad = 0,
            bgcolor = Rgb.White.Css(text.Backed ? Scene.BackingOpacity : 0),
            font = new { size = Scene.TextSize, color = Rgb.Of(text.Colour).Css() },
        },
        ArrowMark arrow => new
        {
            text = "",
            xref = $"x{suffix}",
            yref = $"y{suffix}",
            axref = $"x{suffix}",
            ayref = $"y{suffix}",
            ax = panel.X.Transform(arrow.X[0]),
            ay = panel.Y.Transform(arrow.Y[0]),
            x = panel.X.Transform(arrow.X[1]),
            y = panel.Y.Transform(arrow.Y[1]),
            arrowhead = 2,
            arrowsize = 1.2,
            arrowwidth = 1.5,
            arrowcolor = Rgb.Of(arrow.Colour).Css(),
        },
        _ => null,
    };

    private string? ColourAxis(ColourScale scale)
    {
        var index = scene.ColourBars.Select(bar => bar.Scale).ToList().IndexOf(scale);
        return index >= 0 ? $"coloraxis{Suffix(index)}" : null;
    }

    private double Across(double x) => (x - inner.Left) / inner.Width;

    private double Up(double y) => (inner.Bottom - y) / inner.Height;

    private static string Suffix(int index) => index == 0 ? "" : $"{index + 1}";

    private static Box Enclosing(Box[] areas) => areas[0] with
    {
        Width = areas.Max(area => area.Right) - areas[0].Left,
        Height = areas[^1].Bottom - areas[0].Top,
    };

    private static T Fill<T>(T target, Properties properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in properties.Where(each => each.Key != "type" && each.Value is not null))
        {
            target.SetProperty(name, value);
        }

        return target;
    }
}
