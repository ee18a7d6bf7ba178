using System.Text.RegularExpressions;

namespace Spillover.Cli;

/// <summary>
/// Reads code as text. Outside its own process, a student's code must not meet the C# parser, whose stack deep nesting can overflow.
/// </summary>
internal static partial class ScriptText
{
    /// <summary>The exercises that code hands in an answer to.</summary>
    public static List<string> Answered(string code) =>
        [.. AnswerCall().Matches(WithoutComments(code)).Select(call => call.Groups["name"].Value).Distinct()];

    /// <summary>The code without its comments and white space.</summary>
    public static string Bare(string code) => string.Concat(WithoutComments(code).Where(letter => !char.IsWhiteSpace(letter)));

    private static string WithoutComments(string code) =>
        StringOrComment().Replace(code, found => found.Value[0] == '"' ? found.Value : " ");

    // Whatever is begun also ends at the end of the line or of the text, so the time is linear.
    [GeneratedRegex("""
        "(?>(?:\\.|[^"\\\n])*)"?|//.*|/\*(?s:.*?)(?:\*/|\z)
        """)]
    private static partial Regex StringOrComment();

    [GeneratedRegex(@"\b(?<name>(?>\w+))\s*\.Answer\s*\(")]
    private static partial Regex AnswerCall();
}
