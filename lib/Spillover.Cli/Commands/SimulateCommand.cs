using System.CommandLine;

namespace Spillover.Cli;

internal sealed class SimulateCommand : CliCommand
{
    private readonly ModelOptions modelOptions = new();
    private readonly Option<double?> to = Flags.Number("--to", "T", "The last time.");
    private readonly Option<double?> every =
        Flags.Number("--every", "DT", "The spacing of the rows; by default T/1000.");
    private readonly Option<double?> rtol =
        Flags.Number("--rtol", "X", "The relative error allowed in a step; by default 1e-8.");
    private readonly Option<double?> atol =
        Flags.Number("--atol", "X",
            "The absolute error allowed in a step; by default 1e-12, and less for populations.");
    private readonly Option<int?> maxSteps =
        Flags.Count("--max-steps", "N", "The most steps; by default two million, and fewer for large models.");

    public SimulateCommand()
        : base(
            "simulate",
            "Follow a model through time, and write t, the states and any aux quantities as CSV.",
            "spillover simulate pilyugin-lotka-volterra --set Dy=0.5 --init x1=2 --to 20 --every 0.5")
    {
        modelOptions.AddTo(this);
        to.Required = true;
        AddOptions(to, every, rtol, atol, maxSteps);
    }

    public override ExitCode Run(Invocation call)
    {
        var model = modelOptions.Load(call);
        var trajectory = model.Simulate(
            call.Get(to)!.Value, call.Get(every), call.Get(rtol), call.Get(atol), call.Get(maxSteps),
            call.Cancellation);

        // The rows before a failure are right, and help to find its cause.
        Write(trajectory.Partial, new(call.Output));
        call.Remark(trajectory.Warning is null ? [] : [trajectory.Warning]);
        return trajectory.Outcome == IntegrationOutcome.Completed
            ? ExitCode.Success
            : throw new SolverException(trajectory.Message);
    }

    private static void Write(Trajectory trajectory, CsvWriter csv)
    {
        var auxiliaries = trajectory.Model.Source.Auxiliaries;
        var columns = auxiliaries.ConvertAll(auxiliary => trajectory[auxiliary.Value]).ToArray();
        csv.WriteRow([Scope.Time, .. trajectory.Model.States, .. auxiliaries.Select(auxiliary => auxiliary.Name)]);
        foreach (var (row, time) in trajectory.Times.Index())
        {
            ReadOnlySpan<double> values = [time, .. trajectory.Row(row), .. columns.Select(column => column[row])];
            foreach (var value in values)
            {
                csv.Write(value);
            }

            csv.EndRow();
        }
    }
}
