namespace Spillover.Analysis;

/// <summary>
/// A defining system: equations with one unknown more than they fix, whose solutions a <see cref="BranchTracer"/>
/// follows. Equilibria, cycles and bifurcation points each have one.
/// </summary>
internal abstract class Curve
{
    /// <summary>Corrections that stop shrinking below this may be rounding error, as in a stiff model.</summary>
    protected const double WorstNoise = 1e-5;

    /// <summary>Two solutions are one within this distance, plus this many times their rounding error.</summary>
    private const double SameSolution = 1e-8, SameSolutionMargin = 100;

    /// <summary>
    /// A step strays no further than this from the box of its ends, which rules most points out cheaply.
    /// </summary>
    private const double MostBulge = 0.02;

    /// <summary>A point within this share of a step's length from its arc may be on the curve itself.</summary>
    private const double NearArc = 0.05;

    public abstract CurveSpace Space { get; }

    /// <summary>
    /// The solution on the plane through <paramref name="guess"/> perpendicular to <paramref name="normal"/>, if
    /// Newton's method finds it. This is the corrector of every curve. Unlike <see cref="Newton"/> it is not damped,
    /// since a shorter step is the cheaper remedy, and it asks for no matrix: a cycle's would have 36 times the entries
    /// of its condensed equations.
    /// </summary>
    public virtual double[]? Correct(double[] guess, double[] normal, int maxIterations = 8)
    {
        Space.Effort.Corrections++;
        var tolerance = LastCorrection(guess);
        var point = guess;
        var previous = double.PositiveInfinity;
        for (var left = maxIterations; left > 0 && Correction(point, guess, normal) is { } correction; left--)
        {
            var length = Space.Length(guess, correction);
            if (!(length < previous))
            {
                return length <= NoiseAt(point) ? point : null;
            }

            point = CurveSpace.Add(point, 1, correction);
            if (length <= tolerance)
            {
                return point;
            }

            previous = length;
        }

        return null;
    }

    /// <summary>
    /// The node at a solution, facing about along <paramref name="direction"/>; null if no single smooth curve passes
    /// through it.
    /// </summary>
    public abstract CurveNode? Examine(double[] point, double[] direction);

    /// <summary>The eigenvalues that each step must resolve, as in a node; null where they are undefined.</summary>
    public virtual Eigenvalue[]? EigenvaluesAt(double[] point) => [];

    /// <summary>Whether the parameter is known to change along the curve here, so that a turn is a fold.</summary>
    public virtual bool IsNonsingular(CurveNode node) => false;

    /// <summary>The solutions at about a given distance from a point, from which to go on round a corner.</summary>
    public virtual List<double[]> Around(double[] centre, double radius) => [];

    /// <summary>The longest step from a node that cannot pass over an end of the curve.</summary>
    public virtual double SafeStep(CurveNode node) => double.PositiveInfinity;

    /// <summary>The node as it is kept, and as the next step starts from it.</summary>
    public virtual CurveNode Settle(CurveNode node) => node;

    /// <summary>Whether a step passes through a solution, such as the one from which the curve set out.</summary>
    public virtual bool Passes(CurveNode first, CurveNode last, double[] point)
    {
        var tolerance = SameSolution + SameSolutionMargin * Math.Max(first.Accuracy, last.Accuracy);
        for (var i = 0; i < point.Length; i++)
        {
            var reach = Math.Abs(last.Point[i] - first.Point[i]) + MostBulge * Space.Scale(first.Point, i);
            if (Math.Abs(point[i] - first.Point[i]) > reach)
            {
                return false;
            }
        }

        var chord = CurveSpace.Add(last.Point, -1, first.Point);
        double ShareAt(double[] other) =>
            Space.Dot(point, chord, CurveSpace.Add(other, -1, first.Point)) / Space.Dot(point, chord, chord);
        var arc = new Arc(Space, first, last);
        var share = ShareAt(point);
        var nearest = arc.At(Math.Clamp(share, 0, 1));
        var distance = Space.Distance(point, nearest);

        // Being close to the curve is not enough.
        return distance <= tolerance
            || (share is >= 0 and <= 1 && distance <= NearArc * arc.Length
                && Correct(CurveSpace.Add(nearest, share - ShareAt(nearest), chord), chord) is { } onCurve
                && Space.Distance(point, onCurve) <= tolerance);
    }

    /// <summary>Why the curve ends at the last of these nodes for a reason of its own; null if it goes on.</summary>
    /// <param name="nodes">The curve so far.</param>
    /// <param name="isStalled">Whether no step from there succeeds, so that weaker signs of an end will do.</param>
    public virtual BranchEnd? EndAt(List<CurveNode> nodes, bool isStalled) => Space.EndAt(nodes[^1], isStalled);

    /// <summary>Newton's correction to a point, within the plane through the guess; null if singular.</summary>
    protected abstract double[]? Correction(double[] point, double[] guess, double[] normal);

    /// <summary>Newton's method squares the error, so a correction this small is the last that matters.</summary>
    protected abstract double LastCorrection(double[] guess);

    /// <summary>The length within which the correction just made at a point may be only rounding error.</summary>
    protected virtual double NoiseAt(double[] point) => WorstNoise;
}
