using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>
/// Short records, kept in a notebook's metadata, from which a test can tell that its outputs are out of date.
/// </summary>
internal static class Fingerprint
{
    /// <summary>A hash of the code that gave the outputs.</summary>
    public static string OfCode(Notebook notebook) => OfSources(notebook.Cells.Where(cell => cell.IsCode));

    public static string OfSources(IEnumerable<Cell> cells)
    {
        var code = string.Join('\0', cells.Select(cell => cell.Source));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(code)))[..16];
    }

    /// <summary>
    /// A line for each trace: the least, greatest, mean and tilted mean of each coordinate. Unlike a hash, these move
    /// only a little when the data do, so a changed curve can be told from another processor's last digits.
    /// </summary>
    public static JsonArray OfFigure(JsonNode? plotly)
    {
        var parts = (plotly?["frames"] as JsonArray ?? []).Prepend(plotly);
        var traces = parts.SelectMany(part => part?["data"] as JsonArray ?? []).OfType<JsonObject>();
        string Line(JsonObject trace) => string.Join("; ", "xyz".Select(axis => Summary(trace[axis.ToString()])));
        return [.. traces.Select(trace => (JsonNode)Line(trace))];
    }

    private static string Summary(JsonNode? coordinate)
    {
        // A map has tens of thousands of numbers, and a node for each would be slow.
        List<double> values = [];
        Collect(JsonSerializer.SerializeToElement(coordinate), values);
        if (values.Count == 0)
        {
            return "";
        }

        // Weighting by position notices the same values in another order.
        var tilted = values.Select((value, index) => value * (2 * index + 1)).Sum() / values.Count / values.Count;
        return string.Create(
            CultureInfo.InvariantCulture, $"{values.Min():g5} {values.Max():g5} {values.Average():g5} {tilted:g5}");
    }

    private static void Collect(JsonElement element, List<double> numbers)
    {
        if (element.ValueKind == JsonValueKind.Number)
        {
            numbers.Add(element.GetDouble());
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray())
            {
                Collect(item, numbers);
            }
        }
    }
}
