using System.Text;
using static Spillover.Display.Html;

namespace Spillover.Marking;

/// <summary>A student's feedback, in which what they wrote is only ever shown as text.</summary>
internal static class FeedbackPage
{
    private const int MaxShownLength = 20_000;

    private const string Style = """
        body { font: 1rem/1.5 system-ui, sans-serif; color: #1c2733;
          max-width: 48rem; margin: 2rem auto; padding: 0 1rem; }
        h1, h2, p, pre { overflow-wrap: anywhere; }
        h2 { font-size: 1.1rem; margin-top: 2rem; padding-top: 1rem; border-top: 1px solid #d8dee4; }
        pre { background: #f4f6f8; padding: .6rem .8rem; border-radius: 6px; white-space: pre-wrap; }
        .right { color: #00664b; }
        .wrong { color: #a33c00; white-space: pre-wrap; }
        """;

    /// <summary>
    /// A student's own code and values, their marks and why a check failed, and none of the lecturer's code.
    /// </summary>
    public static string Of(Assignment assignment, MarkSheet sheet)
    {
        var page =
            new StringBuilder($"<p><strong>{sheet.Total} of {assignment.Possible}</strong> from the automatic checks.");
        page.Append(assignment.ByHand > 0
            ? $" Up to {assignment.ByHand} more are for a person to mark.</p>\n"
            : "</p>\n");
        sheet.Notes.ForEach(note => page.Append(Problem(note)));

        var shownUpTo = int.MinValue;
        foreach (var place in assignment.Graded.Where(_ => sheet.Submission is not null))
        {
            var title = Escape(assignment.TitleAt(place));
            var worth = assignment.Roles[place].Points;
            if (sheet.PointsAt(place) is not { } points)
            {
                page.Append($"<h2>{title}: up to {worth}, marked by the lecturer</h2>\n");
                page.Append(Work(sheet, place));
                continue;
            }

            page.Append($"<h2>{title}: {points} of {worth}</h2>\n");
            page.Append(GivenValuesFor(assignment, sheet, place));
            foreach (var (step, (error, _, _, _)) in sheet.Outcomes)
            {
                if (step.Kind == StepKind.Student && step.Place >= shownUpTo && step.Place < place)
                {
                    page.Append(Listing(step.Code)).Append(error is null ? "" : Problem(error));
                }
                else if (step.Kind == StepKind.Check && step.Place == place)
                {
                    page.Append(error is null
                        ? "<p class=\"right\">✓ Every check passed.</p>\n"
                        : Problem($"✗ {error}"));
                }
            }

            shownUpTo = place;
        }

        return Page($"{assignment.Master.Name}: feedback for {sheet.Entry.Student}", page);
    }

    private static string Page(string title, StringBuilder body) => $"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escape(title)}</title><style>{Style}</style></head><body>
        <h1>{Escape(title)}</h1>
        {body}</body></html>

        """;

    // Those of the last set-up above the check, since the parts of a question may share one.
    private static string GivenValuesFor(Assignment assignment, MarkSheet sheet, int check)
    {
        var question = assignment.QuestionAt(check);
        var given = sheet.Outcomes.Where(outcome => question.Holds(outcome.Step.Place) && outcome.Step.Place < check)
            .Select(outcome => outcome.Result.Given).LastOrDefault(values => values.Length > 0);
        return given is null ? "" : $"<p>Your values: <code>{Shown(given)}</code></p>\n";
    }

    private static string Work(MarkSheet sheet, int place) => sheet.Submission!.WorkFor(place) is [_, ..] work
        ? string.Concat(work.Select(cell => Listing(cell.Source)))
        : "<p>Nothing is written here.</p>\n";

    private static string Listing(string text) => $"<pre>{Shown(text)}</pre>\n";

    private static string Problem(string text) => $"<p class=\"wrong\">{Shown(text)}</p>\n";

    private static string Shown(string text) => Escape(text.Shortened(MaxShownLength));
}
