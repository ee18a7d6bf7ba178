namespace Spillover.Benchmarks;

/// <summary>A sweep of a model over a square grid, with both axes starting at zero.</summary>
/// <param name="Time">The time whose state is wanted, or null for the attractor.</param>
internal sealed record Workload(
    string Name, string ModelName, string Settings, (string Name, double To)[] Ranges, double? Time)
{
    public static Workload Map { get; } =
        new("Map", "jiao-size-refuge", "mP=0.05,FP=0.02,p=0,eP=0", [("FN", 1), ("aNL", 0.02)], null);

    public static Workload Ensemble { get; } =
        new("Ensemble", "pilyugin-lotka-volterra", "r=2,d=1,fx=1,fy=1", [("Dx", 0.5), ("Dy", 0.5)], 50);

    public static Workload Seasons { get; } = new("Seasonal ensemble", "seasons", "D=0.2", [("F", 3), ("w", 0.5)], 50)
    {
        Model = Model.Parse("""
            par r=2, d=1, D=0.2, F=1, a=0.25, w=0.3
            f = F*heav(mod(t, 1) - a)*heav(a + w - mod(t, 1))
            x1' = x1*(r - y1) + D*(x2 - x1)
            y1' = y1*(x1 - d) + D*(y2 - y1)
            x2' = x2*(r - f - y2) + D*(x1 - x2)
            y2' = y2*(x2 - d - f) + D*(y1 - y2)
            init x1=1, y1=1, x2=1, y2=1
            """),
    };

    /// <summary>From the catalogue, unless it is given.</summary>
    public Model Model { get => field ?? Catalogue.Get(ModelName); init; }

    public static Workload[] Both => [Map, Ensemble];

    public Axis[] Axes(int side) => Array.ConvertAll(Ranges, range => Axis.Linear(range.Name, 0, range.To, side));

    public SweepResult Run(int side, int threads = 1)
    {
        var model = Model.With(Settings);
        var options = new SweepOptions { Threads = threads };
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
