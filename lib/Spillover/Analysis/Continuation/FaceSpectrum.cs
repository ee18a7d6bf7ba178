namespace Spillover.Analysis;

/// <summary>
/// The eigenvalues of the Jacobian on one invariant face, block by block and each by falling real part. The blocks hold
/// all over the face, so the real part in each place is continuous along a branch.
/// </summary>
internal sealed class FaceSpectrum
{
    private readonly StateSpace space;
    private readonly bool[] absent;
    private readonly List<int[]> blocks;
    private readonly long cost;

    public FaceSpectrum(StateSpace space, bool[] absent)
    {
        this.space = space;
        this.absent = absent;
        blocks = Spectrum.Blocks(Pattern(), space.Size);
        cost = blocks.Sum(block => Costs.Eigenvalues(block.Length));
        Within =
            [.. blocks.SelectMany(block => block).Index().Where(each => !absent[each.Item]).Select(each => each.Index)];
    }

    /// <summary>The places that belong to the present states. The others are invasion rates.</summary>
    public int[] Within { get; }

    /// <summary>Whether the eigenvalue in a place is the growth rate of an absent species when it is rare.</summary>
    public bool IsInvasionRate(int place) =>
        blocks.SelectMany(block => block, (block, state) => state == block[0] && absent[state]).ElementAt(place);

    /// <summary>The eigenvalues, allowing for the entries' errors if given; null if an entry is not finite.</summary>
    public Eigenvalue[]? Of(double[] jacobian, double[]? errors)
    {
        space.Effort.Work += cost;
        var size = space.Size;
        var all = new List<Eigenvalue>(size);
        foreach (var block in blocks)
        {
            var noise = 0.0;
            foreach (var i in block)
            {
                foreach (var j in block)
                {
                    if (!double.IsFinite(jacobian[i * size + j]))
                    {
                        return null;
                    }

                    // This product does not depend on the units of the states.
                    var product = errors is null ? 0 : errors[i * size + j] * errors[j * size + i];
                    noise = Math.Max(noise, 4 * Math.Sqrt(product));
                }
            }

            foreach (var each in Spectrum.Sorted(Spectrum.OfBlock(jacobian, size, block)))
            {
                all.Add(each with { Uncertainty = each.Uncertainty + noise });
            }
        }

        return [.. all];
    }

    // Which entries of the Jacobian can be other than zero anywhere on the face.
    private double[] Pattern()
    {
        var range = space.Range;
        var size = space.Size;
        var zeros = range.Compiled.States.Where((_, i) => absent[i])
            .Concat(range.Model.Parameters.Where(each => each.Value == 0 && each.Key != range.Parameter)
                .Select(each => each.Key))
            .ToDictionary(name => name, _ => Expr.Zero);
        return [.. range.Compiled.JacobianEntries.Select((entry, k) =>
            entry.IsZero || (absent[k / size] && !absent[k % size]) || entry.Substitute(zeros).IsZero ? 0.0 : 1.0)];
    }
}
