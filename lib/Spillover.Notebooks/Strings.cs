namespace Spillover.Notebooks;

/// <summary>Fits text to the messages and file names that the tool writes.</summary>
internal static class Strings
{
    public static string Shortened(this string text, int most) => text.Length > most ? text[..most] + "..." : text;

    /// <summary>The name, with a number after it if it is taken. It is added to the set.</summary>
    public static string UniqueAmong(this string name, HashSet<string> taken) =>
        Enumerable.Range(1, taken.Count + 1).Select(count => count == 1 ? name : $"{name}-{count}").First(taken.Add);
}
