using System.Numerics;
using CsCheck;

namespace Spillover.Tests;

public class SpectrumTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(12)]
    public void A_cyclic_shift_has_the_roots_of_unity(int size)
    {
        double[] shift =
            [.. Enumerable.Range(0, size * size).Select(at => (at / size + 1) % size == at % size ? 1 : 0)];
        var roots = Enumerable.Range(0, size).Select(k => Complex.FromPolarCoordinates(1, Math.Tau * k / size));
        Assert.All([Spectrum.Of(shift, size), SingleShiftQr.Of(shift, size)], eigenvalues =>
            Assert.All(roots, root => Assert.Single(eigenvalues, each => (each - root).Magnitude < 1e-13)));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(50)]
    public void A_ring_of_two_kinds_of_patch_has_its_nearly_double_eigenvalues(int size) =>
        Assert.All(Axis.Log("D", 1e-6, 100, 40).Values, mobility =>
        {
            // The slight bias keeps the matrix from being exactly symmetric, and makes the double shifts stall.
            var ring = new double[size * size];
            for (var i = 0; i < size; i++)
            {
                ring[i * size + i] = -2 * mobility - (i % 2 == 0 ? 1 : 0.4);
                ring[i * size + (i + 1) % size] = mobility * (1 + i % 2 * 1e-9);
                ring[i * size + (i + size - 1) % size] = mobility;
            }

            var expected =
                from k in Enumerable.Range(0, size / 2)
                let gap = double.Hypot(0.3, 2 * mobility * Math.Cos(Math.Tau * k / size))
                from value in new[] { gap, -gap }
                orderby value descending
                select new Complex(value - 2 * mobility - 0.7, 0);
            Assert.Equal(expected, Spectrum.Of(ring, size), (a, b) => (a - b).Magnitude < 1e-14 + 2e-9 * mobility);
        });

    [Fact]
    public void Single_shifts_agree_with_double_shifts_and_give_exact_pairs() =>
        Assert.All(Gen.Int[2, 12].SelectMany(size => Gen.Int[-999, 999].Array[size * size]).Seeded(100), whole =>
        {
            var matrix = Array.ConvertAll(whole, entry => entry / 999.0);
            var size = (int)Math.Sqrt(matrix.Length);
            var found = SingleShiftQr.Of(matrix, size);

            Assert.Equal(size, found.Length);
            Assert.All(found, value => Assert.Contains(Complex.Conjugate(value), found));
            Assert.All(Spectrum.Of(matrix, size), value =>
                Assert.Contains(found, each => (each - value).Magnitude < 1e-7));
        });

    [Fact]
    public void A_slow_block_keeps_its_digits_beside_a_fast_one_and_in_any_units()
    {
        var eigenvalues = Spectrum.Of([-3e-9, 1e+20, 0, 1e-38, -3e-9, 0, 5, 7, -1e12], 3);
        Assert.All(eigenvalues.Zip([-2e-9, -4e-9, -1e12]), pair => Close.Relative(pair.Second, pair.First.Real, 1e-14));
    }

    [Theory]
    [InlineData(-4e-9, Stability.Stable)]
    [InlineData(1e-16, Stability.Nonhyperbolic)]
    [InlineData(4e-9, Stability.Unstable)]
    public void The_tolerance_scales_with_the_matrix(double real, Stability expected) =>
        Assert.All([1e-100, 1, 1e100], scale =>
            Assert.Equal(expected, StabilityRule.Of([real * scale, scale, -scale, real * scale], 2)));

    [Fact]
    public void An_entry_that_is_not_finite_is_a_failure() =>
        Assert.Throws<SolverException>(() => Spectrum.Of([1, double.NaN, 1, 1], 2));
}
