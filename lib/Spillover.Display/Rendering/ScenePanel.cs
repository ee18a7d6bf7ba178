namespace Spillover.Display;

/// <summary>A rectangle in CSS pixels, with y downwards.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;
}

/// <summary>
/// A panel placed in a figure, with its marks reduced to maps, areas, lines, points, arrows and text.
/// </summary>
internal sealed record ScenePanel(Panel Source, Box Area, Scale X, Scale Y)
{
    /// <summary>Pixels between a point and the text beside it.</summary>
    public const double TextGap = 4;

    private const double HatchSpacing = 11, HatchWidth = 0.45, RuleWidth = 1.2;

    /// <summary>The marks in drawing order, worked out once for both renderers.</summary>
    public IReadOnlyList<Mark> Marks => field ??= new Overlaps(this).Cased([.. Layered]);

    private IEnumerable<Mark> Layered => Source.Marks.SelectMany(Reduce).Where(IsVisible).OrderBy(mark => mark switch
    {
        MapMark => 0,
        AreaMark => 1,
        LineMark { IsGuide: true } => 2,
        PointMark => 4,
        TextMark => 5,
        _ => 3,
    }).Select(mark => mark is TextMark text ? KeepInside(text) : mark);

    public (double X, double Y) Pixel(double x, double y) =>
        (Area.Left + Area.Width * X.Fraction(x), Area.Bottom - Area.Height * Y.Fraction(y));

    /// <summary>The inverse of <see cref="Pixel"/>.</summary>
    public (double X, double Y) Data(double across, double down) =>
        (X.Value((across - Area.Left) / Area.Width), Y.Value((Area.Bottom - down) / Area.Height));

    private bool IsVisible(Mark mark) =>
        mark is not TextMark text || (text.Text.Length > 0 && X.Contains(text.X) && Y.Contains(text.Y));

    private TextMark KeepInside(TextMark text)
    {
        if (!Source.HasAxes || text is { Right: 0, Up: 0 })
        {
            return text;
        }

        var (x, y) = Pixel(text.X, text.Y);
        var width = Typeface.Width(text.Text, Scene.TextSize) + TextGap;
        return text with
        {
            Right = SideWithRoom(text.Right, x - Area.Left, Area.Right - x, width),
            Up = SideWithRoom(text.Up, Area.Bottom - y, y - Area.Top, Scene.TextSize + 2 * TextGap),
        };
    }

    /// <summary>The side asked for (-1, 0 or 1), unless text would stick out there and another has more room.</summary>
    private static int SideWithRoom(int side, double before, double after, double size)
    {
        if (after < size * (side + 1) / 2 && before > after)
        {
            return -1;
        }

        return before < size * (1 - side) / 2 && after > before ? 1 : side;
    }

    private IEnumerable<Mark> Reduce(Mark mark) => mark switch
    {
        RuleMark { IsVertical: true } rule =>
        [
            Guide(rule, [rule.At, rule.At], [Y.From, Y.To], rule.Stroke, RuleWidth),
            Beside(rule, rule.At, Y.To, rule.Text, right: 1, up: -1),
        ],
        RuleMark rule =>
        [
            Guide(rule, [X.From, X.To], [rule.At, rule.At], rule.Stroke, RuleWidth),
            Beside(rule, X.To, rule.At, rule.Text, right: -1, up: 1),
        ],
        SpanMark span => [Reduce(span)],
        HatchMark hatch => [Reduce(hatch)],
        ArrowMark arrow => [arrow, Caption(arrow)],
        _ => [mark],
    };

    private AreaMark Reduce(SpanMark span)
    {
        var (from, to) = (Math.Clamp(span.From, X.From, X.To), Math.Clamp(span.To, X.From, X.To));
        var area = new AreaMark([from, to, to, from], [Y.From, Y.From, Y.To, Y.To]);
        return area with { Label = span.Label, Colour = span.Colour, IsGuide = true };
    }

    private LineMark Reduce(HatchMark hatch)
    {
        List<double> xs = [], ys = [];
        for (var offset = -Area.Height; offset < Area.Width; offset += HatchSpacing)
        {
            (double X, double Y)? last = null;
            for (var rise = 0.0; rise <= Area.Height + 1; rise++)
            {
                var x = X.Value((offset + rise) / Area.Width);
                var y = Y.Value(hatch.Rising ? rise / Area.Height : 1 - rise / Area.Height);
                var (i, j) = (Grid.Nearest(hatch.Cells.X, x), Grid.Nearest(hatch.Cells.Y, y));
                var inside = rise <= Area.Height && i >= 0 && j >= 0 && hatch.Cells[i, j] > 0;
                if (inside != last.HasValue)
                {
                    xs.AddRange(inside ? [x] : [last!.Value.X, double.NaN]);
                    ys.AddRange(inside ? [y] : [last!.Value.Y, double.NaN]);
                }

                last = inside ? (x, y) : null;
            }
        }

        return Guide(hatch, [.. xs], [.. ys], Stroke.Solid, HatchWidth);
    }

    private TextMark Caption(ArrowMark arrow)
    {
        var (tail, head) = (Pixel(arrow.X[0], arrow.Y[0]), Pixel(arrow.X[1], arrow.Y[1]));
        var (across, down) = (head.X - tail.X, head.Y - tail.Y);
        static int Side(double part, double other) => Math.Abs(part) > Math.Abs(other) / 3 ? Math.Sign(part) : 0;
        var (right, up) = (Side(down, across), Side(across, down));
        return Beside(arrow, arrow.X.Average(), arrow.Y.Average(), arrow.Text, right, up) with { Backed = false };
    }

    private static LineMark Guide(Mark mark, double[] x, double[] y, Stroke stroke, double width) =>
        new(x, y, stroke, width) { Label = mark.Label, Colour = mark.Colour, IsGuide = true };

    private static TextMark Beside(Mark mark, double x, double y, string? text, int right, int up) =>
        new(x, y, text ?? "", right, up) { Colour = mark.Colour };
}
