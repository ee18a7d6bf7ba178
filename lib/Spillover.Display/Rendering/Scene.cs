namespace Spillover.Display;

/// <summary>A figure laid out, with its ranges, colours and legend settled. Both renderers draw this, so they agree.</summary>
internal sealed class Scene
{
    public const double TextSize = 13, TickSize = 11.5, KeyWidth = 30, LineHeight = 20, AreaOpacity = 0.2;

    private const double BarRoom = 74, Edge = 14;

    private readonly Dictionary<string, ColourScale> colourScales;

    public Scene(Figure figure)
    {
        Content = figure.Content;
        var frames = Coloured(Content);
        var panels = frames.SelectMany(frame => frame).ToArray();
        colourScales = panels.SelectMany(panel => panel.Marks.OfType<MapMark>(), (panel, map) => (panel, map))
            .GroupBy(pair => pair.map.Quantity)
            .ToDictionary(
                group => group.Key,
                group => new ColourScale([.. group.Select(pair => pair.map)], group.Max(pair => pair.panel.ColourLimit)));

        var count = frames[0].Length;
        var (columns, rows) = (Content.Columns, (count + Content.Columns - 1) / Content.Columns);
        Width = Content.Size?.Width ?? (columns == 1 ? 640 : 860);
        Legend = PlaceLegend(Keys(panels));
        var top = Legend.Count == 0 ? 0 : Legend[^1].Y + LineHeight / 2;

        var scales = frames[0].Select((_, index) => FitScales([.. frames.Select(frame => frame[index])])).ToArray();
        var bars = frames[0].Select(panel => panel.Marks.OfType<MapMark>().Select(ColoursOf).FirstOrDefault(scale => scale.Categories.Count == 0)).ToArray();
        var sharedBar = bars.OfType<ColourScale>().Distinct().Count() == 1;
        var hasAxes = panels.Any(panel => panel.HasAxes);
        TickRoom = scales.SelectMany(pair => pair.Y.Ticks(10)).Select(tick => Typeface.Width(tick.Label, TickSize)).DefaultIfEmpty().Max() + 8;
        var (left, below) = hasAxes ? (TickRoom + 26, 46) : (Edge, Edge);
        var above = panels.Any(panel => panel.Title.Length > 0) || !Content.Steps.IsEmpty ? 28 : 12;
        var right = Edge + (!sharedBar && bars.Any(bar => bar is not null) ? BarRoom : 0);

        var cellWidth = (Width - (sharedBar ? BarRoom : 0)) / columns;
        var areaWidth = Math.Max(cellWidth - left - right, 10);
        var aspect = !hasAxes ? (scales[0].Y.To - scales[0].Y.From) / (scales[0].X.To - scales[0].X.From)
            : colourScales.Count > 0 ? (columns > 2 ? 0.95 : 0.75) : columns switch { 1 => rows > 1 ? 0.4 : 0.58, 2 => 0.7, _ => 0.85 };
        Height = Content.Size?.Height ?? (int)(top + rows * (above + Math.Clamp(aspect, 0.1, 2) * areaWidth + below));
        var cellHeight = (Height - top) / rows;
        var areas = Enumerable.Range(0, count).Select(index => new Box(
            Math.Round(index % columns * cellWidth + left), Math.Round(top + index / columns * cellHeight + above),
            Math.Round(areaWidth), Math.Round(Math.Max(cellHeight - above - below, 10)))).ToArray();

        Frames = [.. frames.Select(frame => frame.Select((panel, index) => new ScenePanel(panel, areas[index], scales[index].X, scales[index].Y)).ToArray())];
        Box BarBeside(Box area) => area with { Left = area.Right + Edge, Width = 12 };
        ColourBars = sharedBar
            ? [(bars.First(bar => bar is not null)!, BarBeside(areas[Math.Min(columns, count) - 1]))]
            : [.. bars.Zip(areas).Where(pair => pair.First is not null).Select(pair => (pair.First!, BarBeside(pair.Second)))];
    }

    public FigureContent Content { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The room left of each panel for its tick labels.</summary>
    public double TickRoom { get; }

    public IReadOnlyList<ScenePanel[]> Frames { get; }

    public IReadOnlyList<LegendKey> Legend { get; }

    public IReadOnlyList<(ColourScale Scale, Box Area)> ColourBars { get; }

    public ColourScale ColoursOf(MapMark map) => colourScales[map.Quantity];

    private static Panel[][] Coloured(FigureContent content)
    {
        var labelled = content.Frames.SelectMany(frame => frame).SelectMany(panel => panel.Marks).Where(mark => mark.Label is not null).ToArray();
        Colour[] automatic = [.. Enum.GetValues<Colour>().Where(colour => colour < Colour.Yellow)];
        Colour[] free = [.. automatic.OrderBy(colour => labelled.Any(mark => mark.Colour == colour))];
        var colours = new Dictionary<string, Colour>();
        var taken = 0;
        foreach (var series in labelled.GroupBy(mark => mark.Label!))
        {
            colours[series.Key] = series.Select(mark => mark.Colour).FirstOrDefault(colour => colour is not null) ?? free[taken++ % free.Length];
        }

        // An unlabelled series must not look like one of those in the legend.
        var plain = colours.ContainsValue(Colour.Blue) ? Colour.Black : Colour.Blue;
        Mark Paint(Mark mark) =>
            mark is TextMark ? mark : mark with { Colour = mark.Colour ?? (mark.Label is null ? plain : colours[mark.Label]) };
        return [.. content.Frames.Select(frame => frame.Select(panel => panel with { Marks = panel.Marks.ConvertAll(Paint) }).ToArray())];
    }

    // One range for all the frames of a slider, so that the axes stand still as it moves.
    private static (Scale X, Scale Y) FitScales(Panel[] frames)
    {
        var marks = frames.SelectMany(panel => panel.Marks).Where(mark => !mark.IsGuide).ToArray();
        var points = marks.SelectMany(mark => mark switch
        {
            PathMark path => path.X.Zip(path.Y).Where(point => !double.IsNaN(point.First + point.Second)),
            TextMark text => [(text.X, text.Y)],
            _ => [],
        }).ToArray();
        IEnumerable<double> Rules(bool vertical) => marks.OfType<RuleMark>().Where(rule => rule.IsVertical == vertical).Select(rule => rule.At);
        var x = Scale.Fit(frames[0].X, points.Select(point => point.First).Concat(Rules(vertical: true)));
        return (x, Scale.Fit(frames[0].Y, points.Where(point => x.Contains(point.First)).Select(point => point.Second).Concat(Rules(vertical: false))));
    }

    private IEnumerable<LegendKey> Keys(Panel[] panels)
    {
        var marks = panels.SelectMany(panel => panel.Marks).ToArray();
        var series = marks.Where(mark => mark.Label is not null).GroupBy(mark => mark.Label!)
            .Select(group => group.FirstOrDefault(mark => mark is LineMark { Stroke: Stroke.Solid }) ?? group.First())
            .Select(mark => new LegendKey(mark.Label!, Rgb.Of(mark.Colour), mark));
        var categories = colourScales.Values.SelectMany(scale => scale.Categories.Select((name, index) => new LegendKey(name, scale.Of(index))));
        var missing = panels.SelectMany(panel => panel.Marks.OfType<MapMark>(), (panel, map) => (panel.Missing, map))
            .GroupBy(pair => pair.Missing, pair => pair.map)
            .Select(group => (group.Key, Count: group.Sum(map => map.Cells.Values.Count(value => !double.IsFinite(value)))))
            .Where(group => group.Count > 0)
            .Select(group => new LegendKey($"{group.Key} ({group.Count} {(group.Count == 1 ? "cell" : "cells")})", Rgb.Missing));
        return categories.Concat(series).Concat(missing);
    }

    private List<LegendKey> PlaceLegend(IEnumerable<LegendKey> keys)
    {
        const double Indent = 50;
        var (placed, x, y) = (new List<LegendKey>(), Indent, Edge);
        foreach (var key in keys)
        {
            var width = KeyWidth + Typeface.Width(key.Text, TextSize) + 20;
            (x, y) = x > Indent && x + width > Width ? (Indent, y + LineHeight) : (x, y);
            placed.Add(key with { X = x, Y = y });
            x += width;
        }

        return placed;
    }
}

/// <summary>An entry of the legend: a sample of a mark, or else a block of colour.</summary>
internal sealed record LegendKey(string Text, Rgb Colour, Mark? Sample = null, double X = 0, double Y = 0);
