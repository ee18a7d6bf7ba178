namespace Spillover.Analysis;

/// <summary>
/// A stable equilibrium and its yield, with each control given as its share of the way from its lower bound to its
/// upper.
/// </summary>
internal sealed record Harvest(double[] Shares, Equilibrium Equilibrium, double Yield)
{
    public string Present => field ??= string.Join(",", Equilibrium.Present);
}

/// <summary>
/// The yield of the stable equilibria as a function of the controls. Once the limit on work is reached, it lists no
/// more equilibria and draws no more diagrams; those that are known can be followed until twice the limit.
/// </summary>
internal sealed class YieldProblem
{
    /// <summary>The limit for one search, in the units of <see cref="Costs"/>.</summary>
    private const long MaxWork = 20_000_000_000;

    /// <summary>About how many Newton steps it takes to follow an equilibrium.</summary>
    private const int StepsToFollow = 6;

    /// <summary>The shares of a diagram's usual seeds that are taken, since a search may be one of many.</summary>
    private const double SeedDensity = 0.3, SketchDensity = 0.15;

    private readonly Model model, unpinned;
    private readonly Conservation? conservation;
    private readonly Tape tape;
    private readonly long costToFollow;
    private long work;

    public YieldProblem(Model model, Expr yield, (string Name, double From, double To)[] controls)
    {
        this.model = model;
        Yield = yield;
        Controls = controls;
        tape = model.Compiled.TapeOf([model.Expand(yield)]);
        conservation = Conservation.Of(model, [.. controls.Select(control => control.Name)]);
        var solved = conservation?.Restoring ?? model;
        unpinned = new(solved.Source with { Pinned = solved.Source.Pinned.Clear() }, solved.Scope, solved.Compiled);
        costToFollow = StepsToFollow * Costs.Of(solved.Compiled).NewtonStep + Costs.Eigenvalues(model.States.Count);
    }

    public Expr Yield { get; }

    public IReadOnlyList<(string Name, double From, double To)> Controls { get; }

    public IReadOnlyList<ConservedTotal> Totals => conservation?.Totals ?? [];

    public bool IsExhausted => work >= MaxWork;

    /// <summary>The first sentence on why a diagram may have missed a branch, if there is one.</summary>
    public string? Doubt { get; private set; }

    /// <inheritdoc cref="SlidingStates.Caution"/>
    public string? SlidingCaution => SlidingStates.Caution(model);

    /// <summary>Every stable equilibrium at these controls.</summary>
    public List<Harvest> All(double[] shares)
    {
        if (IsExhausted)
        {
            return [];
        }

        var at = model.With(ValuesAt(shares));
        var all = at.EquilibriaAt(conservation, allowNegative: false);
        work += all.Cost;
        return [.. all.Select(each => conservation is null ? each : new(QuickModelAt(shares), each.State.Span))
            .Select(each => Sustainable(shares, each)).OfType<Harvest>()];
    }

    /// <summary>The best points of every stable stretch of the diagram in one control, with the others held.</summary>
    /// <param name="shares">The values of the other controls.</param>
    /// <param name="control">The one to vary.</param>
    /// <param name="least">If given, only a sketch is drawn, from the seeds that yield at least this.</param>
    public List<Harvest> Peaks(double[] shares, int control, double? least = null)
    {
        var (name, from, to) = Controls[control];
        var range =
            new ContinuationRange(model.With(ValuesAt(shares)), name, from, to, Log: false, AllowNegative: false);
        if (model.States.Count > ContinuationRange.MaxStates)
        {
            Doubt ??= $"Branches are followed for at most {ContinuationRange.MaxStates} states.";
            return [];
        }

        if (IsExhausted)
        {
            return [];
        }

        // Half of what is left, so that the peaks can still be climbed.
        var effort = new Effort(CancellationToken.None, (MaxWork - work) / 2);
        var yieldAt = range.AsFunction(Yield);
        bool IsWanted(double[] seed) => yieldAt(seed) >= least;
        var seeds = Seeds.Find(range, effort, least is null ? SeedDensity : SketchDensity);
        var diagram = new DiagramBuilder(range, seeds, effort) { IsWanted = least is null ? null : IsWanted }.Build();
        work += effort.Work;
        Doubt ??= diagram.Doubts.Count > 0 ? diagram.Doubts[0] : null;
        Harvest? HarvestAt(Branch branch, int index)
        {
            double[] moved = [.. shares];
            moved[control] = Math.Clamp((branch.Parameters[index] - from) / (to - from), 0, 1);
            return Follow(branch.StateAt(index), moved);
        }

        return [.. diagram.Branches.SelectMany(PeaksOf, HarvestAt).OfType<Harvest>()];
    }

    /// <summary>
    /// The equilibrium that a known one moves to at other controls, if it is still nonnegative and stable.
    /// </summary>
    public Harvest? Follow(Harvest known, double[] shares) =>
        work < 2 * MaxWork ? Follow(known.Equilibrium.State, shares) : null;

    /// <summary>The same harvest, in a model whose controls are set as a user would set them.</summary>
    public Harvest Checked(Harvest harvest)
    {
        var at = model.With(ValuesAt(harvest.Shares));
        return harvest with
        {
            Equilibrium = conservation?.AsEquilibriumOf(at, harvest.Equilibrium)
                ?? new(at, harvest.Equilibrium.State.Span),
        };
    }

    // The stable points that yield more than the one before and no less than the one after.
    private IEnumerable<int> PeaksOf(Branch branch)
    {
        double[] yields = [.. branch[Yield].Zip(branch.Stabilities, (yield, stability) =>
            stability == Stability.Stable && double.IsFinite(yield) ? yield : double.NegativeInfinity)];
        double At(int i) => i >= 0 && i < yields.Length ? yields[i] : double.NegativeInfinity;
        return Enumerable.Range(0, yields.Length).Where(i => At(i) > At(i - 1) && At(i) >= At(i + 1));
    }

    private Harvest? Follow(Values state, double[] shares)
    {
        work += costToFollow;
        return QuickModelAt(shares).TryEquilibriumNear(state.Span, out _) is { } moved
            ? Sustainable(shares, moved)
            : null;
    }

    private IEnumerable<KeyValuePair<string, double>> ValuesAt(double[] shares) => Controls.Select((control, i) =>
        KeyValuePair.Create(
            control.Name, Math.Clamp(double.Lerp(control.From, control.To, shares[i]), control.From, control.To)));

    // Model.With checks every tied parameter, which would cost more than finding the equilibrium.
    private Model QuickModelAt(double[] shares)
    {
        var parameters = ValuesAt(shares)
            .Aggregate(model.Parameters, (all, control) => all.Set(control.Key, control.Value));
        return new(unpinned.Source with { Parameters = parameters }, unpinned.Scope, unpinned.Compiled);
    }

    private Harvest? Sustainable(double[] shares, Equilibrium equilibrium)
    {
        var value = tape.Run<double>(
            [0, .. equilibrium.State.Span, .. equilibrium.Model.Parameters.Span], Arithmetic.Floating)[0];
        var isFeasible = equilibrium.State.Numbers.All(x => x >= 0) && double.IsFinite(value);
        return isFeasible && equilibrium.Jacobian().All(double.IsFinite) && equilibrium.IsStable
            ? new(shares, equilibrium, value)
            : null;
    }
}
