using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spillover.Solvers;

/// <summary>
/// Finds the state at one time for many problems that share their equations. One instance serves one thread.
/// </summary>
internal abstract class Ensemble
{
    /// <summary>
    /// An ensemble that integrates from time 0 to <paramref name="time"/>, which must be finite and not negative. Every
    /// width gives the same results.
    /// </summary>
    public static Ensemble Create(CompiledModel model, double time, Tolerance tolerance, LaneWidth? width = null) =>
        (width ?? Lanes.Best) switch
        {
            LaneWidth.Wide => new InLanes<Wide>(model, time, tolerance),
            LaneWidth.Pair => new InLanes<Pair>(model, time, tolerance),
            _ => new InLanes<Scalar>(model, time, tolerance),
        };

    /// <summary>Solves each problem. The spans hold one row for each; the row of a problem that fails is NaN.</summary>
    /// <returns>How many answers are less accurate than the tolerance; see <see cref="SpiralWatch{T}"/>.</returns>
    public abstract int Run(
        ReadOnlySpan<double> parameters, ReadOnlySpan<double> starts, Span<double> finals,
        CancellationToken cancellation = default);

    private sealed class InLanes<T>(CompiledModel model, double end, Tolerance tolerance) : Ensemble
        where T : unmanaged, ILanes<T>
    {
        private readonly Integrator<T> integrator = new(model, tolerance)
        {
            LongestStep = StepLimits.Longest(model, end),
        };

        private readonly Positivity positivity = new(model);
        private readonly StateKind[] sharedKinds = new StateKind[model.Size];
        private readonly int[] problemIn = new int[T.Count];

        /// <summary>Takes over the problems that begin to slide, which only a single lane can follow.</summary>
        private Ensemble? alone;

        [MethodImpl(Lanes.Hot)]
        public override int Run(
            ReadOnlySpan<double> parameters, ReadOnlySpan<double> starts, Span<double> finals,
            CancellationToken cancellation = default)
        {
            var size = model.Size;
            var parameterCount = model.Parameters.Count;
            var count = finals.Length / size;
            var started = 0;
            var rough = 0;
            var busy = 0u;
            var kinds = count > 0 ? SharedKinds(starts[..finals.Length], parameters[..(count * parameterCount)]) : [];
            while (started < count || busy != 0)
            {
                // A lane takes the next problem as soon as it is free, so a slow problem does not hold up the others.
                for (; started < count && BitOperations.PopCount(busy) < T.Count; started++)
                {
                    var lane = BitOperations.TrailingZeroCount(~busy);
                    integrator.Start(lane, 0, starts.Slice(started * size, size),
                        parameters.Slice(started * parameterCount, parameterCount), kinds);
                    problemIn[lane] = started;
                    busy |= 1u << lane;
                }

                for (var done = AdvanceUntilOneIsDone(busy, cancellation); done != 0; done &= done - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(done);
                    var row = finals.Slice(problemIn[lane] * size, size);
                    integrator.State.GetLane(lane, row);
                    if ((T.Bits(integrator.MustSlide) >> lane & 1) != 0)
                    {
                        alone ??= new InLanes<Scalar>(model, end, tolerance);
                        rough += alone.Run(
                            parameters.Slice(problemIn[lane] * parameterCount, parameterCount),
                            starts.Slice(problemIn[lane] * size, size), row, cancellation);
                    }
                    else if (integrator.Outcome(lane) != IntegrationOutcome.Completed)
                    {
                        row.Fill(double.NaN);
                    }
                    else if ((T.Bits(integrator.Spirals.IsRough) >> lane & 1) != 0)
                    {
                        rough++;
                    }

                    busy &= ~(1u << lane);
                }
            }

            return rough;
        }

        /// <summary>
        /// Usually every state of every problem is a population, and showing that once saves doing so for each.
        /// </summary>
        private StateKind[] SharedKinds(ReadOnlySpan<double> starts, ReadOnlySpan<double> parameters)
        {
            positivity.Classify(starts, parameters, sharedKinds);
            return Array.TrueForAll(sharedKinds, kind => kind == StateKind.Population) ? sharedKinds : [];
        }

        [MethodImpl(Lanes.Hot)]
        private uint AdvanceUntilOneIsDone(uint busy, CancellationToken cancellation)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                Interruption.Check();
                integrator.Attempt(end);
                var done = busy & ~T.Bits(integrator.Running & (integrator.Time < end));
                if (done != 0)
                {
                    return done;
                }
            }
        }
    }
}
