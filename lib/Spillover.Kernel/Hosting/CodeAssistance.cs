using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Formatting;
using Microsoft.CodeAnalysis.Host.Mef;
using Microsoft.CodeAnalysis.Text;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using Position = Microsoft.DotNet.Interactive.LinePosition;

namespace Spillover.Hosting;

/// <summary>Names that could replace the code from <paramref name="Start"/> up to the cursor.</summary>
internal sealed record Completions(int Start, IReadOnlyList<(string Name, string Kind)> Matches);

/// <summary>Answers an editor's questions about unfinished code. A cursor is an index into the string.</summary>
internal static class CodeAssistance
{
    /// <summary>
    /// For a process that no editor will ask. Its kernels then start without loading the compiler's features for
    /// editors. It must be called before the first is made.
    /// </summary>
    public static void Forgo() =>
        SetDefaultAssemblies(null, [typeof(Workspace).Assembly, typeof(CSharpFormattingOptions).Assembly]);

    /// <summary>The names that start with the word before the cursor. Case counts, unless nothing then fits.</summary>
    public static Completions Complete(this CSharpHost host, string code, int cursor)
    {
        var start = StartOfWord(code, cursor);
        var prefix = code[start..cursor];
        var offered = host.Ask<CompletionsProduced>(new RequestCompletions(code, PositionOf(code, cursor)));

        // A directive is offered whole, with the #! that has been typed already.
        var names = (offered?.Completions ?? [])
            .Select(item => (Name: (item.FilterText ?? item.DisplayText).TrimStart('#', '!'), Kind: item.Kind ?? ""))
            .Where(item => item.Name != Checkpoints.Variable)
            .DistinctBy(item => item.Name)
            .ToList();
        var matches = names.FindAll(item => item.Name.StartsWith(prefix, StringComparison.Ordinal));
        if (matches.Count == 0)
        {
            matches = names.FindAll(item => item.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        }

        return new(start, matches);
    }

    /// <summary>The signature and doc comment of the name at the cursor, or else of the call around it.</summary>
    public static string? Describe(this CSharpHost host, string code, int cursor)
    {
        var start = StartOfWord(code, cursor);
        var end = cursor + code.Skip(cursor).TakeWhile(SyntaxFacts.IsIdentifierPartCharacter).Count();
        var ofName = SyntaxFacts.IsValidIdentifier(code[start..end])
            ? host.Overloads(code[..end] + "(", end + 1) ?? host.Hover(code, start)
            : null;

        if ((ofName ?? host.Overloads(code, cursor)) is { } help)
        {
            return help;
        }

        // Just after a call's closing bracket, that call is meant.
        return cursor > 0 ? host.Overloads(code, cursor - 1) : null;
    }

    /// <summary>Whether a console should run the code rather than wait for another line.</summary>
    public static bool IsComplete(string code) => SyntaxFactory.IsCompleteSubmission(ScriptSyntax.Parse(code));

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "set_DefaultAssemblies")]
    private static extern void SetDefaultAssemblies(MefHostServices? owner, ImmutableArray<Assembly> assemblies);

    private static string? Overloads(this CSharpHost host, string code, int cursor)
    {
        var help = host.Ask<SignatureHelpProduced>(new RequestSignatureHelp(code, PositionOf(code, cursor)));
        var entries = (help?.Signatures ?? []).Select(overload => Entry(overload.Label, overload.Documentation.Value));
        return entries.Any() ? string.Join("\n\n", entries) : null;
    }

    private static string? Hover(this CSharpHost host, string code, int cursor)
    {
        var hover = host.Ask<HoverTextProduced>(new RequestHoverText(code, PositionOf(code, cursor)));
        var parts = hover?.Content.FirstOrDefault()?.Value.Split("\r\n> ", 2);
        return parts is [{ Length: > 0 } signature, .. var comment] ? Entry(signature, string.Concat(comment)) : null;
    }

    private static string Entry(string signature, string comment)
    {
        var lines = comment.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return string.Join("\n    ", lines.Prepend(signature));
    }

    private static int StartOfWord(string code, int cursor) =>
        cursor - code[..cursor].Reverse().TakeWhile(SyntaxFacts.IsIdentifierPartCharacter).Count();

    private static Position PositionOf(string code, int cursor)
    {
        var place = SourceText.From(code).Lines.GetLinePosition(cursor);
        return new(place.Line, place.Character);
    }
}
