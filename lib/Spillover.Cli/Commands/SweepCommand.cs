using System.CommandLine;
using System.Globalization;

namespace Spillover.Cli;

internal sealed class SweepCommand : CliCommand
{
    private static readonly string[] KindWords = [.. Enum.GetValues<CellKind>().Select(kind => kind.Word())];

    private readonly ModelOptions model = new();
    private readonly Option<string[]> vary = Flags.Repeated(
        "--vary",
        "p=A:B:N",
        "Give a parameter N values from A to B; add :log for equal ratios. Repeats; the last changes fastest.");
    private readonly Option<string> table =
        Flags.Text("--table", "FILE", "Take one set of parameters from each row of a CSV file.");
    private readonly Option<string> encoding =
        Flags.Text("--encoding", "NAME", "The table's legacy code page, such as windows-1251.");
    private readonly Option<double?> to =
        Flags.Number("--to", "T", "Give the state at this time instead of the attractor.");
    private readonly Option<double?> rtol =
        Flags.Number("--rtol", "X", "The relative error allowed in a step. Attractors are polished whatever it is.");
    private readonly Option<double?> atol =
        Flags.Number("--atol", "X", "The absolute error allowed in a step, with --to.");
    private readonly Option<int?> threads =
        Flags.Count("--threads", "N", "The threads to use; all by default. The output does not depend on it.");

    public SweepCommand()
        : base("sweep", "Write the attractor, or the state at a time, for each set of parameters, as CSV.",
            "spillover sweep jiao-specialist --set mP=0.1 --vary FN=0:1.5:31 --vary FP=0:0.06:31",
            "spillover sweep pilyugin-lotka-volterra --vary Dy=0.01:100:9:log --to 50")
    {
        model.AddTo(this);
        AddOptions(vary, table, encoding, to, rtol, atol, threads);
    }

    public override ExitCode Run(Invocation call)
    {
        var scenarios = Read(call);
        var driver = new SweepDriver(scenarios, call.Get(to), new()
        {
            Threads = call.Get(threads),
            RelativeTolerance = call.Get(rtol),
            AbsoluteTolerance = call.Get(atol),
            Cancellation = call.Cancellation,
            Progress = share => call.Status(share < 1 ? $"{100 * share:0}% of {scenarios.Count} cells" : ""),
        });
        if (call.Get(atol) is not null && call.Get(to) is null)
        {
            call.Error.WriteLine(
                "--atol has no effect without --to: attractors are followed to any depth, and then polished.");
        }

        call.Remark(ConservedTotal.Remarks(driver.Totals));
        var columns = scenarios.Table?.Columns ?? scenarios.Varied;
        var unsettled = 0;
        new CsvWriter(call.Output).WriteRow([.. columns, .. scenarios.Model.States, "kind"]);
        driver.Run(block => Format(block, scenarios, columns), block =>
        {
            call.Output.Write(block.Text);
            unsettled += block.Kinds.Count(CellKind.Unsettled);
        });

        call.Remark(driver.Warning is null ? [] : [driver.Warning]);
        if (unsettled > 0)
        {
            var explainer = call.Get(to) is null ? "attractor" : "simulate";
            call.Error.WriteLine($"{unsettled} of {scenarios.Count} cells are unsettled, and their states are NaN. "
                + $"The {explainer} command says why for any one.");
        }

        return ExitCode.Success;
    }

    private static void Format(CellBlock block, Scenarios scenarios, IReadOnlyList<string> columns)
    {
        using var text = new StringWriter(block.Text.Clear(), CultureInfo.InvariantCulture);
        var csv = new CsvWriter(text);
        var places = columns
            .Select(column => scenarios.Varied.Contains(column) ? scenarios.Model.Parameters.IndexOf(column) : -1)
            .ToArray();
        for (var row = 0; row < block.Count; row++)
        {
            for (var column = 0; column < places.Length; column++)
            {
                if (places[column] >= 0)
                {
                    csv.Write(block.ParametersAt(row)[places[column]]);
                }
                else
                {
                    csv.Write(scenarios.Table!.LabelColumns[columns[column]][block.First + row]);
                }
            }

            foreach (var value in block.StateAt(row))
            {
                csv.Write(value);
            }

            csv.Write(KindWords[(int)block.Kinds[row]]);
            csv.EndRow();
        }
    }

    private static Axis ReadAxis(string text)
    {
        var (name, parts) = Flags.ParseNamed(text, "--vary", "p=A:B:N", "p=A:B:N:log");
        var from = Flags.ParseNumber(parts[0], $"The start of --vary {name}");
        var to = Flags.ParseNumber(parts[1], $"The end of --vary {name}");
        var count = Flags.ParseCount(parts[2], $"The count of --vary {name}");
        if (parts.Length == 3)
        {
            return Axis.Linear(name, from, to, count);
        }

        return parts[3].Equals("log", StringComparison.OrdinalIgnoreCase)
            ? Axis.Log(name, from, to, count)
            : throw new InputException($"--vary {text}: only 'log' may follow the count.");
    }

    private Scenarios Read(Invocation call)
    {
        var loaded = model.Load(call);
        var axes = call.Get(vary) ?? [];
        var path = call.Get(table);
        if ((axes.Length == 0) == (path is null))
        {
            throw new InputException("Give either --vary p=A:B:N, once or more, or --table FILE.");
        }

        if (path is null)
        {
            return call.Get(encoding) is null
                ? Scenarios.Grid(loaded, Array.ConvertAll(axes, ReadAxis))
                : throw new InputException("--encoding is that of the file given with --table.");
        }

        var rows = ScenarioTable.Load(path, loaded, call.Get(encoding));
        if (rows.Warning is not null)
        {
            call.Error.WriteLine(rows.Warning);
        }

        return Scenarios.Rows(loaded, rows);
    }
}
