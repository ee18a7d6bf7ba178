using Deedle;

namespace Spillover.Display;

/// <summary>Shows a Deedle frame as a plain table, leaving out the middle of a long one.</summary>
internal sealed class FrameView : View<IFrame>, IFrameOperation<string>
{
    private const int MostRows = 60, RowsAtEachEnd = 5;

    public string Invoke<TRow, TColumn>(Frame<TRow, TColumn> frame)
    {
        var keys = frame.RowKeys.ToArray();
        var isNumbered = keys.Index().All(row => row.Item is int number && number == row.Index);
        IEnumerable<string> Row(int index) =>
        [
            .. isNumbered ? [] : new[] { Html.Value(keys[index]) },
            .. frame.GetRowAt<object>(index).ValuesAll.Select(Html.Value),
        ];

        string[] headers = [.. isNumbered ? [] : new[] { "" }, .. frame.ColumnKeys.Select(key => Html.Value(key))];
        if (keys.Length <= MostRows)
        {
            return Html.Table(headers, Enumerable.Range(0, keys.Length).Select(Row));
        }

        var (first, last) = (Enumerable.Range(0, RowsAtEachEnd), Enumerable.Range(keys.Length - RowsAtEachEnd, RowsAtEachEnd));
        return Html.Table(headers, [.. first.Select(Row), headers.Select(_ => "…"), .. last.Select(Row)]) + Html.Paragraph($"{keys.Length} rows");
    }

    protected override string ToHtml(IFrame value) => value.Apply(this);
}
