using System.Text.RegularExpressions;

namespace Spillover.Notebooks;

/// <summary>
/// Reads the marked regions of a cell: nbgrader's solutions, hidden tests and mark schemes, and our trial answers.
/// </summary>
internal static partial class Markers
{
    /// <summary>The line that tells a student that a cell has hidden checks.</summary>
    public const string HiddenNotice =
        "// Marking also runs hidden checks here, so a tick from this cell does not yet mean that the answer is right.";

    public static bool AreIn(string source) => MarkerLine().IsMatch(source);

    /// <summary>The source without its marker lines.</summary>
    public static string Unmarked(string source) => MarkerLine().Replace(source, "");

    public static string WithoutTrials(string source) => TrialLine().Replace(source, "");

    /// <summary>The code of each <c>// ALSO RIGHT:</c> line, or of each <c>// WRONG:</c> line.</summary>
    public static List<string> Trials(string source, bool right) =>
        [.. TrialLine().Matches(source).Where(line => line.Groups["right"].Success == right)
            .Select(line => line.Groups["code"].Value)];

    /// <summary>The regions of a source and the text between them, in order.</summary>
    /// <param name="source">A cell's text.</param>
    /// <param name="reportFault">Is told of each marker that does not pair up.</param>
    public static List<Part> Split(string source, Action<string>? reportFault = null)
    {
        var parts = new List<Part>();
        var start = 0;
        string? open = null;
        foreach (Match line in MarkerLine().Matches(source))
        {
            var begins = line.Groups["begin"].Success;
            var region = line.Groups["region"].Value.ToUpperInvariant();
            if (begins ? open is not null : open != region)
            {
                var fault = open is null ? "ends a region that was not begun" : $"comes inside a {open} region";
                reportFault?.Invoke($"'{line.Value.Trim()}' {fault}.");
            }

            var end = begins ? line.Index : line.Index + line.Length;
            parts.Add(new(source[start..end], open));
            start = end;
            open = begins ? region : null;
        }

        if (open is not null)
        {
            reportFault?.Invoke($"A {open} region is not ended. Each marker needs a line of its own.");
        }

        return [.. parts, new(source[start..], open)];
    }

    // As in nbgrader, any line that contains a marker. A line that holds nothing else may also be in the wrong case.
    [GeneratedRegex(
        """
        ^(?: .*? (?:(?<begin>BEGIN)|END) [ \t]+ (?<region>SOLUTION|HIDDEN\ TEST|MARK\ SCHEME) .*
           | [^\w\n]* (?i: (?:(?<begin>BEGIN)|END) [ \t]+ (?<region>SOLUTION|HIDDEN\ TEST|MARK\ SCHEME) S? ) [^\w\n]*
         )$\n?
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex MarkerLine();

    [GeneratedRegex(@"^[ \t]*//[ \t]*(?:(?<right>ALSO RIGHT)|WRONG):(?<code>.*)\n?", RegexOptions.Multiline)]
    private static partial Regex TrialLine();

    /// <param name="Text">Whole lines, with the markers if it is a region.</param>
    /// <param name="Region">The marker's name, or null for text that students see.</param>
    public sealed record Part(string Text, string? Region)
    {
        public bool IsSolution => Region == "SOLUTION";

        public bool IsHiddenTest => Region == "HIDDEN TEST";
    }
}
