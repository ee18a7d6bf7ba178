using Deedle;

namespace Spillover.Display;

/// <summary>Shows a trajectory as a plot of its states. A failed one is drawn as far as it got, under the reason.</summary>
internal sealed class TrajectoryView : FigureView<Trajectory>
{
    protected override Figure Draw(Trajectory value) =>
        value.Outcome == IntegrationOutcome.Completed ? value.Plot() : value.Partial.Plot().Captioned("unfinished", value.Message);
}

/// <summary>Figures and frames of trajectories.</summary>
public static class TrajectoryDisplay
{
    /// <summary>With more lines than this, the colours repeat and a legend stops helping.</summary>
    private const int MostLabels = 8;

    /// <summary>Plots quantities against time; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Figure Plot(this Trajectory trajectory, params IReadOnlyList<string> quantities)
    {
        var names = quantities.Count > 0 ? quantities : trajectory.Model.States;
        var axes = Display.Plot.Axes("time", names.Count == 1 ? names[0] : "value");
        axes = trajectory.Times is [var first, .., var last] ? axes.XRange(first, last) : axes;
        return names.Aggregate(axes, (figure, name) => figure.Line(trajectory.Times, trajectory[name], names.Count is > 1 and <= MostLabels ? name : null));
    }

    /// <summary>A frame with the time <c>t</c> and some quantities; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Frame<int, string> ToFrame(this Trajectory trajectory, params IReadOnlyList<string> quantities) =>
        Table.FromColumns((quantities.Count > 0 ? quantities : trajectory.Model.States).Prepend(Scope.Time).Distinct()
            .Select(name => (name, (Array)trajectory[name])));
}
