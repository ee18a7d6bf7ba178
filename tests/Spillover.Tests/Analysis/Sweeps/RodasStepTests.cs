namespace Spillover.Tests;

public class RodasStepTests
{
    private const double End = 0.8;

    [Fact]
    public void A_step_has_order_4()
    {
        // No state has a logarithm here, so the rough exponential does not blur the measurement.
        var model = Examples.Of("x' = y; y' = (1 - x^2)*y - x; init x=2, y=-1");
        var exact = model.Simulate([End], rtol: 1e-14).Final;
        double Error(int steps) => Run(model, steps).Point.Zip(exact.Numbers, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(Math.Log2(Error(64) / Error(128)), 3.7, 4.3);
    }

    [Fact]
    public void A_displacement_is_carried_as_the_flow_carries_it()
    {
        var model = Examples.Of("x' = x*(1 - x); y' = x - y^2; init x=0.2, y=-0.1");
        double From(double x) => model.StartAt(new(["x"], [x])).Simulate([End], rtol: 1e-13).Final["y"];
        Close.Relative(From(0.2), Run(model, 256).Point[1], 1e-7);
        Close.Relative((From(0.2 * Math.Exp(1e-6)) - From(0.2)) / 1e-6, Run(model, 256).Displacement, 0.01);
    }

    /// <summary>
    /// The coordinates at the end, and the response of the second to a displacement of the first at the start.
    /// </summary>
    private static (double[] Point, double Displacement) Run(Model model, int steps)
    {
        var chart = new ChartSelector(model.Compiled).Chart(model.Start.Span, []);
        var method = new RodasStep<Scalar>(chart);
        method.SetParameters([]);
        chart.ToCoordinates(model.Start.Span, method.Point.Span.AsDoubles());
        method.Displacement[0] = 1;
        for (var step = 0; step < steps; step++)
        {
            method.Attempt(End / steps);
            method.Next.Span.CopyTo(method.Point.Span);
            method.NextDisplacement.Span.CopyTo(method.Displacement.Span);
        }

        return (method.Point.Span.AsDoubles().ToArray(), method.Displacement[1].Value);
    }
}
