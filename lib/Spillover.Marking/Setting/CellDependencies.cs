namespace Spillover.Marking;

/// <summary>
/// Works out from a master's code which cells another relies on: for each name that it uses, the last cell to declare
/// that name, and those since that may have changed it. A cell that loads code is always relied on.
/// </summary>
/// <param name="scripts">The names in each cell, or null for one that is not code.</param>
internal sealed class CellDependencies(List<ScriptNames?> scripts)
{
    /// <summary>Some cells, with all that they rely on.</summary>
    public SortedSet<int> Closure(IEnumerable<int> places)
    {
        var needed = new SortedSet<int>(places);
        for (var place = needed.Max; place >= 0; place--)
        {
            if (scripts[place] is { } script && (script.LoadsCode || needed.Contains(place)))
            {
                needed.Add(place);
                needed.UnionWith(Providers(script.Free, place));
            }
        }

        return needed;
    }

    /// <summary>The cells before a place that give some names their values.</summary>
    public IEnumerable<int> Providers(IEnumerable<string> names, int before)
    {
        foreach (var name in names)
        {
            bool Declares(ScriptNames? script) => script?.Provided.Contains(name) == true;
            var declaration = before == 0 ? -1 : scripts.FindLastIndex(before - 1, Declares);
            for (var place = declaration; place >= 0 && place < before; place++)
            {
                if (place == declaration || scripts[place]?.Changed.Contains(name) == true)
                {
                    yield return place;
                }
            }
        }
    }
}
