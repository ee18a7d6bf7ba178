using System.Text.Json.Nodes;
using Plotly.NET;

namespace Spillover.Display;

/// <summary>
/// Shows a user's own Plotly.NET chart. Where scripts do not run, an image of its lines and points stands in.
/// </summary>
internal sealed class ChartView : FigureView<GenericChart>
{
    protected override Figure Draw(GenericChart value)
    {
        var chart = JsonNode.Parse(GenericChart.toFigureJson(value))!;
        var traces = chart["data"]!.AsArray().OfType<JsonNode>().ToList();
        if (!traces.TrueForAll(CanBeDrawn))
        {
            return Plot.Diagram(8, 1).Text(4, 0.5, "An interactive chart, which shows where scripts can run");
        }

        var layout = chart["layout"];
        PanelAxis Axis(string name) => new(Title(layout?[name])) { IsLog = (string?)layout?[name]?["type"] == "log" };
        var marks = traces.Select((trace, index) => MarkOf(trace, traces.Count > 1 ? $"trace {index}" : null));
        return new(new Panel(Axis("xaxis"), Axis("yaxis")) { Title = Title(layout) }.Add(marks));
    }

    /// <summary>Whether a trace is lines or points of numbers, on the first pair of axes.</summary>
    private static bool CanBeDrawn(JsonNode trace) =>
        (string?)trace["xaxis"] is null or "x"
        && (string?)trace["yaxis"] is null or "y"
        && (string?)trace["type"] is "scatter" or "scattergl"
        && AreNumbers(trace["x"])
        && AreNumbers(trace["y"]);

    private static Mark MarkOf(JsonNode trace, string? defaultLabel)
    {
        var (x, y) = (Numbers(trace["x"]!), Numbers(trace["y"]!));
        var count = Math.Min(x.Length, y.Length);
        var label = (string?)trace["name"] ?? defaultLabel;
        return (string?)trace["mode"] is { } mode && !mode.Contains("lines", StringComparison.Ordinal)
            ? new PointMark(x[..count], y[..count], Marker.Dot) { Label = label }
            : new LineMark(x[..count], y[..count]) { Label = label };
    }

    private static string Title(JsonNode? owner) =>
        (owner?["title"] is JsonObject title ? title["text"] : owner?["title"])?.ToString() ?? "";

    private static bool AreNumbers(JsonNode? values) =>
        values is JsonArray array && array.Any(value => double.IsFinite(Number(value)));

    private static double[] Numbers(JsonNode values) => [.. values.AsArray().Select(Number)];

    private static double Number(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) ? number : double.NaN;
}
