using System.Numerics;

namespace Spillover.Display;

/// <summary>Phase planes: nullclines, the direction of flow, equilibria and orbits.</summary>
public static class PhasePlanes
{
    private const int ArrowsAcross = 16, ArrowsUp = 11;

    /// <summary>The plane's usual width over its height, so that arrows of equal length look it.</summary>
    private const double Aspect = 1.6;

    /// <summary>Half an arrow's length, as a share of the distance between rows, so that no two touch.</summary>
    private const double HalfArrow = 0.28;

    /// <summary>A shaft and two barbs, pointing along the real axis. NaN lifts the pen.</summary>
    private static readonly Complex[] ArrowShape = [-1, 1, double.NaN, new(0.45, 0.3), 1, new(0.45, -0.3), double.NaN];

    /// <summary>
    /// The plane of two states with their nullclines and the direction of flow. Any other states are held at their
    /// starting values. If there are none, the equilibria are marked too: filled if stable, and open if not.
    /// </summary>
    public static Figure PhasePlane(
        this Model model, string x, double xFrom, double xTo, string y, double yFrom, double yTo)
    {
        (x, y) = (model.ResolveState(x), model.ResolveState(y));
        var plane = model.Plane(x, xFrom, xTo, y, yFrom, yTo)
            .Change(panel => panel.Add(DirectionField(panel, model.RateOf(x), model.RateOf(y))));
        plane = Nullcline(plane, model, x, Colour.Blue);
        plane = Nullcline(plane, model, y, Colour.Vermilion);
        if (model.States.Count > 2 || !model.Compiled.IsAutonomous)
        {
            return plane;
        }

        foreach (var alike in model.Equilibria().GroupBy(equilibrium => equilibrium.Stability))
        {
            var marker = alike.Key switch
            {
                Stability.Stable => Marker.Dot,
                Stability.Unstable => Marker.Ring,
                _ => Marker.Diamond,
            };
            plane = plane.Points(
                alike.Select(each => each[x]), alike.Select(each => each[y]), alike.Key.Word(), marker, Colour.Black);
        }

        return plane;
    }

    /// <summary>
    /// Draws the orbit of the figure's model from a start, such as <c>"N = 10, P = 5"</c>, up to a time.
    /// </summary>
    public static Figure Orbit(
        this Figure figure, Values start, double to, string? label = null, Colour colour = Colour.Green) =>
        figure.Change(panel =>
        {
            var model = panel.Model
                ?? throw new InputException("This figure has no model. Start from model.PhasePlane or model.Plane.");
            return WithPath(panel, model.StartAt(start).Simulate(to), label, colour);
        });

    /// <summary>Draws a trajectory on axes whose symbols, or else labels, are quantities of its model.</summary>
    public static Figure Orbit(
        this Figure figure, Trajectory trajectory, string? label = null, Colour colour = Colour.Green) =>
        figure.Change(panel => WithPath(panel, trajectory, label, colour));

    private static Panel WithPath(Panel panel, Trajectory trajectory, string? label, Colour colour)
    {
        var (x, y) = (trajectory[panel.X.Symbol ?? panel.X.Label], trajectory[panel.Y.Symbol ?? panel.Y.Label]);
        return (panel with { Warning = panel.Warning ?? trajectory.Warning }).Add(
            new LineMark(x, y, Width: 1.5) { Label = label, Colour = colour },
            new PointMark(x[..1], y[..1], Marker.Square) { Colour = colour, IsGuide = true });
    }

    // Where a state cannot leave zero, its axis is one nullcline and its growth per head gives the others.
    private static Figure Nullcline(Figure plane, Model model, string state, Colour colour)
    {
        var rate = model.RateOf(state);
        var symbol = Expr.Symbol(state);
        var label = $"d{state}/dt = 0";
        return rate.Substitute(state, Expr.Zero).IsZero
            ? plane.Contour(Expr.Node(Op.If, symbol, rate / symbol, rate.Derivative(state)), label, colour: colour)
                .Contour(symbol, label, colour: colour)
            : plane.Contour(rate, label, colour: colour);
    }

    private static LineMark DirectionField(Panel panel, Expr xRate, Expr yRate)
    {
        var (across, up) = (Scale.Fit(panel.X, []), Scale.Fit(panel.Y, []));
        var (dx, dy) = (PanelFormula.Compile(panel, xRate), PanelFormula.Compile(panel, yRate));
        var points = new List<(double X, double Y)>();
        for (var cell = 0; cell < ArrowsAcross * ArrowsUp; cell++)
        {
            var (u, v) = ((cell % ArrowsAcross + 0.5) / ArrowsAcross, (cell / ArrowsAcross + 0.5) / ArrowsUp);
            var (x, y) = (across.Value(u), up.Value(v));
            var velocity = new Complex(Aspect * dx(x, y) / (across.To - across.From), dy(x, y) / (up.To - up.From));
            var half = velocity / velocity.Magnitude * HalfArrow / ArrowsUp;
            points.AddRange(ArrowShape.Select(part => part * half)
                .Select(step => (across.Value(u + step.Real / Aspect), up.Value(v + step.Imaginary))));
        }

        return new([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], Width: 0.8)
        {
            Colour = Colour.Grey,
            IsGuide = true
        };
    }
}
