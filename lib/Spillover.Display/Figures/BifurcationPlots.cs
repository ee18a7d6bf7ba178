namespace Spillover.Display;

/// <summary>
/// Draws bifurcation diagrams: stable branches solid, unstable ones dashed, undecided ones dotted, and bifurcations marked.
/// </summary>
public static class BifurcationPlots
{
    /// <summary>The diagram of each quantity, in one panel. With no quantity, a panel for each state.</summary>
    /// <exception cref="InputException">A quantity uses an unknown name.</exception>
    public static Figure Plot(this BifurcationDiagram diagram, params IReadOnlyList<Expr> quantities)
    {
        if (quantities.Count == 0)
        {
            return Display.Plot.Panels(Math.Min(2, diagram.Model.States.Count),
                diagram.Model.States.Select(state => diagram.Plot(Expr.Symbol(state))));
        }

        var figure = quantities.Aggregate(
            diagram.Axes(string.Join(", ", quantities)),
            (drawn, quantity) => drawn.Branches(diagram, quantity, quantities.Count > 1 ? quantity.ToString() : null));
        return UsefulRange(diagram, quantities) is var (low, high) ? figure.YRange(low, high) : figure;
    }

    /// <summary>Empty axes over the diagram's range, for <c>Branches</c> and for curves of formulas in the model's names.</summary>
    public static Figure Axes(this BifurcationDiagram diagram, string yLabel) =>
        diagram.Model.Over(diagram.Parameter, diagram.From, diagram.To, diagram.Range.Log).Labels(y: yLabel);

    /// <summary>Adds the branches and bifurcations of a diagram to a figure.</summary>
    /// <param name="figure">The figure to add to.</param>
    /// <param name="diagram">The diagram.</param>
    /// <param name="quantity">What goes on the vertical axis.</param>
    /// <param name="label">The entry in the legend. Without one, the legend explains the strokes.</param>
    /// <param name="colour">By default, the next of the palette.</param>
    /// <param name="where">A condition outside which nothing is drawn, such as <c>"y1 > 0"</c>.</param>
    /// <param name="stableOnly">Whether to leave out what is not stable.</param>
    /// <exception cref="InputException">The quantity or the condition uses an unknown name.</exception>
    public static Figure Branches(
        this Figure figure, BifurcationDiagram diagram, Expr quantity, string? label = null, Colour? colour = null,
        Expr? where = null, bool stableOnly = false)
    {
        diagram.Model.Expand(quantity);
        return Draw(figure, diagram, branch => branch[quantity], label, colour, where, stableOnly);
    }

    /// <summary>As <see cref="Branches"/>, with the largest real part of an eigenvalue on the vertical axis.</summary>
    /// <exception cref="InputException">The condition uses an unknown name.</exception>
    public static Figure LeadingReal(this Figure figure, BifurcationDiagram diagram, string? label = null, Colour? colour = null,
        Expr? where = null) =>
        Draw(figure, diagram, branch => [.. branch.LeadingReal], label, colour, where, stableOnly: false);

    internal static string Word(this BifurcationKind kind) => kind switch
    {
        BifurcationKind.Fold => "fold",
        BifurcationKind.Hopf => "Hopf point",
        _ => "branch point",
    };

    private static Figure Draw(
        Figure figure, BifurcationDiagram diagram, Func<Branch, double[]> height, string? label, Colour? colour, Expr? where,
        bool stableOnly)
    {
        var lines = new List<(Stability Stability, double X, double Y)>();
        var marks = new List<(BifurcationKind Kind, double X, double Y)>();
        foreach (var branch in diagram.Branches)
        {
            var (y, inside) = (height(branch), branch[where ?? 1]);

            // A branch keeps the point at which it ends on the edge of the condition, as where a species dies out.
            bool IsShown(int i) => inside[i] > 0 || (i == 0 && inside[1] > 0) || (i == y.Length - 1 && inside[i - 1] > 0);
            foreach (var (first, last, stability) in branch.Stretches()
                .Where(stretch => !stableOnly || stretch.Stability == Stability.Stable))
            {
                var indices = Enumerable.Range(first, last - first + 1);
                lines.AddRange(indices.Select(i => (stability, branch.Parameters[i], IsShown(i) ? y[i] : double.NaN))
                    .Append((stability, double.NaN, double.NaN)));
                marks.AddRange(branch.Bifurcations
                    .Where(point => point.Index >= first && point.Index <= last && IsShown(point.Index))
                    .Select(point => (point.Kind, branch.Parameters[point.Index], y[point.Index])));
            }
        }

        foreach (var group in lines.GroupBy(point => point.Stability)
            .Where(group => group.Any(point => double.IsFinite(point.Y))).OrderBy(group => group.Key))
        {
            var stroke = group.Key switch
            {
                Stability.Stable => Stroke.Solid,
                Stability.Unstable => Stroke.Dashed,
                _ => Stroke.Dotted,
            };
            figure = figure.Line(
                group.Select(point => point.X), group.Select(point => point.Y), label ?? group.Key.Word(), stroke,
                label is null ? colour ?? Colour.Blue : colour);
        }

        foreach (var group in marks.Distinct().Where(point => double.IsFinite(point.Y)).GroupBy(point => point.Kind)
            .OrderBy(group => group.Key))
        {
            var marker = group.Key switch
            {
                BifurcationKind.Fold => Marker.Triangle,
                BifurcationKind.Hopf => Marker.Diamond,
                _ => Marker.Square,
            };
            figure = figure.Points(group.Select(point => point.X), group.Select(point => point.Y), group.Key.Word(), marker,
                Colour.Black);
        }

        return figure;
    }

    // A quantity that runs off to infinity would flatten the rest, so the axis covers what is seen over most of the range.
    private static (double Low, double High)? UsefulRange(BifurcationDiagram diagram, IReadOnlyList<Expr> quantities)
    {
        var steps = diagram.Branches
            .SelectMany(branch => quantities.Select(quantity => (x: branch.Parameters, y: branch[quantity])))
            .SelectMany(curve => curve.y.Skip(1)
                .Select((y, i) => (Y: y, Share: Math.Abs(curve.x[i + 1] - curve.x[i]) / diagram.Range.WidthAt(curve.x[i]))))
            .Where(step => double.IsFinite(step.Y)).OrderBy(step => step.Y).ToList();
        if (steps.Count == 0)
        {
            return null;
        }

        static double Trimmed(IEnumerable<(double Y, double Share)> ordered)
        {
            var passed = 0.0;
            return ordered.FirstOrDefault(step => (passed += step.Share) > 0.03).Y;
        }

        var (low, high) = (Trimmed(steps), Trimmed(Enumerable.Reverse(steps)));
        var span = high - low;
        if (!(span > 0) || steps[^1].Y - steps[0].Y < 20 * span)
        {
            return null;
        }

        return (Math.Max(steps[0].Y, low - span / 2) - 0.05 * span, Math.Min(steps[^1].Y, high + span / 2) + 0.05 * span);
    }
}
