using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Spillover.Marking;

/// <summary>
/// Makes names comparable, whatever a platform or a file system has done to their case, accents and spaces.
/// </summary>
internal static partial class Folding
{
    private const int MaxFileNameLength = 60;

    // Letters that Unicode does not split into a plain letter and an accent.
    private static readonly Dictionary<char, string> Plain = new()
    {
        ['ß'] = "ss",
        ['æ'] = "ae",
        ['œ'] = "oe",
        ['ø'] = "o",
        ['ł'] = "l",
        ['đ'] = "d",
        ['ð'] = "d",
        ['þ'] = "th",
        ['ı'] = "i",
    };

    /// <summary>The runs of letters and digits, in lower case and without accents.</summary>
    public static List<string> Words(string text)
    {
        // A file's name can hold half of a surrogate pair, which Normalize refuses.
        var whole = string.Concat(text.EnumerateRunes().Where(rune => rune.Value is not (0xFFFD or 0xFFFE)));
        var letters = whole.Normalize(NormalizationForm.FormD).ToLowerInvariant()
            .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)
            .Select(letter => Plain.GetValueOrDefault(letter) ?? letter.ToString());
        return [.. Word().Matches(string.Concat(letters)).Select(word => word.Value)];
    }

    /// <summary>Those words run together, so that "ID number" and "id_number" are one.</summary>
    public static string Key(string text) => string.Concat(Words(text));

    /// <summary>An id as part of a file's name on any system, which no earlier name in the set shares.</summary>
    public static string FileName(string id, HashSet<string> taken) => Short(Unsafe().Replace(id, "-"), taken);

    /// <summary>The same with only letters, digits and hyphens.</summary>
    public static string PageName(string id, HashSet<string> taken) => Short(NotWord().Replace(id, "-"), taken);

    private static string Short(string name, HashSet<string> taken)
    {
        var bare = name.Trim('-');
        return (bare.Length == 0 ? "student" : bare[..Math.Min(bare.Length, MaxFileNameLength)]).UniqueAmong(taken);
    }

    [GeneratedRegex(@"\W+")]
    private static partial Regex NotWord();

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+")]
    private static partial Regex Word();

    // All but letters and digits, and the dots and signs inside an email address.
    [GeneratedRegex(@"(?:[^\w.@+]|(?<!\w)[.@+]|[.@+](?!\w))+")]
    private static partial Regex Unsafe();
}
