using System.Text.Json;
using System.Text.RegularExpressions;

namespace Spillover.Book;

/// <summary>The text that the search page looks through: each passage of prose, each claim and each figure.</summary>
internal static partial class SearchIndex
{
    /// <summary>A longer formula is not readable as bare text.</summary>
    private const int LongestFormula = 16;

    /// <summary>The index as a script, since a page opened from a file may not fetch JSON.</summary>
    public static string Script(IEnumerable<Chapter> chapters)
    {
        var entries = chapters.SelectMany(chapter => chapter.Passages.Select(passage =>
            new { Page = TextOf(chapter.Title), passage.Kind, passage.Title, passage.Text, passage.Link }));
        return $"const passages = {JsonSerializer.Serialize(entries, JsonSerializerOptions.Web)};\n";
    }

    /// <summary>The words of some HTML, with each short formula spelt out and each long one elided.</summary>
    public static string TextOf(string html)
    {
        var spelt = Formula().Replace(html, formula =>
        {
            var bare = TexMarkup().Replace(formula.Groups["tex"].Value, "");
            return bare.Length > LongestFormula ? "…" : bare;
        });
        return Space().Replace(BookSite.TextOf(spelt), " ").Trim();
    }

    [GeneratedRegex("<svg class=\"formula\"[^>]*? aria-label=\"(?<tex>[^\"]*)\".*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Formula();

    [GeneratedRegex(@"\\(left|right|text|mathrm|operatorname|displaystyle|[,;!])|[\\{}_]")]
    private static partial Regex TexMarkup();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();
}

/// <summary>Something that a search can find. Its kind is text, claim or figure.</summary>
internal sealed record Passage(string Kind, string Title, string Text, string Link);
