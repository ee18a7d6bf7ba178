using MathNet.Numerics.LinearAlgebra;

namespace Spillover.Analysis;

/// <summary>
/// A minimally augmented defining system in two parameters: the equilibrium equations on a face, and conditions that
/// keep eigenvalues of one block of the Jacobian critical. A point is the states, the squared frequency (0 unless it is
/// a Hopf point), and the two parameters. "Fold / Hopf Continuation" in the manual of BifurcationKit.jl describes such
/// systems. It takes its conditions from bordered matrices; those of the classes here are ours.
/// </summary>
/// <param name="derivatives">Those of the rates, in the space of the points.</param>
/// <param name="present">The states that are not zero on the face.</param>
/// <param name="block">The states whose rows and columns of the Jacobian hold the critical eigenvalues.</param>
internal abstract class CriticalCurve(PlaneDerivatives derivatives, int[] present, int[] block) : Curve
{
    /// <summary>No point is said to be more accurate than this.</summary>
    private const double BestAccuracy = 1e-10;

    private readonly StateSpace space = derivatives.Space;

    public override StateSpace Space => space;

    public abstract BifurcationKind Kind { get; }

    protected PlaneDerivatives Derivatives => derivatives;

    protected int[] Present => present;

    protected int[] Block => block;

    /// <summary>The place of the squared frequency in a point.</summary>
    protected int SquaredFrequency => space.Size - 1;

    private int[] Unknowns => field ??= Kind == BifurcationKind.Hopf
        ? [.. present, SquaredFrequency, space.Size, space.Size + 1]
        : [.. present, space.Size, space.Size + 1];

    private BorderedSystem System => field ??= new(space, Unknowns);

    // At a solution, one more correction is a sample of the rounding error.
    public override CurveNode? Examine(double[] point, double[] direction) =>
        Correction(point, point, direction) is { } correction
            ? new(point, System.Tangent(point), [], Math.Max(BestAccuracy, space.Length(point, correction)))
            : null;

    /// <summary>The points of codimension two on a branch of this system, each with its position along it.</summary>
    public abstract IEnumerable<(double Position, BifurcationKind Kind)> SpecialPoints(TracedBranch branch);

    /// <summary>The equations other than the rates, as they stand at a point; none if they cannot be set up.</summary>
    /// <param name="point">The point.</param>
    /// <param name="slopes">The first derivatives there.</param>
    /// <param name="normal">About the direction of the curve.</param>
    protected abstract Condition[] Conditions(double[] point, Matrix<double> slopes, double[] normal);

    /// <summary>The critical block's rows and columns of a matrix of derivatives.</summary>
    protected Matrix<double> Critical(Matrix<double> slopes) =>
        CreateMatrix.Dense<double>(block.Length, block.Length, (i, j) => slopes.At(block[i], block[j]));

    protected override double LastCorrection(double[] guess) => 1e-8;

    protected override double[]? Correction(double[] point, double[] guess, double[] normal)
    {
        space.Effort.Work += 4 * Costs.Eigenvalues(block.Length);
        var slopes = derivatives.At(point);
        if (!Critical(slopes).ForAll(double.IsFinite) || Conditions(point, slopes, normal) is not [_, ..] conditions)
        {
            return null;
        }

        int[] rows = [.. present.Except(conditions.Select(condition => condition.Replaces))];
        foreach (var (column, j) in Unknowns.Index())
        {
            var change = derivatives.Change(point, j);
            var entries = rows.Select(i => slopes.At(i, j)).Concat(conditions.Select(each => each.Slope(j, change)));
            foreach (var (row, entry) in entries.Index())
            {
                System.Row(row)[column] = entry;
            }
        }

        var rates = derivatives.Rates(point);
        double[] residuals = [.. rows.Select(i => rates[i]), .. conditions.Select(each => each.Residual)];
        var correction = System.Factor(point, normal) ? System.Correction(point, i => residuals[i]) : null;
        return correction?.All(double.IsFinite) == true ? correction : null;
    }

    /// <summary>An equation of the system.</summary>
    /// <param name="Residual">Its value here.</param>
    /// <param name="Slope">Its slope along a coordinate, given how the first derivatives change along that.</param>
    /// <param name="Replaces">The state whose rate it stands in for, or -1.</param>
    protected sealed record Condition(double Residual, Func<int, Matrix<double>, double> Slope, int Replaces = -1);
}
