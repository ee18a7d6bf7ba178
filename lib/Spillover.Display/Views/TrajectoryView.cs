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
    /// <summary>Plots quantities against time; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Figure Plot(this Trajectory trajectory, params IReadOnlyList<string> quantities)
    {
        var time = trajectory.Times is [var first, .., var last] ? new PanelAxis("time").Between(first, last) : new("time");
        return Display.Plot.Series(time with { Symbol = Scope.Time }, trajectory.Times, trajectory.Model, quantities, name =>
            trajectory[name]);
    }

    /// <summary>A frame with the time <c>t</c> and some quantities; by default, every state.</summary>
    /// <exception cref="SolverException">The integration failed.</exception>
    public static Frame<int, string> ToFrame(this Trajectory trajectory, params IReadOnlyList<string> quantities) =>
        Table.FromColumns((quantities.Count > 0 ? quantities : trajectory.Model.States).Prepend(Scope.Time).Distinct()
            .Select(name => (name, (Array)trajectory[name])));
}
