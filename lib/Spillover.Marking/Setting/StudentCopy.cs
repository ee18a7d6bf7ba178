using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Spillover.Marking;

/// <summary>Makes the notebook that a student is given, and reads back what it records about itself.</summary>
internal static partial class StudentCopy
{
    private const string Section = "spillover", SeedKey = "seed", HashKey = "assigned", ExercisesKey = "exercises";

    /// <summary>The master without its solutions, hidden checks and outputs, and with instructions.</summary>
    /// <param name="assignment">What is set.</param>
    /// <param name="seed">Empty to keep the master's values.</param>
    /// <param name="worksheet">Whether to leave out the lecture.</param>
    /// <param name="fileName">The name that the instructions use, if it is not the master's.</param>
    public static Notebook Of(Assignment assignment, string seed, bool worksheet = false, string? fileName = null)
    {
        var copy = assignment.Master.Copy(fileName ?? Path.GetFileName(assignment.Master.Path));
        var cells = copy.Cells.ToList();
        copy.Cells.Clear();
        foreach (var (place, cell) in cells.Index())
        {
            var role = assignment.Roles[place];
            var isSpare = (worksheet || assignment.LeftOut.Contains(place)) && !assignment.Needed.Contains(place);
            var source = isSpare ? assignment.UsingsOnly(place) : assignment.CopySources[place];
            var wasAllSecret = string.IsNullOrWhiteSpace(source) && source != cell.Source;
            if (source is null || (wasAllSecret && !role.IsGraded && !role.IsAnswer))
            {
                continue;
            }

            var hidesChecks = role.IsCheck && Markers.Split(cell.Source).Exists(part => part.IsHiddenTest);
            var notice = hidesChecks ? $"\n{Markers.HiddenNotice}" : "";
            cell.Source =
                cell.IsCode ? source + notice : Links.Living(source, assignment.Files, keepAnchors: !worksheet);
            Strip(cell, role);
            copy.Cells.Add(cell);
        }

        // In the cell that starts the notebook, so that no student can run an exercise with the published values by
        // mistake.
        var first = copy.Cells.Find(cell => cell.IsCode && WorkbookFiles.ImportsSetup(cell.Source));
        if (seed.Length > 0 && first is not null)
        {
            var literal = SymbolDisplay.FormatLiteral(seed, quote: true);
            first.Source += $"\n\n{nameof(Exercise)}.{nameof(Exercise.UseSeed)}({literal});";
        }

        Instructions.AddTo(copy, assignment, worksheet);
        copy.Metadata.Remove("widgets");
        copy.Metadata[Section] =
            new JsonObject { [SeedKey] = seed, [HashKey] = Hash(copy), [ExercisesKey] = assignment.Selection ?? "" };
        return copy;
    }

    /// <summary>The exercises that the copy sets: empty for all, and null if it does not say.</summary>
    public static string? RecordedSelection(Notebook notebook) => Recorded(notebook, ExercisesKey);

    /// <summary>Whether a notebook is a student copy that nobody has written in.</summary>
    public static bool IsUntouched(Notebook notebook) => Recorded(notebook, HashKey) == Hash(notebook);

    /// <summary>The seed that the copy was made with, unless an editor has dropped its metadata.</summary>
    public static string? RecordedSeed(Notebook notebook) => Recorded(notebook, SeedKey);

    /// <summary>The seed that the copy's code sets, if any.</summary>
    public static string? SeedInCode(Notebook notebook) => notebook.Cells.Where(cell => cell.IsCode)
        .SelectMany(cell => SeedLine().Matches(cell.Source))
        .Select(line => SyntaxFactory.ParseToken(line.Groups["seed"].Value).ValueText)
        .LastOrDefault();

    /// <summary>A cell's text without the lines that a copy adds.</summary>
    public static string WithoutAdditions(string source) =>
        SeedLine().Replace(source, "").Replace(Markers.HiddenNotice, "");

    private static string? Recorded(Notebook notebook, string key) =>
        (notebook.Metadata[Section] as JsonObject)?[key].AsText();

    private static string Hash(Notebook notebook) => Fingerprint.OfSources(notebook.Cells);

    private static void Strip(Cell cell, CellRole role)
    {
        if (cell.IsCode)
        {
            cell.SetOutputs([], executionCount: null);
        }

        if (cell.Node["attachments"] is JsonObject attachments)
        {
            attachments.Select(attachment => attachment.Key)
                .Where(name => !Uri.UnescapeDataString(cell.Source).Contains($"attachment:{name}"))
                .ToList().ForEach(name => attachments.Remove(name));
        }

        if (role.Id is not null)
        {
            cell.Metadata["deletable"] = false;
            cell.Metadata["editable"] = !role.IsLocked;
        }
    }

    [GeneratedRegex("""^Exercise\.UseSeed\((?<seed>".*")\);""", RegexOptions.Multiline)]
    private static partial Regex SeedLine();
}
