namespace Spillover.Display;

/// <summary>Traces the edge of the positive part of a grid, by marching squares.</summary>
internal static class Contours
{
    private const int Bisections = 30;

    /// <summary>
    /// The curves, joined end to end with NaN between them. Given the <paramref name="function"/> that the grid samples,
    /// crossings are located exactly and changes of sign through a pole are left out.
    /// </summary>
    public static (double[] X, double[] Y) Trace(Grid grid, Func<double, double, double>? function = null)
    {
        var links = Links(grid);
        var (points, visited) = (new List<(double X, double Y)>(), new HashSet<Edge>());

        // Open curves are followed from one of their ends; what remains after them is closed loops.
        foreach (var start in links.Keys.OrderBy(edge => links[edge].Count).Where(visited.Add))
        {
            var curve = new List<Edge> { start };
            while (links[curve[^1]].FindIndex(edge => !visited.Contains(edge)) is var next and >= 0)
            {
                curve.Add(links[curve[^1]][next]);
                visited.Add(curve[^1]);
            }

            points.AddRange(curve.Concat(links[start].Count == 2 ? [start] : []).Select(edge => Crossing(grid, edge, function)));
            points.Add((double.NaN, double.NaN));
        }

        return ([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }

    /// <summary>
    /// Irons out the staircase left where cells give only the side of an edge, as they do where a species dies out.
    /// The ends of each curve stay put, and other points move by less than a cell.
    /// </summary>
    public static double[] Smooth(double[] coordinates) => Enumerable.Range(0, 4).Aggregate(coordinates, (values, _) =>
    [
        .. values.Select((value, i) =>
            i > 0 && i + 1 < values.Length && (values[i - 1] + 2 * value + values[i + 1]) / 4 is var mean and not double.NaN
                ? mean
                : value),
    ]);

    /// <summary>Where a function on [0, 1] with these end values changes sign, or NaN if it does so through a pole.</summary>
    public static double Root(Func<double, double> function, double first, double last)
    {
        var (low, high, value) = (0.0, 1.0, 0.0);
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            value = function(middle);
            (low, high) = value > 0 == first > 0 ? (middle, high) : (low, middle);
        }

        return Math.Abs(value) <= Math.Max(Math.Abs(first), Math.Abs(last)) ? low : double.NaN;
    }

    private static Dictionary<Edge, List<Edge>> Links(Grid grid)
    {
        var links = new Dictionary<Edge, List<Edge>>();
        void Link(Edge a, Edge b)
        {
            (links.GetValueOrDefault(a) ?? (links[a] = [])).Add(b);
            (links.GetValueOrDefault(b) ?? (links[b] = [])).Add(a);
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

                Edge[] sides = [new(i, j, i + 1, j), new(i + 1, j, i + 1, j + 1), new(i, j + 1, i + 1, j + 1), new(i, j, i, j + 1)];
                var cut = Array.FindAll(sides, edge => grid[edge.I0, edge.J0] > 0 != grid[edge.I1, edge.J1] > 0);

                // At a saddle, the sign of the centre decides which corners are cut off.
                var shift = cut.Length == 4 && a + b + c + d > 0 != a > 0 ? 1 : 0;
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
        return At(function is null ? first / (first - last) : Root(t => function(At(t).X, At(t).Y), first, last));
    }

    private readonly record struct Edge(int I0, int J0, int I1, int J1);
}
