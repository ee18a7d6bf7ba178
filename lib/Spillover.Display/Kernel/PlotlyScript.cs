using System.Text.Json;
using Plotly.NET;

namespace Spillover.Display;

/// <summary>plotly.js, and the script that puts it to work in a Jupyter output.</summary>
internal static class PlotlyScript
{
    private const string Version = "2.28.0";
    private const string Resource = $"Plotly.NET.plotly-{Version}.min.js";

    /// <summary>The copy of plotly.js that Plotly.NET carries.</summary>
    public static string Source => typeof(GenericChart).Assembly.ReadText(Resource);

    /// <summary>The notices of the libraries inside plotly.js, to which <see cref="Source"/> refers.</summary>
    public static string BundledNotices => typeof(GenericChart).Assembly.ReadText(Resource + ".LICENSE.txt");

    /// <summary>
    /// A script that replaces the content of an element by a chart. It fetches plotly.js from its maker unless
    /// <paramref name="selfContained"/>, and leaves the element alone if that fails.
    /// </summary>
    public static string Upgrade(string id, string figureJson, bool selfContained)
    {
        var library = selfContained
            ? $"Promise.resolve({JsonSerializer.Serialize(Source)})"
            : $"fetch('https://cdn.plot.ly/plotly-{Version}.min.js').then(reply => reply.text())";

        // Hiding `define` stops plotly.js from registering with the classic notebook's module loader.
        return $$"""
            <script>
            window.spilloverPlotly = Promise.resolve(window.spilloverPlotly).then(loaded => loaded || {{library}}
                .then(source => { new Function('define', 'module', 'exports', source)(); return window.Plotly; })).catch(() => null);
            window.spilloverPlotly.then(plotly => {
                const place = document.getElementById('{{id}}');
                const figure = {{figureJson.Replace("<", "\\u003c", StringComparison.Ordinal)}};
                if (!plotly || !place) return;
                place.replaceChildren();
                plotly.newPlot(place, { ...figure, config: { responsive: true, displaylogo: false } });
            });
            </script>
            """;
    }
}
