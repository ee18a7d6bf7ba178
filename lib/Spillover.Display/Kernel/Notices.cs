namespace Spillover.Display;

/// <summary>The credits and licences that must go wherever the fonts or plotly.js are copied.</summary>
internal static class Notices
{
    public const string FileName = "NOTICES.txt";

    private static readonly string[] Parts = ["THIRD-PARTY-NOTICES.md", "SIL-OFL-1.1.txt"];

    public static string Text => string.Join("\n\n", Parts.Select(typeof(Notices).Assembly.ReadText));
}
