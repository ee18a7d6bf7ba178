namespace Spillover.Solvers;

/// <summary>
/// Tells from a state alone which surfaces a solution is sliding along there, so that a quantity with the same switch
/// as the rates, such as a catch, can be given its mean over the two sides. One instance serves one thread.
/// </summary>
internal sealed class Contact(CompiledModel model)
{
    /// <summary>
    /// A solution leaves a slide along a tangent, so it seems to touch while the weight is this near.
    /// </summary>
    private const double JustLeft = 0.01;

    private readonly Regime free = model.FreeMotion;
    private readonly LaneArray<Scalar> all = new(model.FreeMotion.Equations.Parameters.Count);
    private readonly Dictionary<Regime, SurfaceWatch<Scalar>> watches = [];
    private readonly Scalar[] weights = new Scalar[model.Size], noRates = new Scalar[model.Size];
    private bool isLeaving;

    /// <summary>The parameters last given, followed by the modes that were found.</summary>
    public ReadOnlySpan<double> Parameters => all.Span.AsDoubles();

    /// <summary>A kernel, for one thread, for an expanded quantity along solutions.</summary>
    public static Kernel Observe(CompiledModel model, Expr quantity)
    {
        var asWritten = model.Compile([quantity]);
        if (model.FreeMotion.Slidable.Length == 0 || ReferenceEquals(Lock(model, quantity), quantity))
        {
            return asWritten;
        }

        var contact = new Contact(model);
        var means = new Dictionary<Regime, Kernel>();
        return (time, state, parameters, output) =>
        {
            var regime = contact.RegimeAt(time, state, parameters);
            if (regime.Sliding is null && !contact.isLeaving)
            {
                asWritten(time, state, parameters, output);
                return;
            }

            if (!means.TryGetValue(regime, out var mean))
            {
                Expr[] locked = [Lock(model, quantity)];
                means[regime] = mean = regime.Equations.Compile(regime.Sliding?.Mean(locked) ?? locked);
            }

            mean(time, state, contact.Parameters, output);
        };
    }

    /// <summary>A quantity in which the switches that it shares with the rates read their modes.</summary>
    public static Expr Lock(CompiledModel model, Expr quantity)
    {
        var finder = new SurfaceFinder(model.States);
        finder.Lock(model.Equations);
        var shared = finder.Surfaces.Length;
        var locked = finder.Lock([quantity]);
        return new LockedRates([], finder.Surfaces).Unlock(locked, first: shared)[0];
    }

    public Regime RegimeAt(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        isLeaving = false;
        all.Span.Clear();
        all.SetLane(0, parameters);

        // The slack of each surface is the one that an integration at the default tolerances allows.
        for (var i = 0; i < state.Length; i++)
        {
            weights[i] = 1 / (Tolerance.DefaultRelative * Math.Abs(state[i]) + Tolerance.DefaultAbsolute);
        }

        var watch = Measure(free, time, state);
        for (var round = 0; round < watch.Count && Lanes.Any(watch.UpdateModes(Lanes.Mask(true))); round++)
        {
            Measure(free, time, state);
        }

        var modesOff = new Dictionary<int, Scalar>();
        foreach (var j in free.Slidable)
        {
            var boundary = free.Surfaces[j].NearestLevel(watch.Level(j)).Value;
            if (Math.Abs(watch.Level(j).Value - boundary) <= watch.Slack(j).Value)
            {
                modesOff[j] = watch.Mode(j);
                watch.Mode(j) = boundary - 1;
            }
        }

        // A surface whose weight is out of range is only being crossed, or has just been left.
        while (true)
        {
            var regime = free.SlidingAlong(modesOff.Keys);
            watch = Measure(regime, time, state);
            var crossed = Array.FindIndex(regime.Along, j => Lanes.Any(watch.IsPast(j)));
            if (crossed < 0)
            {
                return regime;
            }

            var surface = regime.Along[crossed];
            var weight = watch.Level(surface).Value;
            if (Math.Abs(weight - 0.5) < 0.5 + JustLeft)
            {
                watch.Mode(surface) += weight > 1 ? free.Surfaces[surface].ModeGap : 0;
                isLeaving = true;
            }
            else
            {
                watch.Mode(surface) = modesOff[surface];
            }

            modesOff.Remove(surface);
        }
    }

    private SurfaceWatch<Scalar> Measure(Regime regime, double time, ReadOnlySpan<double> state)
    {
        if (!watches.TryGetValue(regime, out var watch))
        {
            watches[regime] = watch = new(regime, all);
        }

        watch.Measure(time, state.AsLanes(), noRates, weights);
        watch.MoveThere(Lanes.Mask(true));
        return watch;
    }
}
