using Deedle;

namespace Spillover.Display;

/// <summary>Figures and frames of trajectories.</summary>
public static class TrajectoryDisplay
{
    /// <summary>Plots quantities against time; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Figure Plot(this Trajectory trajectory, params IReadOnlyList<string> quantities)
    {
        var time = new PanelAxis("time") { Symbol = Scope.Time };
        var axis = trajectory.Times is [var first, .., var last] ? time.Between(first, last) : time;
        var plot = Display.Plot.Series(axis, trajectory.Times, trajectory.Model, quantities, name => trajectory[name]);
        return plot.Change(panel => panel with { Warning = trajectory.Warning });
    }

    /// <summary>A frame with the time <c>t</c> and some quantities; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Frame<int, string> ToFrame(this Trajectory trajectory, params IReadOnlyList<string> quantities) =>
        Table.FromColumns((quantities.Count > 0 ? quantities : trajectory.Model.States).Prepend(Scope.Time).Distinct()
            .Select(name => (name, (Array)trajectory[name])));
}
