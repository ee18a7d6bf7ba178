namespace Spillover;

/// <summary>The nodes of one branch as they were computed, and why it ends where it does.</summary>
internal sealed record TracedBranch(CurveSpace Space, FaceCurve Face, List<CurveNode> Nodes, BranchEnd First, BranchEnd Last)
{
    public Arc ArcAfter(int index) => new(Space, Nodes[index], Nodes[index + 1]);

    /// <summary>Whether an equilibrium on this branch's face lies on the branch.</summary>
    public bool Contains(double[] point) =>
        Enumerable.Range(1, Nodes.Count - 1).Any(i => Passes(Space, Face, Nodes[i - 1], Nodes[i], point));

    /// <summary>
    /// Whether the curve passes through an equilibrium between two of its nodes. Being close to it is not enough.
    /// </summary>
    public static bool Passes(CurveSpace space, FaceCurve face, CurveNode first, CurveNode last, double[] point)
    {
        var tolerance = 1e-8 + 100 * Math.Max(first.Accuracy, last.Accuracy);
        for (var i = 0; i < point.Length; i++)
        {
            if (Math.Abs(point[i] - first.Point[i]) > Math.Abs(last.Point[i] - first.Point[i]) + 0.02 * space.Scale(first.Point, i))
            {
                return false;
            }
        }

        var chord = CurveSpace.Add(last.Point, -1, first.Point);
        double ShareAt(double[] other) =>
            space.Dot(point, chord, CurveSpace.Add(other, -1, first.Point)) / space.Dot(point, chord, chord);
        var arc = new Arc(space, first, last);
        var share = ShareAt(point);
        var nearest = arc.At(Math.Clamp(share, 0, 1));
        var distance = space.Distance(point, nearest);
        return distance <= tolerance
            || (share is >= 0 and <= 1 && distance <= 0.05 * arc.Length
                && face.Correct(CurveSpace.Add(nearest, share - ShareAt(nearest), chord), chord) is { } onCurve
                && space.Distance(point, onCurve) <= tolerance);
    }
}
