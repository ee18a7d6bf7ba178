namespace Spillover.Analysis;

/// <summary>
/// The linearised equations of a curve, made square by the plane in which a change must lie. Columns are in the units
/// of the space, and rows are equilibrated. An instance is a workspace for one thread.
/// </summary>
/// <param name="space">The space of the curve.</param>
/// <param name="unknowns">The coordinates that can change. There is one more of them than of equations.</param>
internal sealed class BorderedSystem(CurveSpace space, int[] unknowns)
{
    private readonly int count = unknowns.Length;
    private readonly Lu lu = new(unknowns.Length);
    private readonly double[] weights = new double[unknowns.Length];

    /// <summary>The slopes of one equation by the scaled unknowns. Fill them all before factoring.</summary>
    public Span<double> Row(int equation) => lu.Matrix.Slice(equation * count, count);

    /// <summary>Adds the plane's normal as the last row, and factors; false if the matrix is singular.</summary>
    public bool Factor(double[] at, double[] normal)
    {
        for (var j = 0; j < count; j++)
        {
            Row(count - 1)[j] = normal[unknowns[j]] / space.Scale(at, unknowns[j]);
        }

        for (var i = 0; i < count; i++)
        {
            var largest = 0.0;
            foreach (var entry in Row(i))
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }

            // The weight of a tiny row could overflow.
            weights[i] = largest < Doubles.Tiny ? 1 : 1 / largest;
            foreach (ref var entry in Row(i))
            {
                entry *= weights[i];
            }
        }

        return lu.Factor();
    }

    /// <summary>The change within the plane that removes these residuals of the equations.</summary>
    public double[] Correction(double[] at, Func<int, double> residual)
    {
        var right = new double[count];
        for (var i = 0; i < count - 1; i++)
        {
            right[i] = -weights[i] * residual(i);
        }

        return Solve(at, right);
    }

    /// <summary>The unit tangent, on the side of the plane's normal.</summary>
    public double[] Tangent(double[] at) => space.Unit(at, Solve(at, [.. new double[count - 1], 1]));

    private double[] Solve(double[] at, double[] right)
    {
        lu.Solve(right);
        var change = new double[at.Length];
        for (var j = 0; j < count; j++)
        {
            change[unknowns[j]] = right[j] * space.Scale(at, unknowns[j]);
        }

        return change;
    }
}
