namespace Spillover.Analysis;

/// <summary>The curves of equilibria on the invariant faces of one space, each made once.</summary>
internal sealed class Faces(StateSpace space)
{
    private readonly Dictionary<string, FaceCurve> faces = [];

    public StateSpace Space => space;

    /// <summary>The face on which every state is present.</summary>
    public FaceCurve Whole => Without(new bool[space.Size]);

    /// <summary>The smallest invariant face through a point.</summary>
    public FaceCurve Through(double[] point) => Without(space.AbsentAt(point));

    private FaceCurve Without(bool[] absent)
    {
        var key = string.Concat(absent.Select(zero => zero ? '0' : '+'));
        return faces.TryGetValue(key, out var face) ? face : faces[key] = new(space, absent);
    }
}
