using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spillover.Analysis;

/// <summary>
/// The points at which two eigenvalues add up to zero, with their product as the squared frequency. Both are smooth
/// where the pair turns real, so the curve is regular at the Bogdanov-Takens point where it ends.
/// </summary>
internal sealed class HopfCurve(PlaneDerivatives derivatives, int[] present, int[] block)
    : CriticalCurve(derivatives, present, block)
{
    /// <summary>
    /// A Lyapunov coefficient that changes sign through zero, not infinity, falls below this share of itself.
    /// </summary>
    private const double Vanished = 1e-3;

    /// <summary>
    /// Inverse iteration is shifted by this share of the gap to the others, and gains as much a round.
    /// </summary>
    private const double ShiftShare = 1e-4;

    private const int Rounds = 4;

    public override BifurcationKind Kind => BifurcationKind.Hopf;

    public override IEnumerable<(double Position, BifurcationKind Kind)> SpecialPoints(TracedBranch branch)
    {
        var coefficients = branch.Nodes.ConvertAll(node => Lyapunov(node.Point));
        foreach (var (before, index, after) in SignChange.Among(
            coefficients, value => Math.Abs(value) > 0, value => value > 0))
        {
            var share = Arc.Root(at => Lyapunov(branch.PointAt(index, at)));
            var nearby = Math.Max(Math.Abs(coefficients[before]), Math.Abs(coefficients[after]));
            if (Math.Abs(Lyapunov(branch.PointAt(index, share))) <= Vanished * nearby)
            {
                yield return (index + share, BifurcationKind.Bautin);
            }
        }
    }

    protected override Condition[] Conditions(double[] point, Matrix<double> slopes, double[] normal)
    {
        var jacobian = Critical(slopes);
        var square = point[SquaredFrequency];
        var eigenvalues = Spectrum.Of(jacobian.ToRowMajorArray(), Block.Length);
        var pairs =
            from i in Enumerable.Range(0, Block.Length)
            from j in Enumerable.Range(0, i)
            where eigenvalues[i].Imaginary == -eigenvalues[j].Imaginary
            select new Pair(eigenvalues[i], eigenvalues[j], [.. eigenvalues.Where((_, k) => k != i && k != j)]);
        if (pairs.MinBy(each => each.Sum * each.Sum + Math.Abs(each.Product - square)) is not { } pair)
        {
            return [];
        }

        // The Jacobian's action within the pair's invariant plane has that sum as its trace, and that product as its
        // determinant.
        var right = InvariantPlane(jacobian, pair);
        var left = InvariantPlane(jacobian.Transpose(), pair).Transpose();
        left = (left * right).Solve(left);
        var adjugate = CreateMatrix.DenseDiagonal(2, pair.Sum) - left * jacobian * right;
        double OfProduct(int coordinate, Matrix<double> change) => coordinate == SquaredFrequency
            ? -Space.Scale(point, coordinate)
            : (adjugate * left * Critical(change) * right).Trace();
        return
        [
            new(pair.Sum, (_, change) => (left * Critical(change) * right).Trace()),
            new(pair.Product - square, OfProduct),
        ];
    }

    // Inverse iteration with both eigenvalues in turn. Their quadratic in the matrix would square its stiffness.
    private static Matrix<double> InvariantPlane(Matrix<double> matrix, Pair pair)
    {
        var size = matrix.RowCount;
        if (size == 2)
        {
            return CreateMatrix.DenseIdentity<double>(2);
        }

        var gap = pair.Others.Min(other => Math.Min((other - pair.First).Magnitude, (other - pair.Second).Magnitude));
        var factors = new[] { pair.First, pair.Second }
            .Select(value => (matrix.ToComplex() - CreateMatrix.DenseDiagonal(size, value + ShiftShare * gap)).LU())
            .ToList();
        var plane = CreateMatrix.Dense(size, 2, SplitMix.Signed);
        for (var round = 0; round < Rounds; round++)
        {
            plane = factors[1].Solve(factors[0].Solve(plane.ToComplex())).Real().QR().Q;
        }

        return plane;
    }

    // NaN where it is undefined.
    private double Lyapunov(double[] point)
    {
        Space.Effort.StopIfAsked();
        var square = point[SquaredFrequency];
        return (square > 0 ? new HopfPoint(Space, point, Math.Sqrt(square)).Lyapunov() : null) ?? double.NaN;
    }

    /// <summary>Two eigenvalues that are real or conjugate, and the rest.</summary>
    private sealed record Pair(Complex First, Complex Second, Complex[] Others)
    {
        public double Sum => (First + Second).Real;

        public double Product => (First * Second).Real;
    }
}
