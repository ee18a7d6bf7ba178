using System.Text;
using static Spillover.Display.Html;

namespace Spillover.Cli;

/// <summary>
/// A student's feedback: one page with their own code, their marks and why a check failed, and none of the lecturer's code.
/// </summary>
internal static class FeedbackPage
{
    private const int MaxShownLength = 20_000;

    private const string Style = """
        body { font: 1rem/1.5 system-ui, sans-serif; color: #1c2733; max-width: 48rem; margin: 2rem auto; padding: 0 1rem; }
        h1, h2, p, pre { overflow-wrap: anywhere; }
        h2 { font-size: 1.1rem; margin-top: 2rem; padding-top: 1rem; border-top: 1px solid #d8dee4; }
        pre { background: #f4f6f8; padding: .6rem .8rem; border-radius: 6px; white-space: pre-wrap; }
        .right { color: #00664b; }
        .wrong { color: #a33c00; white-space: pre-wrap; }
        """;

    public static string Of(Assignment assignment, MarkSheet sheet)
    {
        var title = Escape($"{assignment.Master.Name}: feedback for {sheet.File.Student}");
        var page = new StringBuilder($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title><style>{Style}</style></head><body>
            <h1>{title}</h1>
            <p><strong>{sheet.Total} of {assignment.Possible}</strong> from the automatic checks.</p>

            """);
        sheet.Notes.ForEach(note => page.Append(Problem(note)));

        var shownUpTo = int.MinValue;
        foreach (var place in assignment.Graded.Where(_ => sheet.Submission is not null))
        {
            var role = assignment.Roles[place];
            if (sheet.PointsAt(place) is not { } points)
            {
                page.Append($"<h2>{Escape(role.Id!)}: up to {role.Points}, marked by the lecturer</h2>\n");
                page.AppendJoin("", sheet.Submission!.WrittenAnswers[place].Select(Listing));
                continue;
            }

            page.Append($"<h2>{Escape(role.Id!)}: {points} of {role.Points}</h2>\n");
            foreach (var (step, error) in sheet.Outcomes)
            {
                if (step.Kind == StepKind.Student && step.Place >= shownUpTo && step.Place < place)
                {
                    page.Append(Listing(step.Code)).Append(error is null ? "" : Problem(error));
                }
                else if (step.Kind == StepKind.Check && step.Place == place)
                {
                    page.Append(error is null ? "<p class=\"right\">✓ Every check passed.</p>\n" : Problem($"✗ {error}"));
                }
            }

            shownUpTo = place;
        }

        return page.Append("</body></html>\n").ToString();
    }

    private static string Listing(string text) => $"<pre>{Shown(text)}</pre>\n";

    private static string Problem(string text) => $"<p class=\"wrong\">{Shown(text)}</p>\n";

    private static string Shown(string text) => Escape(text.Length > MaxShownLength ? text[..MaxShownLength] + "..." : text);
}
