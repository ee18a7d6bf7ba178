namespace Spillover.Solvers;

/// <summary>
/// The feedback loops in the pattern of a Jacobian: cycles of states that each act on the next. They are found by
/// breadth-first search. A loop is given as places among the pattern's entries.
/// </summary>
internal sealed class FeedbackLoops
{
    /// <summary>A matrix with more entries than this in a row, on average, has too many loops to watch.</summary>
    private const int MostEntriesInRow = 16;

    private readonly int size;
    private readonly (int Row, int Column)[] entries;
    private readonly int[][] rows;

    private FeedbackLoops(int size, (int Row, int Column)[] entries)
    {
        this.size = size;
        this.entries = entries;
        var byRow = Enumerable.Range(0, entries.Length).ToLookup(k => entries[k].Row);
        rows = [.. Enumerable.Range(0, size).Select(i => byRow[i].ToArray())];
        Pairs = [.. entries.Select((_, k) => (Entry: k, Mirror: MirrorOf(k))).Where(pair => pair.Mirror >= pair.Entry)];
        OffDiagonalPairs = Array.FindAll(Pairs, pair => pair.Entry != pair.Mirror);
    }

    /// <summary>Each entry on or above the diagonal that has one across the diagonal from it, with that one.</summary>
    public (int Entry, int Mirror)[] Pairs { get; }

    public (int Entry, int Mirror)[] OffDiagonalPairs { get; }

    /// <summary>
    /// The loops of three or more states that are worth watching. One whose links all go both ways is left out if it is
    /// long: it is movement between patches, and the pairs set its pace.
    /// </summary>
    public int[][] Longer => field ??= Array.FindAll(Shortest, loop => loop.Length == 3 || loop.Any(IsOneWay));

    /// <summary>For each entry, the shortest loop of three or more states through it, unless too dense.</summary>
    private int[][] Shortest => field ??=
    [
        .. Enumerable.Range(0, entries.Length <= MostEntriesInRow * size ? entries.Length : 0)
            .Select(Through).OfType<int[]>().DistinctBy(loop => string.Join(' ', loop)),
    ];

    /// <summary>
    /// Whether there may be a loop of four or more states. Two loops of three that share a link can make one.
    /// </summary>
    public bool MayBeLong() => Array.Exists(Shortest, loop => loop.Length > 3) || HaveCommonLink(Shortest);

    public static FeedbackLoops Of(CompiledModel model) =>
        model.Derived(_ => new FeedbackLoops(model.Size, Sparsity.Of(model).Entries));

    private int MirrorOf(int entry) => Array.BinarySearch(entries, (entries[entry].Column, entries[entry].Row));

    private bool IsOneWay(int entry) => MirrorOf(entry) < 0;

    private bool HaveCommonLink(int[][] loops)
    {
        var triples = loops.Select(loop => loop.Select(k => entries[k].Row).Order().ToArray())
            .Select(states => (A: states[0], B: states[1], C: states[2])).Distinct();
        var links = triples.SelectMany(each => new[] { (each.A, each.B), (each.A, each.C), (each.B, each.C) }).ToList();
        return links.Distinct().Count() < links.Count;
    }

    private int[]? Through(int first)
    {
        Interruption.Check();
        var (start, second) = entries[first];
        var reachedBy = new int?[size];
        reachedBy[second] = first;
        Queue<int> pending = start == second ? [] : new([second]);
        while (reachedBy[start] is null && pending.TryDequeue(out var state))
        {
            foreach (var k in rows[state])
            {
                var next = entries[k].Column;
                if (reachedBy[next] is null && (state, next) != (second, start))
                {
                    reachedBy[next] = k;
                    pending.Enqueue(next);
                }
            }
        }

        if (start == second || reachedBy[start] is null)
        {
            return null;
        }

        List<int> loop = [first];
        for (var state = start; state != second; state = entries[loop[^1]].Row)
        {
            loop.Add(reachedBy[state]!.Value);
        }

        return [.. loop.Order()];
    }
}
