using System.Runtime.CompilerServices;

namespace Spillover.Analysis;

/// <summary>
/// Keeps the quick search from stepping over a switching surface. It closes in on a corner or a bump, and so sees
/// whatever is there. Near a jump it gives up, since its error cannot be carried across one. The method is ours.
/// </summary>
internal sealed class SwitchDetector<T> where T : unmanaged, ILanes<T>
{
    /// <summary>A step across a corner may change the state by this share, so no wider feature is missed.</summary>
    private const double ShortStep = 1e-7;

    /// <summary>A step may change the level of a sigmoid by this many widths as it passes the middle.</summary>
    private const double RampWidths = 2;

    /// <summary>Stopping a little short of a surface lets the steps shrink as they close in.</summary>
    private const double ShareOfDistance = 0.95;

    private readonly Surface[] surfaces;
    private readonly Kernel<T> kernel;
    private readonly LaneArray<T> inputs, here, there;

    private SwitchDetector(LogChart chart, Watched watched)
    {
        (surfaces, kernel) = watched;
        inputs = new(2 * chart.Size);
        here = new(2 * surfaces.Length);
        there = new(2 * surfaces.Length);
    }

    /// <summary>Null if there is no surface that an orbit could reach.</summary>
    public static SwitchDetector<T>? Of(LogChart chart) =>
        chart.Equations.Derived(Compile) is { Surfaces.Length: > 0 } watched ? new(chart, watched) : null;

    /// <summary>
    /// Measures the levels at a point, and how much they change when each coordinate moves by its unit.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Measure(ReadOnlySpan<T> point, ReadOnlySpan<T> units, ReadOnlySpan<T> parameters)
    {
        Lanes.Copy(point, inputs.Span);
        Lanes.Copy(units, inputs.Span[point.Length..]);
        kernel.Invoke(0, inputs.Span, parameters, there.Span);
    }

    [MethodImpl(Lanes.Hot)]
    public void MoveThere(in T lanes)
    {
        for (var i = 0; i < here.Length; i++)
        {
            here[i] = T.Select(lanes, there[i], here[i]);
        }
    }

    /// <summary>The share of the step just measured that may be taken.</summary>
    /// <param name="change">The largest change of a coordinate in the step, in its unit.</param>
    /// <param name="uncertainty">How far the orbit may be out, likewise.</param>
    /// <param name="nearJump">The lanes that may have met a jump.</param>
    [MethodImpl(Lanes.Hot)]
    public T ShareAllowed(in T change, in T uncertainty, out T nearJump)
    {
        T share = 1;
        nearJump = 0;
        for (var j = 0; j < surfaces.Length; j++)
        {
            T start = here[2 * j], end = there[2 * j];
            var rise = T.Abs(end - start);
            var boundary = surfaces[j].NearestLevel(end);
            var crosses = surfaces[j].Counts ? ~T.Equal(Lanes.Floor(start), Lanes.Floor(end)) : start * end < 0;
            if (surfaces[j].Kind == SurfaceKind.Jump)
            {
                nearJump |= crosses | (T.Abs(end - boundary) <= 0.5 * rise + uncertainty * there[2 * j + 1]);
                continue;
            }

            var isRamp = surfaces[j].Kind == SurfaceKind.Ramp;
            var tooLong = crosses & (isRamp ? rise > RampWidths : change > ShortStep);
            var shortest = isRamp ? 1 / rise : 0.5 * ShortStep / change;
            var aim = T.Max(T.Abs(start) / rise, shortest);
            var shortened = T.Select(aim < 1, ShareOfDistance * aim, 0.5);
            share = T.Select(tooLong, T.Min(share, shortened), share);
        }

        return share;
    }

    private static Watched Compile(CompiledModel equations)
    {
        var locked = equations.Locked;
        var levels = locked.Unlock([.. locked.Surfaces.Select(surface => surface.Level)]);

        // A level such as that of x > 0 is an exponential in the chart, and never changes sign.
        Bounds[] anything = [.. Enumerable.Repeat(Bounds.Anything, 1 + equations.Size + equations.Parameters.Count)];
        var ranges = equations.TapeOf(levels).Run<Bounds>(anything, Bounds.Of);
        int[] reachable = [.. Enumerable.Range(0, levels.Length).Where(j =>
            locked.Surfaces[j].Counts || (ranges[j].Low < 0 && ranges[j].High > 0))];

        string[] units = [.. equations.States.Select(name => "unit of " + name)];
        Expr Spread(Expr level) => Expr.Sum(equations.States.Zip(units)
            .Where(pair => level.Symbols.Contains(pair.First))
            .Select(pair => MathFunction.Call("abs", level.Derivative(pair.First)) * Expr.Symbol(pair.Second)));
        var tape = new Tape(
            [.. reachable.SelectMany(j => new[] { levels[j], Spread(levels[j]) })],
            [Scope.Time, .. equations.States, .. units, .. equations.Parameters]);
        return new(
            Array.ConvertAll(reachable, j => locked.Surfaces[j]),
            KernelCompiler.Compile<T>(tape, 2 * equations.Size, equations.Parameters.Count));
    }

    private sealed record Watched(Surface[] Surfaces, Kernel<T> Kernel);
}
