using System.Globalization;
using System.Text.RegularExpressions;

namespace Spillover.Display;

/// <summary>The markup of labels: <c>_{...}</c> is a subscript and <c>^{...}</c> a superscript.</summary>
internal static partial class Lettering
{
    /// <summary>Splits a label into runs at level -1 (subscript), 0 or 1 (superscript).</summary>
    public static IEnumerable<(string Text, int Level)> Runs(string label) =>
        Script().Split(label).Select((part, index) => index % 2 == 0 ? (part, 0) : (part[2..^1], part[0] == '_' ? -1 : 1));

    /// <summary>The label without its markup.</summary>
    public static string Plain(string label) => string.Concat(Runs(label).Select(run => run.Level > 0 ? "^" + run.Text : run.Text));

    /// <summary>A number as a label, rounded to some significant digits.</summary>
    public static string Number(double value, int digits)
    {
        if (double.IsInfinity(value))
        {
            return value > 0 ? "∞" : "−∞";
        }

        var rounded = Round(value, digits);
        var parts = rounded.ToString(Math.Abs(rounded) >= 1e6 ? "0.################E0" : "R", CultureInfo.InvariantCulture).Split('E');
        var text = parts.Length == 1 ? parts[0] : $"{parts[0]}×10^{{{int.Parse(parts[1], CultureInfo.InvariantCulture)}}}";
        return text.Replace('-', '−');
    }

    /// <summary>Rounds to some significant digits. The result is never negative zero.</summary>
    public static double Round(double value, int digits) => (digits - 1 - Math.Floor(Math.Log10(Math.Abs(value)))) switch
    {
        _ when value == 0 || !double.IsFinite(value) => value + 0.0,
        var places and >= 0 and <= 15 => Math.Round(value, (int)places),
        _ => double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"([_^]\{[^{}]*\})")]
    private static partial Regex Script();
}
