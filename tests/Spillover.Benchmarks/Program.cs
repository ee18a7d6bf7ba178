using System.Runtime.InteropServices;
using Spillover;
using Spillover.Benchmarks;

const int DefaultSide = 100;
var names = args;
var side = DefaultSide;
if (args is [.. var rest, "--side", var text])
{
    names = rest;
    side = int.TryParse(text, out var given) ? given : 0;
}

OrderedDictionary<string, Func<IEnumerable<Row>>> benchmarks = new()
{
    ["map"] = () => Comparisons.Map(side),
    ["ensemble"] = () => Comparisons.Ensemble(side),
    ["seasons"] = () => Comparisons.Seasons(side),
    ["threads"] = Scaling.Threads,
    ["cells"] = Scaling.Cells,
    ["memory"] = WholeCommands.Memory,
    ["notebooks"] = WholeCommands.Notebooks,
    ["class"] = ClassOfThirty.Marking,
    ["equilibria"] = WarmCalls.Equilibria,
    ["diagram"] = WarmCalls.Diagram,
    ["cycles"] = CycleDiagrams.FourStates,
    ["auto"] = CycleDiagrams.AgainstAuto,
    ["coast"] = WarmCalls.Coast,
};

if (side is < 2 or > 1000 || !names.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"""
        Usage: dotnet run -c Release --project tests/Spillover.Benchmarks -- [NAME...] [--side N]
        Names, all by default: {string.Join(' ', benchmarks.Keys)}
        N, from 2 to 1000, is the side of the grids of map, ensemble and seasons; {DefaultSide} by default.
        """);
    return 2;
}

const string CpuInfo = "/proc/cpuinfo";
var processor = (File.Exists(CpuInfo) ? File.ReadLines(CpuInfo) : [])
    .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[^1].Trim()
    ?? RuntimeInformation.ProcessArchitecture.ToString();
var software = $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}";
var vectors = Lanes.Best == LaneWidth.Wide ? "with AVX-512" : "without AVX-512";
Console.WriteLine($"""
    Measured on {processor} {vectors}, {Environment.ProcessorCount} cores; {software}.

    | Benchmark | Measured | Target | Met | Detail |
    |---|---|---|---|---|
    """);

var failed = false;
foreach (var name in names.Length > 0 ? names : [.. benchmarks.Keys])
{
    try
    {
        foreach (var row in benchmarks[name]())
        {
            Console.WriteLine(row);
            failed |= !row.IsMet;
        }
    }
    catch (Exception exception) when (exception is InvalidOperationException or SolverException)
    {
        Console.Error.WriteLine($"{name}: {exception.Message}");
        failed = true;
    }
}

return failed ? 1 : 0;
