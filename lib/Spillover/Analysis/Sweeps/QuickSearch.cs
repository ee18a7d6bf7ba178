using System.Runtime.CompilerServices;

namespace Spillover;

/// <summary>
/// Finds stable equilibria several cells at a time, each by following its own orbit from the start at a loose tolerance.
/// It answers only where the errors that it made cannot have grown large enough to change the outcome.
/// </summary>
internal abstract class QuickSearch
{
    /// <summary>Past this many states, lanes of whole matrices no longer fit in the cache, and the careful search is as fast.</summary>
    private const int MaxStates = 200;

    /// <summary>A search for cells whose parameters are like the typical ones; null if the model does not suit one.</summary>
    public static QuickSearch? Create(Model model, double[] typical, LaneWidth width)
    {
        var departure = new Departure(model.Compiled);
        var chart = model.States.Count <= MaxStates ? departure.Chart(model.Start.Span, typical) : null;
        return chart is not { Size: > 0 } ? null : width switch
        {
            LaneWidth.Wide => new InLanes<Wide>(model, chart, departure),
            LaneWidth.Narrow => new InLanes<Narrow>(model, chart, departure),
            _ => new InLanes<Scalar>(model, chart, departure),
        };
    }

    /// <summary>The steps tried so far, each in all lanes at once: a measure of work that does not depend on the machine.</summary>
    public abstract long Attempts { get; }

    /// <summary>Writes the equilibria of the listed rows where it is sure of them, and takes those rows off the list.</summary>
    public abstract void Settle(CellBlock block, List<int> rows, double tolerance, int maxSteps, CancellationToken cancellation);

    private sealed class InLanes<T> : QuickSearch where T : unmanaged, ILanes<T>
    {
        private readonly Model model;
        private readonly LogChart chart;
        private readonly Departure departure;
        private readonly RoughOrbits<T> orbits;
        private readonly Verifier<T> verifier;
        private readonly LaneArray<T> parameters;
        private readonly double[] start, point;
        private readonly bool startHasZeros;

        public InLanes(Model model, LogChart chart, Departure departure)
        {
            (this.model, this.chart, this.departure, orbits, verifier) = (model, chart, departure, new(chart), new(chart));
            (parameters, start, point) = (new(model.Parameters.Count), new double[model.States.Count], new double[chart.Size]);
            startHasZeros = model.Start.Span.Contains(0);
            chart.ToCoordinates(model.Start.Span, point);
        }

        public override long Attempts => orbits.Attempts;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Settle(CellBlock block, List<int> rows, double tolerance, int maxSteps, CancellationToken cancellation)
        {
            var kept = 0;
            for (var first = 0; first < rows.Count; first += T.Count)
            {
                var used = Math.Min(T.Count, rows.Count - first);
                T sure = 0;
                for (var lane = 0; lane < T.Count; lane++)
                {
                    var cell = block.ParametersAt(rows[first + Math.Min(lane, used - 1)]);
                    parameters.SetLane(lane, cell);
                    sure.Lane(lane) = Lanes.Mask(!startHasZeros || Depart(cell));
                    orbits.Point.SetLane(lane, point);
                }

                sure = orbits.FollowToRest(parameters.Span, sure, tolerance, maxSteps, cancellation);
                var verified = Lanes.Any(sure) ? T.Bits(verifier.Verify(orbits.Point.Span, parameters.Span, sure)) : 0;
                for (var lane = 0; lane < used; lane++)
                {
                    if ((verified >> lane & 1) != 0)
                    {
                        verifier.State.GetLane(lane, block.StateAt(rows[first + lane]));
                    }
                    else
                    {
                        rows[kept++] = rows[first + lane];
                    }
                }
            }

            rows.RemoveRange(kept, rows.Count - kept);
        }

        /// <summary>Sets the first point of one cell's orbit. False if the cell fills other zeros than the typical one does.</summary>
        private bool Depart(ReadOnlySpan<double> cell)
        {
            model.Start.Span.CopyTo(start);
            departure.Fill(start, cell);
            chart.ToCoordinates(start, point);
            for (var i = 0; i < start.Length; i++)
            {
                if ((start[i] == 0) != (chart.Roles[i] == Role.Absent))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
