using CsCheck;

namespace Spillover.Tests;

public class LaneTests
{
    [Fact]
    public void The_exponential_is_within_one_unit_in_the_last_place_at_every_width()
    {
        double[] edges = [0, 1e-300, 709.78, 709.79, -708.5, -745, -746, 1e300, -1e300, double.PositiveInfinity,
            double.NegativeInfinity];
        var random = Gen.Int[-1_000_000, 1_000_000].Seeded(5000).SelectMany(n => new[] { n * 7.5e-4, n * 1.1e-6 });
        Assert.All(edges.Concat(random), x =>
        {
            var (scalar, pair, wide) = (Lanes.Exp<Scalar>(x).Value, Lanes.Exp<Pair>(x), Lanes.Exp<Wide>(x));
            Assert.InRange(scalar, Math.BitDecrement(Math.Exp(x)), Math.BitIncrement(Math.Exp(x)));
            Assert.Equal((scalar, scalar), (pair.Lane(3), wide.Lane(7)));
        });
        Assert.Equal((1, double.NaN), (Lanes.Exp<Scalar>(0).Value, Lanes.Exp<Scalar>(double.NaN).Value));
    }

    [Fact]
    public void Kernels_of_every_width_agree_in_every_lane() => Assert.All(Expressions.Any.Seeded(150), expression =>
    {
        var tape = new Tape([expression, 0, expression * expression], ["time", .. expression.Symbols]);
        AssertLanesAgree<Pair>(tape, expression.Symbols.Count);
        AssertLanesAgree<Wide>(tape, expression.Symbols.Count);
    });

    [Theory]
    [InlineData(1500)]
    [InlineData(5000)]
    public void A_tape_that_keeps_many_values_at_once_is_still_right(int count)
    {
        Expr[] terms = [.. Enumerable.Range(1, count).Select(i => Expr.Symbol("x") + i)];
        var tape = new Tape([.. terms, terms.Aggregate((a, b) => a + b)], ["t", "x"]);
        var output = new Wide[count + 1];

        KernelCompiler.Compile<Wide>(tape, 1, 0).Invoke(0, [2], [], output);

        Assert.Equal(2 * count + count * (count + 1) / 2, output[^1].Lane(5));
    }

    private static void AssertLanesAgree<T>(Tape tape, int stateCount) where T : unmanaged, ILanes<T>
    {
        double[] StateIn(int lane) => [.. Enumerable.Range(0, stateCount).Select(i => 0.7 * (lane - 1) + 0.3 * i)];
        var (states, outputs) = (new LaneArray<T>(stateCount), new LaneArray<T>(3));
        outputs.Span.Fill(99);
        for (var lane = 0; lane < T.Count; lane++)
        {
            states.SetLane(lane, StateIn(lane));
        }

        KernelCompiler.Compile<T>(tape, stateCount, 0).Invoke(0, states.Span, [], outputs.Span);
        var plain = KernelCompiler.Compile(tape, stateCount, 0);
        double[] expected = new double[3], actual = new double[3];
        for (var lane = 0; lane < T.Count; lane++)
        {
            plain(0, StateIn(lane), [], expected);
            outputs.GetLane(lane, actual);
            Assert.Equal(expected, actual);
        }
    }
}
