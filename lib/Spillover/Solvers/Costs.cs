namespace Spillover.Solvers;

/// <summary>
/// What the basic operations cost for one model, in units of about a nanosecond. They are worked out from the equations
/// alone, so whether a computation is within a limit on work does not depend on the machine. The formulas are ours.
/// Their factors are rough counts of the arithmetic for each state or entry. They only scale the limits, so one that is
/// out by a factor of two changes only when a search gives up.
/// </summary>
internal sealed class Costs
{
    /// <summary>One instruction of a tape that is interpreted.</summary>
    public const int Interpreted = 30;

    /// <summary>What a call such as exp, or a fractional power, costs beyond one instruction.</summary>
    private const int FunctionCall = 15;

    /// <summary>
    /// Each further stretch of this many instructions slows them all, as they leave the cache and the optimiser.
    /// </summary>
    private const int Stretch = 5000;

    private readonly CompiledModel model;
    private readonly long size;
    private readonly Lazy<long> jacobian;

    private Costs(CompiledModel model)
    {
        this.model = model;
        size = model.Size;
        Rates = OfTape(model.RatesTape);

        // In any other mode a Lazy would keep an interruption's exception for good.
        jacobian = new(
            () => OfTape(model.TapeOf([.. model.JacobianEntries.Where(entry => !entry.IsZero)])),
            LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>One evaluation of the rates.</summary>
    public long Rates { get; }

    /// <summary>The twelve stages of <see cref="DormandPrince{T}"/>, and their sums.</summary>
    public long ExplicitStep => 12 * Rates + 100 * size;

    /// <summary>The eight stages of <see cref="Rosenbrock{T}"/>, with the Jacobian, its factors and solves.</summary>
    public long StiffStep => 8 * Rates + 200 * size + jacobian.Value + 20 * Pattern.Columns.Length + Pattern.Operations;

    /// <summary>The rates, the whole Jacobian as a matrix, and a solve with it.</summary>
    public long NewtonStep => Rates + jacobian.Value + 15 * size * size + Pattern.Operations;

    private Sparsity Pattern => Sparsity.Of(model);

    public static Costs Of(CompiledModel model) => model.Derived(compiled => new Costs(compiled));

    /// <summary>The eigenvalues of a full matrix.</summary>
    public static long Eigenvalues(long rows) => 500 * rows * rows + 8 * rows * rows * rows;

    private static long OfTape(Tape formulas)
    {
        var tape = formulas.Instructions;
        var calls = tape.Count(each =>
            each.Node is { Op: Op.Call } or { Op: Op.Power, Arguments: [_, { SmallInteger: null }] });
        return (long)tape.Count * Math.Min(1 + tape.Count / Stretch, Interpreted) + FunctionCall * calls;
    }
}
