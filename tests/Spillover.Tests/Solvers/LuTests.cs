using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Spillover.Tests;

public class LuTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(11)]
    public void Each_lane_solves_its_own_system_as_MathNet_does(int size)
    {
        Check<Scalar>(size);
        Check<Pair>(size);
        Check<Wide>(size);
    }

    [Theory]
    [InlineData(1, 2, 2, 4)]
    [InlineData(0, 0, 0, 1)]
    [InlineData(1, double.NaN, 1, 1)]
    public void A_singular_or_undefined_matrix_is_reported(double a, double b, double c, double d)
    {
        double[] matrix = [a, b, c, d];
        var lu = new Lu(2);
        matrix.CopyTo(lu.Matrix);

        Assert.False(lu.Factor());
    }

    [Fact]
    public void Factoring_in_order_keeps_a_tiny_unknown_accurate()
    {
        var lu = new Lu<Scalar>(2);
        Scalar[] matrix = [1, 0, 3, 1], vector = [1e-30, 1];
        matrix.CopyTo(lu.Matrix);

        lu.FactorInOrder();
        lu.Solve(vector);
        Assert.Equal([1e-30, 1], vector.Select(value => value.Value));
    }

    private static void Check<T>(int size) where T : unmanaged, ILanes<T>
    {
        var random = Gen.Int[-1000, 1000].Array[size * (size + 1)].Seeded(T.Count)
            .Select(numbers => Array.ConvertAll(numbers, n => n + 0.5)).ToList();
        var (lu, matrices, vectors) = (new Lu<T>(size), new LaneArray<T>(size * size), new LaneArray<T>(size));
        foreach (var (lane, numbers) in random.Index())
        {
            matrices.SetLane(lane, numbers);
            vectors.SetLane(lane, numbers.AsSpan(size * size));
        }

        matrices.Span.CopyTo(lu.Matrix);
        Assert.True(Lanes.All(lu.Factor()));
        lu.Solve(vectors.Span);
        var solution = new double[size];
        foreach (var (lane, numbers) in random.Index())
        {
            var matrix = Matrix<double>.Build.DenseOfRowMajor(size, size, numbers[..(size * size)]);
            vectors.GetLane(lane, solution);
            var expected = matrix.Solve(Vector<double>.Build.Dense(numbers[(size * size)..]));
            Assert.InRange((expected - Vector<double>.Build.Dense(solution)).L2Norm(), 0, 1e-11 * expected.L2Norm());
        }
    }
}
