namespace Spillover.Tests;

/// <summary>
/// Halves a fixed step on a nonlinear problem that depends on time, and measures how the error falls.
/// </summary>
public class OrderTests
{
    // The solution is x = exp(sin t), y = 1/(1 + t).
    private static readonly Model Problem =
        Model.Parse("x' = x*cos(t) + x*y - exp(sin(t))/(1 + t)\ny' = -y^2 + ln(x) - sin(t)\ninit x=1, y=1");

    private readonly ModelSystem<Scalar> system = new(Problem.Compiled.FreeMotion);

    private delegate double Method(double time, Scalar[] state, Scalar[] rates, double step, Scalar[] next);

    [Fact]
    public void The_explicit_method_has_order_8_and_so_has_its_error_estimate()
    {
        var method = new DormandPrince<Scalar>(system);
        AssertOrders(8, 8, steps: 8, (time, state, rates, step, next) =>
        {
            method.Attempt(time, state, rates, step, next);
            return method.Error(next, rates, [1, 1], out _).Value;
        });
    }

    [Fact]
    public void The_stiff_method_has_order_5_and_so_has_its_error_estimate()
    {
        var method = new Rosenbrock<Scalar>(system, RosenbrockTableau.Rodas5P);
        var error = new Scalar[2];
        AssertOrders(5, 5, steps: 64, (time, state, rates, step, next) =>
        {
            method.Attempt(time, state, rates, step, next, error);
            return Lanes.WeightedMax<Scalar>(error, [1, 1]).Value;
        });
    }

    [Fact]
    public void The_stiff_method_damps_an_infinitely_fast_mode_in_one_step()
    {
        var method = new Rosenbrock<Scalar>(
            new ModelSystem<Scalar>(Model.Parse("x' = -x").Compiled.FreeMotion), RosenbrockTableau.Rodas5P);
        var next = new Scalar[1];
        method.Attempt(0, [1], [-1], 1e12, next, new Scalar[1]);

        Assert.InRange(next[0].Value, -1e-10, 1e-10);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void The_error_follows_the_tolerance(double rtol) =>
        Close.Relative(Math.Exp(Math.Sin(2)), Problem.Simulate([2], rtol, atol: 0).Final["x"], 10 * rtol);

    private void AssertOrders(double order, double estimateOrder, int steps, Method method)
    {
        var (coarse, fine) = (Run(steps, method), Run(2 * steps, method));

        Assert.InRange(Math.Log2(coarse.Error / fine.Error), order - 0.4, order + 0.4);
        Assert.InRange(Math.Log2(coarse.Estimate / fine.Estimate), estimateOrder - 0.5, estimateOrder + 0.5);
    }

    private (double Error, double Estimate) Run(int steps, Method method)
    {
        const double End = 2;
        Scalar[] state = [1, 1], rates = [0, 0], next = [0, 0];
        var estimates = 0.0;
        for (var i = 0; i < steps; i++)
        {
            system.Rates(i * End / steps, state, rates);
            estimates += method(i * End / steps, state, rates, End / steps, next);
            (state, next) = (next, state);
        }

        var miss = Math.Abs(state[0].Value - Math.Exp(Math.Sin(End))) + Math.Abs(state[1].Value - 1 / (1 + End));
        return (miss, estimates / steps);
    }
}
