using System.Text.RegularExpressions;

namespace Spillover.Display;

/// <summary>The parts of a check as a reader sees them: what it asserts, and what was shown and where.</summary>
internal static partial class CheckMarkup
{
    /// <summary>A domain longer than about a line would bury the formula that it qualifies, and is folded.</summary>
    private const int LongestDomainShown = 120;

    /// <summary>A check after its outcome, with what was found beneath it.</summary>
    /// <param name="check">The check.</param>
    /// <param name="withDomain">False if the domain is shown elsewhere, once for several checks.</param>
    public static Markup InFull(Check check, bool withDomain)
    {
        var badge = Badge.Of(check);
        return Labelled(badge.Label(badge.Word + ":"), check, Formulas(check.Wording), withDomain);
    }

    /// <summary>The two forms of a misprinted statement, with the symbols that differ highlighted.</summary>
    public static Markup Compared(Check printed, Check corrected, bool withDomain)
    {
        var (wrong, right) = Highlighted(printed, corrected);
        var passed = Badge.Of(corrected);
        return Labelled(Badge.Fails.Label("As printed, false:"), printed, wrong, withDomain)
            + Labelled(passed.Label($"Corrected, {passed.Word.ToLowerInvariant()}:"), corrected, right, withDomain);
    }

    public static (TexFormula[] Printed, TexFormula[] Corrected) Highlighted(Check printed, Check corrected)
    {
        var wrong = Formulas(printed.Wording);
        var right = Formulas(corrected.Wording);
        TexDifference.Highlight(wrong, Badge.Fails.Colour, right, Badge.Proved.Colour);
        return (wrong, right);
    }

    public static Markup Assertion(Wording wording) => Assertion(wording, Formulas(wording));

    public static Markup Domain(Check check)
    {
        // The label stands in for a bare "for".
        var wording = check.DomainWording;
        wording = wording.Words == "for" ? wording with { Words = "" } : wording;
        return wording.ToString().Length == 0 ? Markup.Empty : Markup.Aside($"Domain: {Assertion(wording)}.");
    }

    public static bool HasShortDomain(Check check) => check.DomainWording.ToString().Length <= LongestDomainShown;

    /// <summary>What was found. The word "proved" alone would only repeat the badge.</summary>
    public static Markup Detail(Check check) =>
        check.Summary == "proved" ? Markup.Empty : Markup.Aside(WithSymbols(Sentence(check.Summary), check));

    /// <summary>A line for each exception. These are never folded away.</summary>
    public static Markup Exceptions(IEnumerable<string> exceptions) => Markup.Lines(
        exceptions.Select(exception => Badge.Exception.Label("Exception:") + " " + Sentence(exception)));

    /// <summary>The steps of the proof, numbered, or nothing if there is none.</summary>
    public static Markup Proof(Check check) => Markup.Numbered(check.ProofSteps.Select(Assertion));

    /// <summary>
    /// In a few words, what stands behind the weakest of some checks that passed; nothing if all are proved.
    /// </summary>
    public static string Basis(IEnumerable<Check> checks)
    {
        var unproved = checks.Where(check => !check.IsProved).ToList();
        if (unproved.Count == 0)
        {
            return "";
        }

        var counts = unproved.Select(check => check.Points).Where(count => count > 1).ToList();
        if (counts.Count > 0)
        {
            return FormattableString.Invariant($"no counterexample in {counts.Min()} points");
        }

        return unproved.Max(check => check.Evidence) switch
        {
            Evidence.Sampled => "no counterexample in the cases tried",
            Evidence.Numerical => "computed numerically",
            _ => "computed exactly",
        };
    }

    private static Markup Labelled(Markup label, Check check, TexFormula[] formulas, bool withDomain)
    {
        var showsDomain = withDomain && HasShortDomain(check);
        var findings = Markup.Join(" ", Detail(check), showsDomain ? Domain(check) : Markup.Empty);
        var lines =
            Markup.Lines($"{label} {Assertion(check.Wording, formulas)}", findings, Exceptions(check.Exceptions));
        var proof = Proof(check);
        if (withDomain && !showsDomain)
        {
            var title = Markup.Aside(proof.IsEmpty ? "Domain" : "Domain and proof");
            return Markup.Paragraph(lines) + Markup.Fold(title, Markup.Paragraph(Domain(check)) + proof);
        }

        return Markup.Paragraph(lines) + (proof.IsEmpty ? proof : Markup.Fold(Markup.Aside("Proof"), proof));
    }

    private static Markup Assertion(Wording wording, TexFormula[] formulas)
    {
        // Outside its formula, a comma could be left to start a line.
        foreach (var formula in formulas.SkipLast(1))
        {
            formula.Parts.Add(new(","));
        }

        var typeset = formulas.Zip(wording.Formulas, (formula, written) => Markup.Math(formula, written.Text));
        return Markup.Join(" ", wording.Words, Markup.Join(new("&ensp; ", ", "), typeset));
    }

    private static TexFormula[] Formulas(Wording wording) =>
        Array.ConvertAll(wording.Formulas, formula => TexFormula.Parse(formula.Latex));

    /// <summary>Sets the names whose values a sentence gives as they are set in the formulas above it.</summary>
    private static Markup WithSymbols(string sentence, Check check)
    {
        // Splitting leaves the names at the odd places.
        var pieces = NameWithValue().Split(sentence).Select((piece, place) =>
            place % 2 == 1 && check.Justification.SymbolOf(piece) is { } tex ? Markup.Math(tex, piece) : piece);
        return Markup.Concat(pieces);
    }

    [GeneratedRegex(@"(?<=(?:,|\b(?:[Aa]t|of|in|changes)) )(\w+)(?= (?:=|is|changes|by) )")]
    private static partial Regex NameWithValue();

    private static string Sentence(string words) =>
        words.Length == 0 ? "" : char.ToUpperInvariant(words[0]) + words[1..].TrimEnd('.') + ".";
}
