namespace Spillover.Tests;

public class RoughStepTests
{
    private static readonly Model Logistic = Examples.Of("x' = x*(1 - x); y' = x - y^2; init x=0.2, y=-0.1");

    [Fact]
    public void A_step_has_order_4_and_carries_a_displacement_as_the_flow_does()
    {
        var exact = Logistic.Simulate([0.8], rtol: 1e-13).Final;
        var nudged = Logistic.StartAt(new(["x"], [0.2 * Math.Exp(1e-6)])).Simulate([0.8], rtol: 1e-13).Final;
        var (coarse, fine) = (Run(steps: 2), Run(steps: 4));
        Assert.InRange(Math.Log2(Math.Abs((coarse.Y - exact["y"]) / (fine.Y - exact["y"]))), 3.6, 4.5);
        Close.Relative((nudged["y"] - exact["y"]) / 1e-6, Run(steps: 64).Displacement, 0.01);
    }

    private static (double Y, double Displacement) Run(int steps)
    {
        var method = new RoughStep<Scalar>(new Departure(Logistic.Compiled).Chart(Logistic.Start.Span, []));
        method.SetParameters([]);
        (method.Point[0], method.Point[1], method.Displacement[0]) = (Math.Log(0.2), -0.1, 1);
        for (var step = 0; step < steps; step++)
        {
            method.Attempt(0.8 / steps);
            method.Next.CopyTo(method.Point);
            method.NextDisplacement.CopyTo(method.Displacement);
        }

        return (method.Point[1].Value, method.Displacement[1].Value);
    }
}
