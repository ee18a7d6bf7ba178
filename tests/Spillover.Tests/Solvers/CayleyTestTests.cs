using CsCheck;

namespace Spillover.Tests;

public class CayleyTestTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Random_matrices_shifted_to_just_either_side_of_stability_are_told_apart(int size)
    {
        foreach (var entries in Gen.Double[-3, 3].Array[size * size].Seeded(30))
        {
            var leading = Spectrum.Of(entries, size)[0].Real;
            bool IsStableWith(double leadingReal) => IsStable(
                [.. entries.Select((entry, k) => k / size == k % size ? entry - leading + leadingReal : entry)], size);
            Assert.True(IsStableWith(-1e-6));
            Assert.False(IsStableWith(1e-6));
        }
    }

    [Fact]
    public void Neither_a_centre_nor_an_undefined_matrix_is_stable()
    {
        Assert.False(IsStable([0, 2, -1, 0], 2));
        Assert.False(IsStable([0, 0, 0, 0], 2));
        Assert.False(IsStable([-1, 0, double.NaN, -1], 2));
    }

    private static bool IsStable(double[] matrix, int size)
    {
        var test = new CayleyTest<Scalar>(size, [.. Enumerable.Range(0, size)]);
        var lanes = matrix.AsSpan().AsLanes();
        return double.IsFinite(test.DecayTime(lanes, test.ShiftFor(lanes), Lanes.Mask(true)).Value);
    }
}
