namespace Spillover.Benchmarks;

/// <summary>A sweep of a catalogue model over a square grid, with both axes starting at zero.</summary>
/// <param name="Time">The time whose state is wanted, or null for the attractor.</param>
internal sealed record Workload(string Name, string ModelName, string Settings, (string Name, double To)[] Ranges, double? Time)
{
    public static Workload Map { get; } =
        new("Map", "jiao-size-refuge", "mP=0.05,FP=0.02,p=0,eP=0", [("FN", 1), ("aNL", 0.02)], null);

    public static Workload Ensemble { get; } =
        new("Ensemble", "pilyugin-lotka-volterra", "r=2,d=1,fx=1,fy=1", [("Dx", 0.5), ("Dy", 0.5)], 50);

    public static Workload[] Both => [Map, Ensemble];

    public Axis[] Axes(int side) => Array.ConvertAll(Ranges, range => Axis.Linear(range.Name, 0, range.To, side));

    public SweepResult Run(int side, int threads = 1, LaneWidth? width = null)
    {
        var (model, options) =
            (Catalogue.Get(ModelName).With(Settings), new SweepOptions { Threads = threads, Width = width ?? Lanes.Best });
        return Time is { } time ? model.SweepTo(time, options, Axes(side)) : model.Sweep(options, Axes(side));
    }

    /// <summary>The two parameter values of each cell, in the order of the sweep.</summary>
    public (double, double)[] Cells(int side)
    {
        var axes = Axes(side);
        return [.. axes[0].Values.SelectMany(_ => axes[1].Values, (first, second) => (first, second))];
    }

    public string[] CommandLine(int side) =>
    [
        "sweep", ModelName,
        .. Settings.Split(',').SelectMany(setting => new[] { "--set", setting }),
        .. Axes(side).SelectMany(axis => new[] { "--vary", axis.ToString() }),
        .. Time is { } time ? ["--to", $"{time}"] : Array.Empty<string>(),
    ];
}
