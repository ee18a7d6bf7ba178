using System.Runtime.CompilerServices;

namespace Spillover.Analysis;

/// <summary>The settings of a pass of the quick search. Errors are shares of each state.</summary>
/// <param name="Tolerance">The local error allowed in one step.</param>
/// <param name="MaxGlobalError">The estimated global error at which an orbit is given up.</param>
/// <param name="MaxSteps">The most steps that an orbit may try.</param>
internal readonly record struct Pass(double Tolerance, double MaxGlobalError, int MaxSteps);

/// <summary>
/// Follows one orbit in each lane until it rests, by <see cref="RodasStep{T}"/> at a loose tolerance. Beside each orbit
/// it estimates the global error, by carrying the local errors through the variational equations. That grows where an
/// orbit passes near the edge of its basin, or circles for long, and then the lane gives up.
/// </summary>
[SkipLocalsInit]
internal sealed class RodasIntegrator<T>(LogChart chart) where T : unmanaged, ILanes<T>
{
    /// <summary>The logarithm of a population that is too rare to matter to any other.</summary>
    public const double Rare = -100;

    /// <summary>
    /// Growing modes are looked for each time the orbit has moved by this share. Its end is verified anyway.
    /// </summary>
    private const double VisibleDrift = 0.05;

    /// <summary>The usual control of step size: a safety factor, and bounds on the change.</summary>
    private const double Safety = 0.9, MostShrinking = 0.2, MostGrowth = 10;

    /// <summary>The first step changes the state by this many times the root of the tolerance.</summary>
    private const double FirstChange = 10;

    /// <summary>The error of a step that is not finite, which makes the next as short as it may be.</summary>
    private const double HugeError = 1e10;

    /// <summary>A state that may change sign is taken to be at least this large, since it may start at 0.</summary>
    private const double SmallestUnit = 1e-3;

    /// <summary>Below -20 a logarithm hardly affects others, and its errors count against this share of it.</summary>
    private const double ShareOfDepth = 0.05;

    /// <summary>An orbit at rest may be this many tolerances from its equilibrium, without any error.</summary>
    private const double RestMargin = 3;

    /// <summary>The longest time, and the largest ratio of the time to the step.</summary>
    private const double Longest = 1e15;

    private readonly RodasStep<T> method = new(chart);
    private readonly bool[] isLogarithm = [.. Enumerable.Range(0, chart.Size).Select(chart.IsLogarithm)];
    private readonly LaneArray<T> weights = new(chart.Size), rates = new(chart.Size), peaks = new(chart.Size);
    private readonly LaneArray<T> jacobian = new(Sparsity.Of(chart.Equations).Entries.Length);
    private readonly GrowingModes<T> growingModes = new(chart.Equations, isThorough: false);
    private readonly SwitchDetector<T>? surfaces = SwitchDetector<T>.Of(chart);
    private Pass pass;
    private T time, step, growth, attemptsMade, largestGlobalError, drift;

    /// <summary>The coordinates: set them to the start, and read the end from them.</summary>
    public Span<T> Point
    {
        [MethodImpl(Lanes.Inline)]
        get => method.Point.Span;
    }

    /// <summary>
    /// The size that each coordinate's errors are a share of: 1 for a logarithm, and otherwise its largest so far.
    /// </summary>
    public ReadOnlySpan<T> Units => peaks.Span;

    /// <summary>The most by which the orbit may have been out at any time, as a share of <see cref="Units"/>.</summary>
    public T Uncertainty
    {
        [MethodImpl(Lanes.Inline)]
        get => largestGlobalError + RestMargin * pass.Tolerance;
    }

    /// <summary>The steps tried since this was made, each in all lanes at once.</summary>
    public long Attempts { get; private set; }

    /// <summary>Begins at <see cref="Point"/>, and returns the mask of lanes whose parameters suit the chart.</summary>
    [MethodImpl(Lanes.Hot)]
    public T Start(ReadOnlySpan<T> parameters, Pass pass)
    {
        var suitable = method.SetParameters(parameters);
        method.Displacement.Span.Clear();
        method.Rates(rates.Span);
        for (var k = 0; k < isLogarithm.Length; k++)
        {
            peaks[k] = isLogarithm[k] ? 1 : T.Max(T.Abs(Point[k]), SmallestUnit);
        }

        surfaces?.Measure(Point, Units, method.Parameters);
        surfaces?.MoveThere(Lanes.Mask(true));
        for (var lane = 0; lane < T.Count; lane++)
        {
            growingModes.Reset(lane);
        }

        Weigh(Point, out _);
        drift = 0;
        this.pass = pass;
        time = 0;
        attemptsMade = 0;
        largestGlobalError = 0;
        growth = MostGrowth;
        step = FirstChange * Math.Sqrt(pass.Tolerance) / T.Max(Lanes.WeightedMax(rates.Span, weights.Span), 1);
        return suitable;
    }

    /// <summary>Follows the lanes of a mask further, and returns those that came to rest with a small error.</summary>
    [MethodImpl(Lanes.Hot)]
    public T FollowToRest(T running, CancellationToken cancellation)
    {
        T rested = 0;
        for (; Lanes.Any(running); Attempts++)
        {
            cancellation.ThrowIfCancellationRequested();
            method.Attempt(step);
            var error = Weigh(method.Next.Span, out var change) * (1 / pass.Tolerance);
            var accepted = running & (error <= 1);
            var factor = T.Min(T.Max(Safety / T.Sqrt(T.Sqrt(error)), MostShrinking), growth);
            var unsafeLanes = LookForHiddenFeatures(ref accepted, ref factor, change);
            var quiet = Advance(accepted, out var revived);
            var trusted = CarryError(accepted) & ~unsafeLanes & ~revived;

            // An orbit is at rest when a step at least as long as its past changes nothing by more than the tolerance.
            var still = quiet & (step >= time) & (time > 0);
            time += accepted & step;
            attemptsMade += running & 1;
            step *= T.Select(running, factor, 1);
            growth = T.Select(running, T.Select(accepted, MostGrowth, 1), growth);
            var mayGoOn = trusted & (attemptsMade < pass.MaxSteps) & (time < Longest) & (step * Longest > time);
            rested |= still & mayGoOn;
            running &= ~still & mayGoOn;
        }

        return rested;
    }

    /// <summary>
    /// Takes back steps that pass over a corner, and returns the lanes that only a finer pass can follow.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T LookForHiddenFeatures(ref T accepted, ref T factor, in T change)
    {
        drift += accepted & change;
        var hasMoved = accepted & (drift > VisibleDrift);
        drift &= ~hasMoved;
        var unsafeLanes = DampsGrowingMode(hasMoved);
        if (surfaces is not null)
        {
            surfaces.Measure(method.Next.Span, Units, method.Parameters);
            var share = surfaces.ShareAllowed(change, Uncertainty, out var nearJump);
            unsafeLanes |= accepted & nearJump;
            factor = T.Select(accepted & (share < 1), share, factor);
            accepted &= share >= 1;
            surfaces.MoveThere(accepted);
        }

        return unsafeLanes;
    }

    /// <summary>The lanes whose step would damp a growing mode.</summary>
    [MethodImpl(Lanes.Hot)]
    private T DampsGrowingMode(in T lanes)
    {
        if (!Lanes.Any(lanes))
        {
            return 0;
        }

        method.Jacobian(jacobian.Span);
        growingModes.Observe(lanes, jacobian.Span, step);
        return lanes & (step > GrowingModes<T>.Unresolved * growingModes.Longest);
    }

    /// <summary>
    /// Sets each weight to the reciprocal of the change that counts as 100% in a step to <paramref name="end"/>, which
    /// is more for a very rare population, and returns the weighted error of the last attempt.
    /// </summary>
    /// <param name="end">The coordinates after the step.</param>
    /// <param name="change">The largest weighted change of a coordinate, leaving out the very rare.</param>
    [MethodImpl(Lanes.Hot)]
    private T Weigh(ReadOnlySpan<T> end, out T change)
    {
        Span<T> point = Point, weight = weights.Span, error = method.Error.Span;
        T largestChange = 0, largestError = 0;
        for (var k = 0; k < weight.Length; k++)
        {
            T moved = T.Abs(end[k] - point[k]), unit;
            if (isLogarithm[k])
            {
                var highest = T.Max(point[k], end[k]);
                unit = T.Max(1, -ShareOfDepth * highest);
                moved &= highest > Rare;
            }
            else
            {
                unit = T.Max(peaks[k], T.Abs(end[k]));
            }

            var reciprocal = weight[k] = 1 / unit;
            largestChange = T.Max(largestChange, moved * reciprocal);
            largestError = T.Max(largestError, T.Abs(error[k]) * reciprocal);
        }

        change = largestChange;
        return T.Select(Lanes.AreFinite(end), largestError, HugeError);
    }

    /// <summary>
    /// Adds the error of the last attempt to the global error in the accepted lanes, and returns the mask of lanes in
    /// which that is still small.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T CarryError(in T accepted)
    {
        Span<T> globalError = method.Displacement.Span, weight = weights.Span;
        ReadOnlySpan<T> carried = method.NextDisplacement.Span, error = method.Error.Span;
        T greatest = 0;
        for (var k = 0; k < globalError.Length; k++)
        {
            // The new error takes the sign of the old, so that none cancel.
            var total = carried[k] + (T.Abs(error[k]) | (carried[k] & -0.0));
            greatest = T.Max(greatest, T.Abs(total) * weight[k]);
            globalError[k] = T.Select(accepted, total, globalError[k]);
        }

        largestGlobalError = T.Max(largestGlobalError, accepted & greatest);
        return ~accepted | ((greatest <= pass.MaxGlobalError) & Lanes.AreFinite<T>(globalError));
    }

    /// <summary>Moves the accepted lanes to the end of their step, and returns those that hardly changed.</summary>
    /// <param name="accepted">The lanes to move.</param>
    /// <param name="revived">
    /// Those in which a population rose from the floor of the exponentials, and so may really have gone.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    private T Advance(in T accepted, out T revived)
    {
        Span<T> point = Point, weight = weights.Span, next = method.Next.Span;
        T still = accepted, rises = 0;
        for (var k = 0; k < point.Length; k++)
        {
            var change = next[k] - point[k];
            var small = T.Abs(change) * weight[k] <= pass.Tolerance;
            if (isLogarithm[k])
            {
                still &= T.Select(next[k] < Rare, change < 0, small);
                rises |= (point[k] <= -RodasStep<T>.LargestExponent) & (change > 0);
            }
            else
            {
                still &= small;
                peaks[k] = T.Max(peaks[k], accepted & T.Abs(next[k]));
            }

            point[k] = T.Select(accepted, next[k], point[k]);
        }

        revived = accepted & rises;
        return still;
    }
}
