using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spillover.Analysis;

/// <summary>
/// The fast path of a sweep, and the only way into this folder. It finds what <see cref="AttractorSearch"/> would, for
/// stable equilibria only, in microseconds a cell. Several cells at a time follow their own orbits at a loose tolerance
/// (<see cref="RodasIntegrator{T}"/>), and their ends are then polished and tested
/// (<see cref="EquilibriumVerifier{T}"/>). It answers only where its errors cannot have changed the outcome, so without
/// it a sweep would be the same, only 300 times slower. The scheme is ours.
/// </summary>
internal abstract class QuickSearch
{
    /// <summary>
    /// Past this many states, lanes of whole matrices no longer fit in the cache, and the careful search is as fast.
    /// </summary>
    private const int MaxStates = 200;

    /// <summary>Past this cost of a step, writing one out as formulas takes too much time and memory.</summary>
    private const long MaxStepCost = 300_000;

    /// <summary>The most times that one orbit is put to the test of being at rest.</summary>
    private const int MaxRests = 10;

    /// <summary>
    /// A search for cells whose parameters are like the typical ones; null if the model does not suit one.
    /// </summary>
    public static QuickSearch? Create(Model model, double[] typical, LaneWidth width)
    {
        if (model.States.Count > MaxStates)
        {
            return null;
        }

        var selector = new ChartSelector(model.Compiled);
        var chart = selector.Chart(model.Start.Span, typical);
        if (chart.Size == 0 || Costs.Of(chart.Equations).StiffStep > MaxStepCost)
        {
            return null;
        }

        return width switch
        {
            LaneWidth.Wide => new InLanes<Wide>(model, chart, selector),
            LaneWidth.Pair => new InLanes<Pair>(model, chart, selector),
            _ => new InLanes<Scalar>(model, chart, selector),
        };
    }

    /// <summary>
    /// The steps tried so far, each in all lanes at once: a measure of work that does not depend on the machine.
    /// </summary>
    public abstract long Attempts { get; }

    /// <summary>
    /// Writes the equilibria of the listed rows where it is sure of them, and takes those rows off the list.
    /// </summary>
    public abstract void Settle(CellBlock block, List<int> rows, Pass pass, CancellationToken cancellation);

    private sealed class InLanes<T> : QuickSearch where T : unmanaged, ILanes<T>
    {
        private readonly Model model;
        private readonly LogChart chart;
        private readonly ChartSelector selector;
        private readonly RodasIntegrator<T> orbits;
        private readonly EquilibriumVerifier<T> verifier;
        private readonly LaneArray<T> parameters;
        private readonly double[] start, point;
        private readonly bool startHasZeros;

        public InLanes(Model model, LogChart chart, ChartSelector selector)
        {
            this.model = model;
            this.chart = chart;
            this.selector = selector;
            orbits = new(chart);
            verifier = new(chart, orbits);
            parameters = new(model.Parameters.Count);
            start = new double[model.States.Count];
            point = new double[chart.Size];
            startHasZeros = model.Start.Span.Contains(0);
            chart.ToCoordinates(model.Start.Span, point);
        }

        public override long Attempts => orbits.Attempts;

        [MethodImpl(Lanes.Hot)]
        public override void Settle(CellBlock block, List<int> rows, Pass pass, CancellationToken cancellation)
        {
            var kept = 0;
            for (var first = 0; first < rows.Count; first += T.Count)
            {
                var pack = CollectionsMarshal.AsSpan(rows).Slice(first, Math.Min(T.Count, rows.Count - first));
                var settled = SettlePack(block, pack, pass, cancellation);
                for (var lane = 0; lane < pack.Length; lane++)
                {
                    if ((settled >> lane & 1) == 0)
                    {
                        rows[kept++] = pack[lane];
                    }
                }
            }

            rows.RemoveRange(kept, rows.Count - kept);
        }

        /// <summary>Solves one row in each lane, and returns a bit for each lane that has its answer.</summary>
        [MethodImpl(Lanes.Hot)]
        private uint SettlePack(CellBlock block, ReadOnlySpan<int> pack, Pass pass, CancellationToken cancellation)
        {
            var open = Load(block, pack) & orbits.Start(parameters.Span, pass);
            var settled = 0u;

            // What looks like rest may be a pause before a slower process, so a lane with no root near it goes on.
            for (var rest = 0; rest < MaxRests; rest++)
            {
                open = orbits.FollowToRest(open, cancellation);
                if (!Lanes.Any(open))
                {
                    break;
                }

                var polished = verifier.Polish(parameters.Span, open);
                var verified = Lanes.Any(polished) ? T.Bits(verifier.Attracts(parameters.Span, polished)) : 0;
                for (var bits = verified; bits != 0; bits &= bits - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(bits);
                    verifier.State.GetLane(lane, block.StateAt(pack[lane]));
                }

                open &= ~polished;
                settled |= verified;
            }

            return settled;
        }

        /// <summary>Puts one cell in each lane, and returns the mask of lanes that are ready to go.</summary>
        [MethodImpl(Lanes.Hot)]
        private T Load(CellBlock block, ReadOnlySpan<int> pack)
        {
            T ready = 0;
            var origin = orbits.Point;
            for (var lane = 0; lane < pack.Length; lane++)
            {
                var cell = block.ParametersAt(pack[lane]);
                parameters.SetLane(lane, cell);
                ready.Lane(lane) = Lanes.Mask(!startHasZeros || SetFirstPoint(cell));
                for (var k = 0; k < point.Length; k++)
                {
                    origin[k].Lane(lane) = point[k];
                }
            }

            return ready;
        }

        /// <summary>
        /// Sets the first point of one cell's orbit. False if the cell fills other zeros than the typical one does.
        /// </summary>
        private bool SetFirstPoint(ReadOnlySpan<double> cell)
        {
            model.Start.Span.CopyTo(start);
            selector.FillZeros(start, cell);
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
