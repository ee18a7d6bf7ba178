namespace Spillover.Display;

/// <summary>
/// Where dashed lines run together, each fills the gaps of the other, and an unstable branch looks stable. This finds
/// such stretches and gives the upper one a casing, as on a road map: a white line beneath it, which clears its gaps.
/// No point is dropped, so a reader who zooms in sees both lines. The method is ours.
/// </summary>
internal sealed class Overlaps(ScenePanel panel)
{
    /// <summary>In pixels, like the other lengths. A shorter overlap is a crossing.</summary>
    private const int ShortestOverlap = 12;

    /// <summary>A line is not overlapping itself where it has only just been.</summary>
    private const int Recent = 8;

    /// <summary>Lines touch if their middles are within this, which is their usual width.</summary>
    private const int Reach = 2;

    /// <summary>No segment in view is longer, and one that runs far out of view is followed in longer steps.</summary>
    private const int MostSteps = 4000;

    /// <summary>
    /// Each piece costs plotly.js a trace or two, so a line that retraces itself more often is left whole.
    /// </summary>
    private const int MostPieces = 64;

    /// <summary>The offsets of the pixels within reach of one.</summary>
    private static readonly (int X, int Y)[] Around =
    [
        .. from across in Enumerable.Range(-Reach, 2 * Reach + 1)
           from down in Enumerable.Range(-Reach, 2 * Reach + 1)
           where across * across + down * down <= Reach * Reach
           select (across, down),
    ];

    private readonly HashSet<(int X, int Y)> solid = [];

    /// <summary>For each pixel, how far along all the broken lines it was last passed.</summary>
    private readonly Dictionary<(int X, int Y), double> passed = [];

    private double travelled;

    /// <summary>
    /// The marks, in the same order, with each overlapping line cut into plain pieces and cased ones.
    /// </summary>
    public IReadOnlyList<Mark> Cased(IReadOnlyList<Mark> marks)
    {
        static bool IsBroken(Mark mark) => mark is LineMark { IsGuide: false, Stroke: not Stroke.Solid };
        if (!marks.Any(IsBroken))
        {
            return marks;
        }

        var solidLines = marks.OfType<LineMark>().Where(line => line is { IsGuide: false, Stroke: Stroke.Solid });
        solid.UnionWith(solidLines.SelectMany(Steps).Select(step => step.Pixel).OfType<(int, int)>());
        return [.. marks.SelectMany(mark => IsBroken(mark) ? Pieces((LineMark)mark) : [mark])];
    }

    private static LineMark Piece(LineMark line, List<Step> steps, int from, int to, bool isCased)
    {
        var kept = steps[from..(to + 1)].Where((step, index) => step.IsVertex || index == 0 || index == to - from)
            .ToList();
        return line with
        {
            X = [.. kept.Select(step => step.X)],
            Y = [.. kept.Select(step => step.Y)],
            IsCased = isCased,
        };
    }

    private List<Mark> Pieces(LineMark line)
    {
        var steps = Steps(line).ToList();
        var overlaps = Find(steps).Where(run => steps[run.To].Distance - steps[run.From].Distance >= ShortestOverlap)
            .ToList();
        if (overlaps.Count is 0 or > MostPieces)
        {
            return [line];
        }

        List<Mark> pieces = [];
        var done = 0;
        foreach (var (from, to) in overlaps)
        {
            pieces.Add(Piece(line, steps, done, from, isCased: false));
            pieces.Add(Piece(line, steps, from, to, isCased: true));
            done = to;
        }

        pieces.Add(Piece(line, steps, done, steps.Count - 1, isCased: false));
        return pieces;
    }

    /// <summary>The runs of steps that lie on an earlier broken line. A casing must never hide a solid one.</summary>
    private List<(int From, int To)> Find(List<Step> steps)
    {
        List<(int From, int To)> runs = [];
        foreach (var (index, step) in steps.Index())
        {
            if (step.Pixel is not { } pixel)
            {
                continue;
            }

            var near = Array.ConvertAll(Around, offset => (pixel.X + offset.X, pixel.Y + offset.Y));
            var earlier = double.NaN;
            foreach (var other in near)
            {
                if (passed.TryGetValue(other, out var distance) && distance < step.Distance - Recent)
                {
                    earlier = double.MaxNumber(earlier, distance);
                }
            }

            passed[pixel] = step.Distance;
            if (double.IsNaN(earlier) || solid.Overlaps(near))
            {
                continue;
            }

            // A run that comes back over itself needs a second casing.
            if (runs is [.., var last] && last.To == index - 1 && earlier < steps[last.From].Distance)
            {
                runs[^1] = (last.From, index);
            }
            else
            {
                runs.Add((index, index));
            }
        }

        return runs;
    }

    /// <summary>The vertices of a line, and points a pixel apart between them.</summary>
    private IEnumerable<Step> Steps(LineMark line)
    {
        (double X, double Y) last = (double.NaN, double.NaN);
        foreach (var (x, y) in line.X.Zip(line.Y))
        {
            var next = panel.Pixel(x, y);
            var length = double.Hypot(next.X - last.X, next.Y - last.Y);
            var count = double.IsFinite(length) ? (int)Math.Min(Math.Ceiling(length), MostSteps) : 0;
            for (var step = 1; step < count; step++)
            {
                var across = double.Lerp(last.X, next.X, (double)step / count);
                var down = double.Lerp(last.Y, next.Y, (double)step / count);
                var (dataX, dataY) = panel.Data(across, down);
                yield return new(dataX, dataY, InView(across, down), travelled += 1, IsVertex: false);
            }

            travelled += double.IsFinite(length) ? Math.Min(length, 1) : 2 * Recent;
            yield return new(x, y, InView(next.X, next.Y), travelled, IsVertex: true);
            last = next;
        }
    }

    private (int X, int Y)? InView(double across, double down)
    {
        var area = panel.Area;
        var isInside = across >= area.Left && across <= area.Right && down >= area.Top && down <= area.Bottom;
        return isInside ? ((int)Math.Round(across), (int)Math.Round(down)) : null;
    }

    private readonly record struct Step(double X, double Y, (int X, int Y)? Pixel, double Distance, bool IsVertex);
}
