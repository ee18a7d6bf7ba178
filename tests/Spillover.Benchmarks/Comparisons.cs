namespace Spillover.Benchmarks;

/// <summary>The library against compiled solvers: the same cells, one thread each, with the answers compared.</summary>
internal static class Comparisons
{
    /// <summary>
    /// Two answers for a cell of the map agree if no state differs by more than this share of the largest.
    /// </summary>
    private const double Agreement = 1e-6;

    public static IEnumerable<Row> Map(int side)
    {
        using var cvode = new Peer("cvode", "-lsundials_cvode", "-lsundials_nvecserial");
        var cells = Workload.Map.Cells(side);
        var race = Race(Workload.Map, side, () => cvode.Run(cells, 1e5, 1e-6));
        yield return race.Row("Map, against CVODE", 100);

        // Next to a threshold an orbit is still on its way at t = 1e5, so CVODE gets a longer, tighter run there, off
        // the clock.
        bool Agrees(int cell, double[] state) => Distance(race.Ours[cell], state) <= Agreement * state.Max();
        int[] slow = [.. Enumerable.Range(0, cells.Length).Where(cell => !Agrees(cell, race.Theirs[cell]))];
        var later = cvode.Run(slow.Select(cell => cells[cell]), 1e9, 1e-10).States;
        var differing = slow.Zip(later).Count(pair => !Agrees(pair.First, pair.Second));
        yield return Row.AtMost("Map, cells that differ from CVODE", differing, 0, "",
            $"of {cells.Length:N0}, by over {Row.Show(Agreement)}; {slow.Length} needed CVODE to go on to t = 1e9");
    }

    public static IEnumerable<Row> Ensemble(int side) => AgainstOdeint(Workload.Ensemble, "odeint", side, target: 3);

    public static IEnumerable<Row> Seasons(int side) => AgainstOdeint(Workload.Seasons, "seasons", side, target: 1);

    private static IEnumerable<Row> AgainstOdeint(Workload workload, string peer, int side, double target)
    {
        using var odeint = new Peer(peer);
        var (cells, end) = (workload.Cells(side), workload.Time!.Value);
        var race = Race(workload, side, () => odeint.Run(cells, end, 1e-8));
        yield return race.Row($"{workload.Name}, against odeint", target);

        var reference = odeint.Run(cells, end, 1e-14).States;
        double WorstError(double[][] states) => states.Zip(reference, Distance).Aggregate(Math.Max);
        yield return Row.AtMost(
            $"{workload.Name}, worst error", WorstError(race.Ours), 1e-6, "",
                $"odeint's is {Row.Show(WorstError(race.Theirs))}");
    }

    private static RaceResult Race(Workload workload, int side, Func<(double Seconds, double[][] States)> runPeer)
    {
        var result = Timing.WarmUp(() => workload.Run(side));
        double[][] theirs = [], columns = [.. result.Model.States.Select(state => result[state])];
        var seconds = Timing.Least(
            () => Timing.Processor(() => workload.Run(side)),
            () =>
            {
                (var time, theirs) = runPeer();
                return time;
            });
        double[][] ours =
            [.. Enumerable.Range(0, result.Count).Select(cell => Array.ConvertAll(columns, column => column[cell]))];
        return new(ours, theirs, seconds[0], seconds[1]);
    }

    // Math.Max keeps a NaN, so a failed cell never agrees.
    private static double Distance(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);

    private sealed record RaceResult(double[][] Ours, double[][] Theirs, double OurSeconds, double TheirSeconds)
    {
        public Row Row(string name, double target) => Benchmarks.Row.AtLeast(
            name, TheirSeconds / OurSeconds, target, "×",
            $"{PerCell(OurSeconds)} µs a cell against {PerCell(TheirSeconds)} µs");

        private string PerCell(double seconds) => Benchmarks.Row.Show(1e6 * seconds / Ours.Length);
    }
}
