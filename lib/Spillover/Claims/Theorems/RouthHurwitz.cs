namespace Spillover.Checking;

/// <summary>
/// Stability as conditions on the coefficients of a characteristic polynomial, for each diagonal block of a Jacobian
/// that is block triangular. The test is Liénard and Chipart's form of Routh and Hurwitz's: every root has a negative
/// real part exactly when the coefficients and the Hurwitz determinants n − 1, n − 3, ... are positive. With no root to
/// the right of the axis they are limits of positive numbers, so one that is negative shows instability.
/// </summary>
internal sealed class RouthHurwitz(Region region)
{
    /// <summary>The determinants of a larger block are too long to expand.</summary>
    public const int MaxBlockSize = 6;

    private readonly Region region = region;
    private Region named = region;

    public IReadOnlyList<Expr> Rates => region.Model.Equations;

    public bool IsForced => region.HasTime;

    public Kinks Kinks { get; } = new(region.Model);

    /// <summary>The names of the quantities that must be positive; none if a block is too large.</summary>
    private List<Expr> Quantities => field ??= Introduce();

    /// <summary>The largest error in an entry of the Jacobian, when it is found in doubles at a point.</summary>
    public double ErrorAt(Sample sample)
    {
        Estimate Rounded(Estimate value) => new(value.Value, value.Error + Doubles.Roundoff * Math.Abs(value.Value));
        return region.Model.Compiled.JacobianEntries.Max(entry =>
            entry.Run<Estimate>([.. entry.Symbols.Select(sample.ValueOf).Select(Rounded)], Estimate.Apply).Error);
    }

    /// <summary>The stability at a point, if these quantities settle it there beyond rounding.</summary>
    public Stability? At(Sample sample, Stability computed)
    {
        var precise = sample.Precisely();
        var values =
            Quantities.ConvertAll(name => precise.Evaluate(((Binding.Given)named.Content.Bindings[name.Name]).Formula));
        if (values.Exists(value => !value.IsZero && value.Value < 0))
        {
            return Stability.Unstable;
        }

        if (values.Count == 0 || values.Exists(value => value.IsUndefined || (value.IsZero && value.Exact is null)))
        {
            return null;
        }

        var degenerate = computed == Stability.Unstable ? computed : Stability.Nonhyperbolic;
        return values.Exists(value => value.IsZero) ? degenerate : Stability.Stable;
    }

    public Conjecture? Has(Stability stability)
    {
        if (stability == Stability.Stable)
        {
            return Formalise(Logic.All(Signed(Op.Greater)), []);
        }

        return Formalise(Logic.Any(Signed(Op.Less)), []) is { } conjecture
            ? conjecture with { IsOnlySufficient = true }
            : null;
    }

    public Conjecture? StableIff(Expr condition) =>
        Formalise(Logic.Iff(condition, Logic.All(Signed(Op.Greater))), Signed(Op.Greater));

    private Expr[] Signed(Op comparison) => [.. Quantities.Select(name => Logic.Compare(name, comparison, Expr.Zero))];

    private Conjecture? Formalise(Expr goal, Expr[] parts)
    {
        var jacobian = region.Model.Jacobian();
        var indices = Enumerable.Range(0, jacobian.Size).ToArray();
        var steady = Rates.Select(rate => Logic.Compare(rate, Op.Equal, Expr.Zero));
        var defined = indices.SelectMany(_ => indices, (i, j) => Formaliser.IsDefined(jacobian[i, j]));
        var isSmooth = !IsForced
            && Expr.Nodes(Rates).All(node => node.Op <= Op.Power || node.Name is "sqrt" or "exp" or "ln" or "log");
        var words = "The state is steady, and by Routh and Hurwitz it is stable exactly when these are positive: the "
            + "coefficients (c) and Hurwitz determinants (H) of the diagonal blocks of its Jacobian,";
        return Quantities.Count > 0 && isSmooth
            && Formaliser.Of(named, Logic.All([.. steady, .. defined, goal]), parts) is { } conjecture
            ? conjecture with { Preface = named.Say(words, Quantities) }
            : null;
    }

    private List<Expr> Introduce()
    {
        var jacobian = region.Model.Jacobian();
        var blocks = Blocks(jacobian);
        var names = new List<Expr>();
        foreach (var block in blocks.TrueForAll(each => each.Length <= MaxBlockSize) ? blocks : [])
        {
            var matrix = jacobian.Submatrix(block);
            var label = blocks.Count == 1
                ? ""
                : "_" + string.Concat(block.Select(i => region.Model.States[i].Replace("_", "")));
            var coefficients = matrix.CharacteristicCoefficients().SkipLast(1).Select((value, k) => ($"c{k}", value));
            var determinants = matrix.HurwitzDeterminants().Select((value, k) => ($"H{k + 1}", value))
                .Where((_, k) => k > 0 && (block.Length - k) % 2 == 0);
            foreach (var (name, value) in coefficients.Concat(determinants))
            {
                names.Add(Expr.Symbol(named.Unused(name + label)));
                named = named.Bind(names[^1].Name, new Binding.Given(value));
            }
        }

        return names;
    }

    /// <summary>
    /// The strongly connected sets of states, once the entries that the region makes zero are left out.
    /// </summary>
    private List<int[]> Blocks(ExprMatrix jacobian)
    {
        Expr? Constant(string name) => region.Content.Bindings[name] switch
        {
            Binding.Given { Formula.Op: Op.Number } given => given.Formula,
            Binding.Computed { Steady.IsZero: true } => Expr.Zero,
            _ => null,
        };

        var all = Enumerable.Range(0, jacobian.Size).ToArray();
        var reach = Array.ConvertAll(all, i =>
            all.Where(j => i == j || !jacobian[i, j].Substitute(Constant).IsZero).ToHashSet());
        foreach (var via in all)
        {
            foreach (var from in reach.Where(set => set != reach[via] && set.Contains(via)))
            {
                from.UnionWith(reach[via]);
            }
        }

        return [.. all.Select(i => Array.FindAll(all, j => reach[i].Contains(j) && reach[j].Contains(i)))
            .DistinctBy(block => block[0])];
    }
}
