namespace Spillover.Display;

/// <summary>
/// Traces the edge of the positive part of a grid by marching squares. A saddle is resolved by the mean of the cell's
/// corners, as in Wikipedia's "Marching squares".
/// </summary>
internal static class Contours
{
    /// <summary>Places a crossing to a billionth of a cell, so that a contour stays smooth when zoomed in on.</summary>
    private const int Bisections = 30;

    /// <summary>Each pass reaches one point further, and a stair is a few points long.</summary>
    private const int SmoothingPasses = 4;

    /// <summary>
    /// The curves, joined end to end with NaN between them. Given the <paramref name="function"/> that the grid
    /// samples, crossings are located exactly and changes of sign through a pole are left out.
    /// </summary>
    public static (double[] X, double[] Y) Trace(Grid grid, Func<double, double, double>? function = null)
    {
        var links = Links(grid);
        var points = new List<(double X, double Y)>();
        var visited = new HashSet<Edge>();

        // Open curves are followed from one of their ends; what remains after them is closed loops.
        foreach (var start in links.Keys.OrderBy(edge => links[edge].Count).Where(visited.Add))
        {
            var curve = new List<Edge> { start };
            while (links[curve[^1]].FindIndex(edge => !visited.Contains(edge)) is var next and >= 0)
            {
                curve.Add(links[curve[^1]][next]);
                visited.Add(curve[^1]);
            }

            var isLoop = links[start].Count == 2;
            if (isLoop)
            {
                curve.Add(start);
            }

            points.AddRange(curve.Select(edge => Crossing(grid, edge, function)));
            points.Add((double.NaN, double.NaN));
        }

        return ([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }

    /// <summary>
    /// Irons out the staircase left where cells give only the side of an edge, as they do where a species dies out.
    /// The ends of each curve stay put, and other points move by less than a cell.
    /// </summary>
    public static double[] Smooth(double[] coordinates)
    {
        for (var pass = 0; pass < SmoothingPasses; pass++)
        {
            var before = coordinates;
            coordinates = [.. before];
            for (var i = 1; i + 1 < before.Length; i++)
            {
                var mean = (before[i - 1] + 2 * before[i] + before[i + 1]) / 4;
                coordinates[i] = double.IsNaN(mean) ? before[i] : mean;
            }
        }

        return coordinates;
    }

    /// <summary>
    /// Where a function on [0, 1] with these end values stops or starts being positive, by bisection; NaN at a pole.
    /// MathNet's Brent will not do: it stops at any zero, where <c>max(0, x)</c> has a whole interval of them, and it
    /// throws on NaN.
    /// </summary>
    public static double SignChange(Func<double, double> function, double first, double last)
    {
        var low = 0.0;
        var value = 0.0;
        for (var step = 1; step <= Bisections; step++)
        {
            var middle = low + double.ScaleB(1, -step);
            value = function(middle);
            low = (value > 0) == (first > 0) ? middle : low;
        }

        // Towards a pole the values grow as the interval shrinks.
        return Math.Abs(value) <= Math.Max(Math.Abs(first), Math.Abs(last)) ? low : double.NaN;
    }

    private static Dictionary<Edge, List<Edge>> Links(Grid grid)
    {
        var links = new Dictionary<Edge, List<Edge>>();
        void Link(Edge a, Edge b)
        {
            links.TryAdd(a, []);
            links.TryAdd(b, []);
            links[a].Add(b);
            links[b].Add(a);
        }

        for (var i = 0; i + 1 < grid.X.Length; i++)
        {
            for (var j = 0; j + 1 < grid.Y.Length; j++)
            {
                var (a, b, c, d) = (grid[i, j], grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]);
                if (!double.IsFinite(a + b + c + d) || (a > 0 == b > 0 && b > 0 == c > 0 && c > 0 == d > 0))
                {
                    continue;
                }

                Edge[] sides =
                [
                    new(i, j, i + 1, j), new(i + 1, j, i + 1, j + 1),
                    new(i, j + 1, i + 1, j + 1), new(i, j, i, j + 1),
                ];
                var cut = Array.FindAll(sides, edge => grid[edge.I0, edge.J0] > 0 != grid[edge.I1, edge.J1] > 0);

                // At a saddle, the sign of the centre decides which corners are cut off.
                var centreDiffers = (a + b + c + d > 0) != (a > 0);
                var shift = cut.Length == 4 && centreDiffers ? 1 : 0;
                for (var k = 0; k < cut.Length; k += 2)
                {
                    Link(cut[k + shift], cut[(k + shift + 1) % cut.Length]);
                }
            }
        }

        return links;
    }

    private static (double X, double Y) Crossing(Grid grid, Edge edge, Func<double, double, double>? function)
    {
        var (first, last) = (grid[edge.I0, edge.J0], grid[edge.I1, edge.J1]);
        (double X, double Y) At(double t) =>
            (double.Lerp(grid.X[edge.I0], grid.X[edge.I1], t), double.Lerp(grid.Y[edge.J0], grid.Y[edge.J1], t));
        return At(function is null ? first / (first - last) : SignChange(t => function(At(t).X, At(t).Y), first, last));
    }

    private readonly record struct Edge(int I0, int J0, int I1, int J1);
}
