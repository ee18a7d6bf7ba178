using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Keeps implicit steps from damping a mode that really grows. A long implicit step damps every fast mode, and while
/// the mode is small the error estimate does not show it. So a cheap test in lanes looks for a mode that is both fast
/// and growing, and where there may be one, the eigenvalues give the longest step that follows it. The method is ours.
/// </summary>
[SkipLocalsInit]
internal sealed class GrowingModes<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A mode is followed in steps of its own time scale, and is damped by steps this many times longer.
    /// </summary>
    public const double Unresolved = 2;

    /// <summary>
    /// Past this size the characteristic polynomial is too dear, and too inexact, to test at each step.
    /// </summary>
    private const int MostRouthStates = 16;

    /// <summary>While a mode limits the step, the eigenvalues are worked out again after this many.</summary>
    private const int StepsBetweenChecks = 50;

    /// <summary>A model is examined again when the Jacobian has changed by this share of a frequency.</summary>
    private const double VisibleChange = 0.03;

    /// <summary>Growth below this share of a mode's own speed, or of the fastest, may be rounding error.</summary>
    private const double NeutralShare = 1e-6, RoundingShare = 1e-14;

    private readonly int size;
    private readonly (int Row, int Column)[] entries;
    private readonly FeedbackLoops loops;
    private readonly LaneArray<T> couplings, checkedCouplings, rowSums;
    private readonly double[] matrix;

    /// <summary>For a small model, a test of each irreducible block.</summary>
    private readonly RouthTest<T>[]? routh;

    /// <summary>Whether a small model's loops tell when it need not be tested.</summary>
    private readonly bool isScreened;

    /// <summary>A large model's eigenvalues are found this often anyway, for about the cost of the steps.</summary>
    private readonly double stepsBetweenSpotChecks;
    private T longest = double.PositiveInfinity, age, wasChecked;

    /// <param name="model">The equations.</param>
    /// <param name="isThorough">Whether a small model is tested even if no loop of states gives cause.</param>
    public GrowingModes(CompiledModel model, bool isThorough)
    {
        size = model.Size;
        entries = Sparsity.Of(model).Entries;
        loops = FeedbackLoops.Of(model);
        routh = size <= MostRouthStates
            ? [.. Sparsity.Of(model).Blocks.Select(block => new RouthTest<T>(entries, block))]
            : null;
        isScreened = routh is not null && !isThorough && !loops.MayBeLong();
        var feedbacks = routh is null || isScreened ? loops.Pairs.Length + loops.Longer.Length : 0;
        couplings = new(feedbacks);
        checkedCouplings = new(feedbacks);
        rowSums = new(size);
        matrix = new double[size * size];
        stepsBetweenSpotChecks = StepsBetweenChecks * Math.Pow((double)size / MostRouthStates, 2);
    }

    /// <summary>
    /// The longest implicit step that follows the growing modes last seen; infinite if there were none.
    /// </summary>
    public T Longest => longest;

    public void Reset(int lane)
    {
        longest.Lane(lane) = double.PositiveInfinity;
        wasChecked.Lane(lane) = age.Lane(lane) = 0;
    }

    /// <summary>Updates <see cref="Longest"/> after a step has been tried.</summary>
    /// <param name="lanes">The lanes that have tried one.</param>
    /// <param name="jacobian">The entries of the Jacobian at its start.</param>
    /// <param name="step">Its length.</param>
    [MethodImpl(Lanes.Hot)]
    public void Observe(in T lanes, ReadOnlySpan<T> jacobian, in T step)
    {
        var isLimited = lanes & Lanes.IsFinite(longest);
        age += lanes & 1;
        var due = isLimited & (age >= StepsBetweenChecks);
        var free = lanes & ~isLimited;
        if (routh is null)
        {
            due |= HasChanged(free, jacobian, step, out _) | (free & (age >= stepsBetweenSpotChecks));
        }
        else
        {
            var tested = free;
            if (isScreened)
            {
                // With no opposed pair to set the pace, a mode may grow without oscillating.
                tested = HasChanged(free, jacobian, step, out var hasNoOpposedPair) | (free & hasNoOpposedPair);
            }

            foreach (var block in Lanes.Any(tested) ? routh : [])
            {
                due |= block.Suspects(tested, jacobian, step);
            }
        }

        for (var bits = T.Bits(due); bits != 0; bits &= bits - 1)
        {
            var lane = BitOperations.TrailingZeroCount(bits);
            var length = step;
            longest.Lane(lane) = TimeScale(lane, jacobian, length.Lane(lane), isLimited.Lane(lane) != 0);
            age.Lane(lane) = 0;
        }
    }

    private double TimeScale(int lane, ReadOnlySpan<T> jacobian, double step, bool wasLimited)
    {
        for (var k = 0; k < entries.Length; k++)
        {
            var value = jacobian[k];
            var entry = value.Lane(lane);
            matrix[entries[k].Row * size + entries[k].Column] = double.IsFinite(entry) ? entry : 0;
        }

        var modes = Spectrum.WithUncertainty(matrix, size);
        var noise = RoundingShare * modes.Max(mode => mode.Value.Magnitude);
        bool Grows(Eigenvalue mode) => mode.Value.Real > mode.Uncertainty + noise + NeutralShare * mode.Value.Magnitude;
        var fastest = modes.Where(Grows).Select(mode => mode.Value.Magnitude).Append(0).Max();

        // Once the steps are short enough for other reasons, the limit is dropped.
        var leastReach = wasLimited ? 1 / Unresolved : 1;
        return fastest * step > leastReach ? 1 / fastest : double.PositiveInfinity;
    }

    /// <summary>
    /// The lanes whose step is long beside the frequency of a loop, or beside Gershgorin's bound on growth,
    /// and whose Jacobian has changed since it was last examined. Only measures that do not depend on units are used.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T HasChanged(in T lanes, ReadOnlySpan<T> jacobian, in T step, out T hasNoOpposedPair)
    {
        // A loop's feedback is the product of its entries. Where it is negative, its root is a frequency.
        T ofTwo = 0;
        foreach (var (entry, mirror) in loops.OffDiagonalPairs)
        {
            ofTwo = T.Max(ofTwo, -jacobian[entry] * jacobian[mirror]);
        }

        hasNoOpposedPair = T.Equal(ofTwo, 0);
        var speed = T.Sqrt(ofTwo);
        var loopSpeed = SpeedOfLongerLoops(jacobian, step, out var loopHasChanged);
        if (routh is null)
        {
            // A loop through fast movement must not hide a slower mode, nor call for the eigenvalues at every step.
            speed = T.Select(speed * step > Unresolved, speed, GrowthBound(jacobian));
            loopSpeed &= speed * step <= Unresolved;
            loopHasChanged &= ~wasChecked | (age * StepsBetweenChecks >= stepsBetweenSpotChecks);
        }

        speed = T.Max(speed, loopSpeed);
        var due = lanes & (speed * step > Unresolved);
        return Lanes.Any(due) ? DiffersFromChecked(due, jacobian, speed, loopHasChanged) : due;
    }

    /// <summary>
    /// A little less than the greatest frequency of those loops that the step does not resolve. It also finds their
    /// feedbacks, and whether one of those has changed.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T SpeedOfLongerLoops(ReadOnlySpan<T> jacobian, in T step, out T hasChanged)
    {
        T speed = 0, changed = 0, scale = step * (1 / Unresolved);
        var place = loops.Pairs.Length;
        foreach (var loop in loops.Longer)
        {
            T feedback = 1, turns = -1;
            foreach (var entry in loop)
            {
                feedback *= jacobian[entry];
                turns *= jacobian[entry] * scale;
            }

            var isUnresolved = turns > 1;
            if (Lanes.Any(isUnresolved))
            {
                // Square roots are cheaper than the right one, and will do.
                for (var root = 1; root < loop.Length; root *= 2)
                {
                    turns = T.Sqrt(T.Min(turns, double.MaxValue));
                }

                speed = T.Max(speed, isUnresolved & (turns / scale));
                var change = T.Abs(feedback - checkedCouplings[place]);
                changed |= isUnresolved & (change > VisibleChange * loop.Length * T.Abs(feedback));
            }

            couplings[place++] = feedback;
        }

        hasChanged = changed;
        return speed;
    }

    /// <summary>The lanes whose Jacobian differs visibly from the one last examined, which it then replaces.</summary>
    [MethodImpl(Lanes.Hot)]
    private T DiffersFromChecked(T due, ReadOnlySpan<T> jacobian, in T speed, in T loopHasChanged)
    {
        // The products are squares of rates, so a rate's change is about theirs over twice the speed.
        T change = 0, perSpeed = 0.5 / speed;
        var pairs = loops.Pairs;
        Span<T> now = couplings.Span, before = checkedCouplings.Span;
        for (var k = 0; k < pairs.Length; k++)
        {
            var (entry, mirror) = pairs[k];
            now[k] = entry == mirror ? jacobian[entry] : jacobian[entry] * jacobian[mirror];
            var difference = T.Abs(now[k] - before[k]);
            change = T.Max(change, entry == mirror ? difference : difference * perSpeed);
        }

        due &= ~wasChecked | loopHasChanged | (change > VisibleChange * speed);
        wasChecked |= due;
        Lanes.CopyWhere(due, now, before);
        return due;
    }

    /// <summary>
    /// Gershgorin's bound, for the matrix whose entries are the geometric means of each pair of like sign.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T GrowthBound(ReadOnlySpan<T> jacobian)
    {
        var rows = rowSums.Span;
        rows.Clear();
        foreach (var (entry, mirror) in loops.Pairs)
        {
            var (row, column) = entries[entry];
            var mean = row == column ? 0.5 * jacobian[entry] : T.Sqrt(T.Max(jacobian[entry] * jacobian[mirror], 0));
            rows[row] += mean;
            rows[column] += mean;
        }

        T bound = 0;
        foreach (var sum in rows)
        {
            bound = T.Max(bound, sum);
        }

        return bound;
    }
}
