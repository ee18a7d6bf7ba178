namespace Spillover.Analysis;

/// <summary>A special point of one traced branch.</summary>
/// <param name="Position">The index of the node before it, plus its share of the following arc.</param>
/// <param name="Point">The states, then the parameter.</param>
/// <param name="Kind">Null where the branch merely leaves the nonnegative states.</param>
internal sealed record SpecialPoint(double Position, double[] Point, BifurcationKind? Kind)
{
    public double Frequency { get; init; }

    /// <summary>The distance within which another branch's version of this point is the same point.</summary>
    public double Reach { get; init; } = BifurcationFinder.SameDistance;

    /// <summary>
    /// Whether it is a branch point at which every other branch has a negative state, and so is not followed.
    /// </summary>
    public bool IsLone { get; init; }

    /// <summary>Whether an absent species can just invade here.</summary>
    public bool IsInvasion { get; init; }

    /// <summary>Whether other branches may meet here.</summary>
    public bool IsJunction { get; init; } = Kind == BifurcationKind.Branch;
}

/// <summary>
/// Finds the special points of a traced branch from its eigenvalues themselves. Test functions such as determinants are
/// not used, because they miss double eigenvalues and take neutral saddles for Hopf points. The scheme is ours.
/// </summary>
internal sealed class BifurcationFinder(Faces faces, FaceCurve face, TracedBranch branch)
{
    /// <summary>Special points closer together than this are one.</summary>
    public const double SameDistance = 1e-7;

    /// <summary>
    /// A branch point met from the side is located less sharply than on the branch that runs through it.
    /// </summary>
    private const double SideReach = 1e-3;

    /// <summary>Within this distance of a smaller face, a crossing is an effect of meeting that face.</summary>
    private const double ExitReach = 1e-5;

    /// <summary>A located crossing is trusted to this share of the step in which it lies.</summary>
    private const double ReachShare = 0.01;

    /// <summary>
    /// At a true zero a real part falls below this share of its size at the step's ends. At a jump it does not.
    /// </summary>
    private const double VanishedShare = 1e-3;

    /// <summary>An imaginary part is a frequency if it is this many times the error of the eigenvalue.</summary>
    private const double FrequencyMargin = 10;

    /// <summary>Newton's method improves on the arc only where rounding moves a point by less than this.</summary>
    private const double PolishAccuracy = 1e-13;

    private readonly StateSpace space = faces.Space;
    private readonly List<CurveNode> nodes = branch.Nodes;

    /// <summary>The special points in order, and the positions between which the branch is nonnegative.</summary>
    public (List<SpecialPoint> Points, double Start, double End) Find()
    {
        var crossings = Enumerable.Range(0, space.Size)
            .SelectMany(k => Crossings(k).Select(point => (Within: face.Modes.Within.Contains(k), point))).ToList();
        var zeros = crossings.Where(each => each.Within && each.point.Kind == BifurcationKind.Branch)
            .Select(each => each.point)
            .ToList();
        var points = crossings.Select(each => each.point).ToList();
        foreach (var turn in Turns(zeros))
        {
            points.RemoveAll(point => zeros.Contains(point) && IsSame(point, turn));
            points.Add(turn);
        }

        var start = Exit(end: 0, index: 0, branch.First);
        var end = Exit(end: nodes.Count - 1, index: nodes.Count - 2, branch.Last);
        bool IsKept(SpecialPoint point) =>
            (point.Position >= (start?.Position ?? 0) || IsSame(point, start!))
                && (point.Position <= (end?.Position ?? nodes.Count) || IsSame(point, end!));

        // Where the branch meets a smaller face, or the equations are undefined, nothing else that seems to happen
        // there counts.
        var exits = new[] { start, end }.OfType<SpecialPoint>().ToList();
        var singular = exits.FindAll(exit => faces.Through(exit.Point) != face);
        points.RemoveAll(point => !IsKept(point) || singular.Exists(exit => IsSame(point, exit, ExitReach)));
        List<SpecialPoint> ordered = [.. points.Concat(exits).OrderBy(point => point.Position)];
        return (ordered, start?.Position ?? 0, end?.Position ?? nodes.Count - 1);
    }

    private bool IsSame(SpecialPoint first, SpecialPoint second, double distance = SameDistance) =>
        space.Distance(first.Point, second.Point) <= distance;

    // Where the k-th eigenvalue goes from certainly one side of the imaginary axis to certainly the other.
    private IEnumerable<SpecialPoint> Crossings(int k)
    {
        foreach (var (_, index, _) in SignChange.OfEigenvalue(nodes, k))
        {
            var arc = branch.ArcAfter(index);
            var (share, point) = Locate(arc, k);
            var (first, last) = (nodes[index].Eigenvalues[k], nodes[index + 1].Eigenvalues[k]);
            var noise = first.Uncertainty + last.Uncertainty;

            // Where the equations are not smooth an eigenvalue can jump across the axis without ever lying on it.
            var nearby = Math.Min(Math.Abs(first.Value.Real), Math.Abs(last.Value.Real));
            if (face.EigenvaluesAt(point)?[k].Value is { } value
                && Math.Abs(value.Real) <= noise + VanishedShare * nearby)
            {
                var isComplex = Math.Abs(value.Imaginary) > FrequencyMargin * (noise + Math.Abs(value.Real));
                var frequency = isComplex ? Math.Abs(value.Imaginary) : 0;
                yield return new(index + share, point, frequency > 0 ? BifurcationKind.Hopf : BifurcationKind.Branch)
                {
                    Frequency = frequency,
                    IsInvasion = face.Modes.IsInvasionRate(k),
                    Reach = Math.Max(SameDistance, ReachShare * arc.Length),
                };
            }
        }
    }

    // The arc alone must serve where branches cross. Anywhere else, Newton's method can remove what is left of its
    // error.
    private (double Share, double[] Point) Locate(Arc arc, int k)
    {
        var chord = CurveSpace.Add(arc.At(1), -1, arc.At(0));
        (double Share, double[] Point) Along(Func<double, double[]> curve)
        {
            var share = Arc.Root(at => face.EigenvaluesAt(curve(at))?[k].Value.Real ?? 0);
            return (share, curve(share));
        }

        var rough = Along(arc.At);
        return face.Examine(rough.Point, chord) is { IsNearSingularity: false, Accuracy: < PolishAccuracy }
            ? Along(at => face.Correct(arc.At(at), chord) ?? arc.At(at))
            : rough;
    }

    // Where the parameter turns back. That is a fold if an eigenvalue passes through zero, and otherwise the tip of a
    // pitchfork.
    private IEnumerable<SpecialPoint> Turns(List<SpecialPoint> zeros)
    {
        var turns = SignChange.Among(nodes, face.IsNonsingular, node => node.Tangent[^1] > 0);
        foreach (var (before, index, after) in turns)
        {
            var arc = branch.ArcAfter(index);
            var share = (nodes[index].IsCorner, nodes[index + 1].IsCorner) switch
            {
                (true, _) => 0,
                (_, true) => 1,
                _ => arc.Turn(),
            };
            var near = zeros.Where(zero => zero.Position >= before && zero.Position <= after).ToList();
            if (near.MinBy(zero => Math.Abs(zero.Position - index - share)) is { } nearest)
            {
                yield return nearest with { Kind = BifurcationKind.Fold, IsJunction = near.Count > 1 };
            }
            else
            {
                var isFold = DeterminantIsNegative(nodes[before]) != DeterminantIsNegative(nodes[after]);
                yield return isFold
                    ? new(index + share, arc.At(share), BifurcationKind.Fold)
                    : new(index + share, arc.At(share), BifurcationKind.Branch) { Reach = SideReach };
            }
        }
    }

    private bool DeterminantIsNegative(CurveNode node) =>
        face.Modes.Within.Count(k => node.Eigenvalues[k].Value.Real < 0) % 2 == 1;

    // Where the branch leaves the nonnegative states, if it ends for that reason.
    private SpecialPoint? Exit(int end, int index, BranchEnd reason)
    {
        var last = nodes[end].Point;
        var negative = space.Forbidden(last, nodes[end].Accuracy);
        var hasVanished = reason == BranchEnd.Boundary && space.SteepAtZero.Any(i => space.IsNegligible(last, i));
        if (negative.Length == 0 && !hasVanished)
        {
            return null;
        }

        var arc = branch.ArcAfter(index);
        var share = negative.Length == 0
            ? end - index
            : Arc.Root(at => negative.Min(i => arc.At(at)[i] / space.Scale(last, i)));
        var point = arc.At(share);
        bool IsZero(int i) =>
            negative.Length == 0 ? space.IsNegligible(point, i) : point[i] < SameDistance * space.Scale(point, i);
        foreach (var i in Enumerable.Range(0, space.Size).Where(IsZero))
        {
            point[i] = 0;
        }

        // A state that vanishes at a tangent places the meeting poorly, and the smaller face's own branch shows it.
        var meetsFace = negative.Length > 0 && faces.Through(point) != face && face.EigenvaluesAt(point) is not null;
        return new(index + share, point, meetsFace ? BifurcationKind.Branch : null) { Reach = SideReach };
    }
}
