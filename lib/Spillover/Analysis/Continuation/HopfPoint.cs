using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Spillover.Analysis;

/// <summary>
/// What the equations say at a Hopf point: the plane in which cycles are born, and the first Lyapunov coefficient.
/// </summary>
internal sealed class HopfPoint
{
    /// <summary>An eigenvalue within this share of the frequency from iω, 2iω or 0 is taken to lie there.</summary>
    private const double SameShare = 1e-6;

    /// <summary>A sum that is this small beside its terms is rounding error.</summary>
    private const double CancelledShare = 1e-9;

    /// <summary>
    /// Inverse iteration is shifted by this share of the eigenvalue, so that the matrix can be factored.
    /// </summary>
    private const double ShiftShare = 1e-9;

    private readonly StateSpace space;
    private readonly double[] state, parameters;
    private readonly Matrix<Complex> jacobian;
    private readonly Complex[] eigenvalues;
    private readonly Complex crossing;

    /// <param name="space">The space of the point.</param>
    /// <param name="point">The states, and at its end the varied parameters.</param>
    /// <param name="frequency">The imaginary part of the crossing eigenvalue.</param>
    public HopfPoint(StateSpace space, double[] point, double frequency)
    {
        this.space = space;
        var size = space.Range.Compiled.Size;
        state = point[..size];
        parameters = space.ParametersAt(point);
        crossing = new(0, frequency);
        var whole = space.JacobianAt(point);

        // Absent species stay out of it, unless it is they that oscillate, as about the origin of a normal form.
        var absent = space.AbsentAt(point);
        Moving = [.. Enumerable.Range(0, size).Where(i => !absent[i])];
        eigenvalues = Spectrum.Of(whole, size, Moving);
        if (Multiplicity(crossing) == 0)
        {
            Moving = [.. Enumerable.Range(0, size)];
            eigenvalues = Spectrum.Of(whole, size, Moving);
        }

        jacobian =
            CreateMatrix.Dense<Complex>(Moving.Length, Moving.Length, (i, j) => whole[Moving[i] * size + Moving[j]]);
    }

    /// <summary>The states that take part in the cycles. The others stay at zero.</summary>
    public int[] Moving { get; }

    /// <summary>Whether just one pair crosses at this frequency. Otherwise no one family of cycles is born.</summary>
    public bool IsSimple => Multiplicity(crossing) == 1;

    /// <summary>The largest modulus of an eigenvalue.</summary>
    public double FastestRate => eigenvalues.Max(each => each.Magnitude);

    /// <summary>The eigenvector of iω, of unit length, in the <see cref="Moving"/> states.</summary>
    public ComplexVector Eigenvector => field ??= EigenvectorOf(jacobian);

    /// <summary>
    /// The first Lyapunov coefficient, Re c₁ / ω, with exact derivatives. The cubic coefficient c₁ of the normal form
    /// is as in DDE-BIFTOOL's nmfm_genh.m; docs/methods/cycles.md writes it out. Null where the formula does not apply:
    /// the pair is repeated or resonant, an eigenvalue is zero, or the rates lack a third derivative.
    /// </summary>
    public double? Lyapunov()
    {
        if (!IsSimple || Multiplicity(0) + Multiplicity(2 * crossing) > 0
            || HigherDerivatives.Of(space.Range.Compiled, Moving) is not { } derivatives)
        {
            return null;
        }

        ComplexVector Form(params ComplexVector[] vectors) =>
            CreateVector.Dense(derivatives.Along(state, parameters, [.. vectors.Select(vector => vector.ToArray())]));
        var q = Eigenvector;
        var left = EigenvectorOf(jacobian.Transpose());
        left /= left.DotProduct(q);
        var mean = -jacobian.Solve(Form(q, q.Conjugate()));
        var overtone = -Shifted(jacobian, 2 * crossing).Solve(Form(q, q));
        Complex[] terms =
        [
            left.DotProduct(Form(q, q, q.Conjugate())),
            2 * left.DotProduct(Form(q, mean)),
            left.DotProduct(Form(q.Conjugate(), overtone)),
        ];
        var sum = terms.Sum(term => term.Real);
        if (!double.IsFinite(sum))
        {
            return null;
        }

        return Math.Abs(sum) <= CancelledShare * terms.Sum(term => term.Magnitude) ? 0 : sum / (2 * crossing.Imaginary);
    }

    /// <summary>Eigenvalues by rising distance from ±i times a frequency, so the critical ones come first.</summary>
    public static IEnumerable<Eigenvalue> CriticalFirst(Eigenvalue[] eigenvalues, double frequency) =>
        eigenvalues.OrderBy(each => Math.Abs(each.Value.Real) + Math.Abs(Math.Abs(each.Value.Imaginary) - frequency));

    private static Matrix<Complex> Shifted(Matrix<Complex> matrix, Complex shift) =>
        matrix - CreateMatrix.DenseDiagonal(matrix.RowCount, shift);

    private int Multiplicity(Complex value) =>
        eigenvalues.Count(each => (each - value).Magnitude <= SameShare * crossing.Imaginary);

    // Inverse iteration.
    private ComplexVector EigenvectorOf(Matrix<Complex> matrix)
    {
        var factors = Shifted(matrix, crossing * (1 + ShiftShare)).LU();
        var vector = CreateVector.Dense<Complex>(Moving.Length, i => SplitMix.Direction(i));
        for (var round = 0; round < 3; round++)
        {
            vector = factors.Solve(vector).Normalize(2);
        }

        return vector;
    }
}
