using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace Spillover.Display;

/// <summary>
/// An immutable figure of one or more panels, which renders as a Plotly.NET chart and as a static image. Start one with
/// <see cref="Plot"/>. Each method returns a changed copy, and applies to every panel.
/// In any text, <c>_{...}</c> is a subscript and <c>^{...}</c> a superscript.
/// </summary>
public sealed partial class Figure
{
    private const int SmallestSide = 200, LargestSide = 4000;

    internal Figure(Panel panel)
        : this(new FigureContent([[panel]]))
    {
    }

    internal Figure(FigureContent content) => Content = content;

    /// <summary>The name of the figure's files in the book; empty if it has none.</summary>
    public string Name => Content.Name;

    /// <summary>The text under the figure, with any warning about a solution that it shows.</summary>
    public string Caption => string.Join(" ", Content.Frames.SelectMany(frame => frame, (_, panel) => panel.Warning)
        .Prepend(Content.Caption).Where(text => text is { Length: > 0 }).Distinct());

    /// <summary>
    /// What the figure shows, for a reader who cannot see it. Made from its labels unless one was given.
    /// </summary>
    public string Alt =>
        Content.Alt ?? LabelText.Plain(string.Join(" ", Content.Frames[Content.Shown].Select(Describe).Distinct()));

    internal FigureContent Content { get; }

    /// <summary>Names and describes the figure.</summary>
    /// <param name="name">
    /// Letters, digits, hyphens and underscores: the book saves <c>figures/NAME.png</c> and <c>.csv</c>.
    /// </param>
    /// <param name="caption">The text under the figure.</param>
    /// <param name="alt">What the figure shows, for a reader who cannot see it.</param>
    public Figure Captioned(string name, string caption, string? alt = null) => FileName().IsMatch(name)
        ? new(Content with { Name = name, Caption = caption, Alt = alt })
        : throw new InputException(
            $"The figure name '{name}' must be 1 to 100 letters, digits, hyphens or underscores.");

    /// <summary>Puts a title above the panel.</summary>
    public Figure Titled(string title) => Change(panel => panel with { Title = title });

    /// <summary>Labels the axes; a null label is left as it is.</summary>
    public Figure Labels(string? x = null, string? y = null) => Change(panel => panel with
    {
        X = panel.X with { Label = x ?? panel.X.Label },
        Y = panel.Y with { Label = y ?? panel.Y.Label },
    });

    /// <summary>Fixes the range of the horizontal axis.</summary>
    public Figure XRange(double from, double to) => Change(panel => panel with { X = panel.X.Between(from, to) });

    /// <summary>Fixes the range of the vertical axis.</summary>
    public Figure YRange(double from, double to) => Change(panel => panel with { Y = panel.Y.Between(from, to) });

    /// <summary>Makes the horizontal axis logarithmic. Points that are not positive are left out.</summary>
    public Figure LogX() => Change(panel => panel with { X = panel.X with { IsLog = true } });

    /// <summary>Makes the vertical axis logarithmic. Points that are not positive are left out.</summary>
    public Figure LogY() => Change(panel => panel with { Y = panel.Y with { IsLog = true } });

    /// <summary>
    /// Makes a map's colours saturate at this magnitude, so that a few extreme cells do not wash out the rest.
    /// </summary>
    public Figure ColourLimit(double limit) => limit > 0 && double.IsFinite(limit)
        ? Change(panel => panel with { ColourLimit = limit })
        : throw new InputException("A colour limit must be positive and finite.");

    /// <summary>Sets the size of the whole figure, in CSS pixels from 200 to 4000.</summary>
    public Figure Sized(int width, int height) =>
        Math.Min(width, height) >= SmallestSide && Math.Max(width, height) <= LargestSide
            ? new(Content with { Size = (width, height) })
            : throw new InputException(
                $"A figure's width and height must be from {SmallestSide} to {LargestSide} pixels.");

    /// <summary>The plotted data, with the columns <c>panel, series, x, y, value</c>. Only maps have a value.</summary>
    public string ToCsv() => FigureData.ToCsv(Content);

    /// <inheritdoc/>
    public override string ToString() => Alt;

    internal Figure Change(Func<Panel, Panel> change) =>
        new(Content with { Frames = [.. Content.Frames.Select(frame => frame.Select(change).ToImmutableArray())] });

    internal Figure Add(params Mark[] marks) => Change(panel => panel.Add(marks));

    private static string Describe(Panel panel)
    {
        var series = string.Join(", ", panel.Marks.Select(mark => mark.Label).OfType<string>().Distinct());
        return series.Length == 0 ? $"{Subject(panel)}." : $"{Subject(panel)}, showing {series}.";
    }

    private static string Subject(Panel panel)
    {
        if (!panel.HasAxes)
        {
            return $"Diagram of {string.Join(", ", panel.Marks.OfType<TextMark>().Select(mark => mark.Text))}";
        }

        return panel.Marks.OfType<MapMark>().FirstOrDefault() is { } map
            ? $"Map of {map.Quantity} over {panel.X.Label} and {panel.Y.Label}"
            : $"Plot of {panel.Y.Label} against {panel.X.Label}";
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_-]{1,100}\z")]
    private static partial Regex FileName();
}

/// <summary>
/// What a figure holds: a list of panels for each position of its slider, or a single list if it has none.
/// </summary>
internal sealed record FigureContent(ImmutableArray<ImmutableArray<Panel>> Frames)
{
    public int Columns { get; init; } = 1;

    /// <summary>The slider's text for each frame; empty without a slider.</summary>
    public ImmutableArray<string> Steps { get; init; } = [];

    public string SliderLabel { get; init; } = "";

    /// <summary>The frame that the static image shows and the slider starts at.</summary>
    public int Shown { get; init; }

    public (int Width, int Height)? Size { get; init; }

    public string Name { get; init; } = "";

    public string Caption { get; init; } = "";

    public string? Alt { get; init; }
}
