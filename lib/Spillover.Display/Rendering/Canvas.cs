using Point = (double X, double Y);

namespace Spillover.Display;

/// <summary>
/// Anti-aliased drawing in CSS pixels. It is managed code because a native graphics library would have to be found by
/// the kernel on every platform, and would be many times the size of the rest of the tool. Polygons are filled along
/// scan lines by the even-odd rule, and a line covers each pixel according to its distance from it. The code is ours.
/// </summary>
internal sealed class Canvas
{
    /// <summary>Image pixels to each CSS pixel.</summary>
    public const int Density = 2;

    /// <summary>Scan lines to each row of pixels.</summary>
    private const int RowsPerPixel = 4;

    /// <summary>These look smooth at this density, and compress far better than 256.</summary>
    private const int CoverageLevels = 8;

    /// <summary>Added to a squared length, so that a segment of no length can be divided by.</summary>
    private const double TinySquare = 1e-12;

    /// <summary>From the middle of a capital letter to its baseline, in ems.</summary>
    private const double HalfCapHeight = 0.36;

    // A shape gathers its coverage here before it is painted, so that its overlapping parts are not painted twice.
    private readonly float[] coverage;
    private readonly List<int> covered = [];

    public Canvas(int width, int height)
    {
        Width = width * Density;
        Height = height * Density;
        Clip = new(0, 0, width, height);
        coverage = new float[Width * Height];
        Pixels = new Rgb[Width * Height];
        Array.Fill(Pixels, Rgb.White);
    }

    public int Width { get; }

    public int Height { get; }

    public Rgb[] Pixels { get; }

    /// <summary>Nothing is drawn outside this.</summary>
    public Box Clip { get; set; }

    private (int Left, int Top, int Right, int Bottom) Bounds => (
        Math.Max((int)(Clip.Left * Density), 0), Math.Max((int)(Clip.Top * Density), 0),
        Math.Min((int)(Clip.Right * Density), Width), Math.Min((int)(Clip.Bottom * Density), Height));

    /// <summary>Colours every pixel of the clip box from its column and row within it.</summary>
    public void Flood(Func<int, int, Rgb> colour)
    {
        var (left, top, right, bottom) = Bounds;
        for (var y = top; y < bottom; y++)
        {
            for (var x = left; x < right; x++)
            {
                Pixels[y * Width + x] = colour(x - left, y - top);
            }
        }
    }

    public void Fill(Box box, Rgb colour, double opacity = 1) => Fill(Corners(box), colour, opacity);

    public void Fill(IEnumerable<Point> polygon, Rgb colour, double opacity = 1)
    {
        Point[] points = [.. polygon.Where(IsFinite).Select(point => (point.X * Density, point.Y * Density))];
        var (left, top, right, bottom) = Bounds;
        var first = Math.Clamp(points.Select(point => point.Y).DefaultIfEmpty().Min(), top, Math.Max(top, bottom));
        var last = Math.Min(points.Select(point => point.Y).DefaultIfEmpty().Max(), bottom);
        var crossings = new List<double>();
        for (var y = Math.Floor(first) + 0.5 / RowsPerPixel; y < last; y += 1.0 / RowsPerPixel)
        {
            crossings.Clear();
            for (var k = 0; k < points.Length; k++)
            {
                var (a, b) = (points[k], points[k == 0 ? ^1 : k - 1]);
                if (a.Y < y != b.Y < y)
                {
                    crossings.Add(Math.Max(left, Math.Min(right, a.X + (y - a.Y) / (b.Y - a.Y) * (b.X - a.X))));
                }
            }

            crossings.Sort();
            for (var k = 0; k < crossings.Count; k += 2)
            {
                for (var x = (int)crossings[k]; x < crossings[k + 1] && x < right; x++)
                {
                    var index = (int)y * Width + x;
                    var inside = Math.Min(x + 1, crossings[k + 1]) - Math.Max(x, crossings[k]);
                    Cover(index, coverage[index] + inside / RowsPerPixel);
                }
            }
        }

        Paint(colour, opacity);
    }

    public void Outline(Box box, Rgb colour) => Draw([.. Corners(box), (box.Left, box.Top)], colour, 1);

    /// <summary>
    /// Draws a line with round ends, broken at points that are not finite. A line of no length is a dot.
    /// </summary>
    public void Draw(IEnumerable<Point> line, Rgb colour, double width, Stroke stroke = Stroke.Solid)
    {
        var (dash, period) = stroke switch
        {
            Stroke.Dashed => (6.0, 9 + width),
            Stroke.Dotted => (0.5, 2.5 + width),
            _ => (8, 8),
        };
        Point previous = (double.NaN, double.NaN);
        var phase = 0.0;
        foreach (var point in line)
        {
            if (Visible(previous, point, width) is var (a, b))
            {
                var length = double.Hypot(b.X - a.X, b.Y - a.Y);
                Point At(double distance) => length == 0
                    ? a
                    : (double.Lerp(a.X, b.X, distance / length), double.Lerp(a.Y, b.Y, distance / length));

                // A solid line is cut up too, which keeps the box searched around each piece small.
                for (var start = -phase; start <= length; start += period)
                {
                    if (start + dash >= 0)
                    {
                        CoverSegment(At(Math.Max(start, 0)), At(Math.Min(start + dash, length)), width);
                    }
                }

                phase = (phase + length) % period;
            }

            previous = point;
        }

        Paint(colour, 1);
    }

    /// <summary>Writes a label centred on a point, reading upwards if <paramref name="rotated"/>.</summary>
    public void Write(string label, Point centre, double size, Rgb colour, bool rotated = false)
    {
        var (left, top, right, bottom) = Bounds;
        var start = (int)(-Typeface.Width(label, size * Density) / 2);
        var baseline = (int)(HalfCapHeight * size * Density);
        foreach (var (glyph, glyphX, glyphY) in Typeface.Set(label, size * Density))
        {
            for (var k = 0; k < glyph.Coverage.Length; k++)
            {
                var (along, down) = (start + glyphX + k % glyph.Width, baseline + glyphY + k / glyph.Width);
                var x = (int)(centre.X * Density) + (rotated ? down : along);
                var y = (int)(centre.Y * Density) + (rotated ? -along : down);
                if (x >= left && x < right && y >= top && y < bottom)
                {
                    Cover(y * Width + x, glyph.Coverage[k] / 255.0);
                }
            }
        }

        Paint(colour, 1);
    }

    private static Point[] Corners(Box box) =>
        [(box.Left, box.Top), (box.Right, box.Top), (box.Right, box.Bottom), (box.Left, box.Bottom)];

    private static bool IsFinite(Point point) => Math.Abs(point.X) + Math.Abs(point.Y) < Scale.Huge;

    /// <summary>The part of a segment within a margin of the clip box.</summary>
    private (Point, Point)? Visible(Point a, Point b, double margin)
    {
        if (!IsFinite(a) || !IsFinite(b))
        {
            return null;
        }

        Point Cut(Point end, Point other)
        {
            var x = Math.Clamp(end.X, Clip.Left - margin, Clip.Right + margin);
            end = x == end.X ? end : (x, other.Y + (x - other.X) / (end.X - other.X) * (end.Y - other.Y));
            var y = Math.Clamp(end.Y, Clip.Top - margin, Clip.Bottom + margin);
            return y == end.Y ? end : (other.X + (y - other.Y) / (end.Y - other.Y) * (end.X - other.X), y);
        }

        var misses = Math.Max(a.X, b.X) < Clip.Left - margin || Math.Min(a.X, b.X) > Clip.Right + margin
            || Math.Max(a.Y, b.Y) < Clip.Top - margin || Math.Min(a.Y, b.Y) > Clip.Bottom + margin;
        var (from, to) = (Cut(a, b), Cut(b, a));
        return misses || !(Math.Abs(from.X - to.X) <= Clip.Width + 3 * margin) ? null : (from, to);
    }

    private void CoverSegment(Point from, Point to, double width)
    {
        var (ax, ay) = (from.X * Density, from.Y * Density);
        var (dx, dy) = ((to.X - from.X) * Density, (to.Y - from.Y) * Density);
        var reach = width * Density / 2 + 0.5;
        var lengthSquared = dx * dx + dy * dy + TinySquare;
        var (left, top, right, bottom) = Bounds;
        var firstX = Math.Max(left, (int)(ax + Math.Min(dx, 0) - reach));
        var firstY = Math.Max(top, (int)(ay + Math.Min(dy, 0) - reach));
        var endX = Math.Min(right, ax + Math.Max(dx, 0) + reach);
        var endY = Math.Min(bottom, ay + Math.Max(dy, 0) + reach);
        for (var y = firstY; y < endY; y++)
        {
            for (var x = firstX; x < endX; x++)
            {
                var (px, py) = (x + 0.5 - ax, y + 0.5 - ay);
                var t = Math.Clamp((px * dx + py * dy) / lengthSquared, 0, 1);
                (px, py) = (px - t * dx, py - t * dy);
                Cover(y * Width + x, reach - Math.Sqrt(px * px + py * py));
            }
        }
    }

    private void Cover(int index, double amount)
    {
        if (amount > coverage[index])
        {
            if (coverage[index] == 0)
            {
                covered.Add(index);
            }

            coverage[index] = (float)Math.Min(amount, 1);
        }
    }

    private void Paint(Rgb colour, double opacity)
    {
        foreach (var index in covered)
        {
            var share = opacity * Math.Round(coverage[index] * CoverageLevels) / CoverageLevels;
            Pixels[index] = share == 1 ? colour : Pixels[index].Towards(colour, share);
            coverage[index] = 0;
        }

        covered.Clear();
    }
}
