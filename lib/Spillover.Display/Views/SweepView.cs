namespace Spillover.Display;

/// <summary>
/// Shows a sweep as a table, with a count of each kind of cell, and shows the progress of long sweeps.
/// </summary>
internal sealed class SweepView : View<SweepResult>
{
    public override void StartNotebook() => SweepOptions.Default = () =>
    {
        Action<object>? replace = null;
        return new()
        {
            Cancellation = Interruption.Token,
            Progress = share =>
            {
                var text = share < 1 ? $"Sweeping: {(int)(100 * share)}%" : "";
                replace?.Invoke(text);
                replace ??= share < 1 ? NotebookSetup.Show(text) : null;
            },
        };
    };

    protected override Markup Describe(SweepResult value)
    {
        var columns = SweepDisplay.Columns(value, []).ToArray();
        var counts = value.Kinds.CountBy(kind => kind).OrderByDescending(count => count.Value)
            .Select(count => $"{count.Value} {count.Key.Word()}");
        return Markup.LongTable(
                columns.Select(column => Markup.Text(column.Name)),
                value.Count,
                row => columns.Select(column => Markup.Value(column.Values.GetValue(row))))
            + Markup.Paragraph($"Cells: {string.Join(", ", counts)}.")
            + Markup.Paragraph(string.Concat(ConservedTotal.Remarks(value.Totals)) + value.Warning);
    }
}
