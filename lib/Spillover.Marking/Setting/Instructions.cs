namespace Spillover.Marking;

/// <summary>What a handout tells a student: how to install, work and hand in.</summary>
internal static class Instructions
{
    /// <summary>The id of the cell that holds them.</summary>
    public const string CellId = "spillover-instructions";

    /// <summary>A plain file with the same words, for one who cannot open a notebook yet.</summary>
    public const string FileName = "START-HERE.md";

    private const string Tool = "dotnet bin/Spillover.Cli.dll";

    /// <summary>Puts them at the top of a worksheet, or under the opening cell of a whole lecture.</summary>
    public static void AddTo(Notebook copy, Assignment assignment, bool worksheet)
    {
        var opening = worksheet
            ? $"# Exercises: {TitleOf(assignment)}\n\nThese go with the lecture `{assignment.Master.Name}`."
            : "**This is your copy to hand in.** The exercises follow the lecture.";
        var added = Cell.Of("markdown", $"{opening} {Points(assignment)}\n\n{Steps(copy.Path)}");
        added.Metadata["deletable"] = false;
        added.Metadata["editable"] = false;

        // Older formats of notebook do not allow ids.
        if (copy.Cells.Exists(cell => cell.Node["id"] is not null))
        {
            added.Node["id"] = CellId;
        }

        copy.Cells.Insert(worksheet ? 0 : 1, added);
    }

    public static string Page(Assignment assignment, string notebook) =>
        $"# {TitleOf(assignment)}\n\nYour work goes in `{notebook}`.\n\n{Steps(notebook)}\n";

    private static string TitleOf(Assignment assignment) =>
        assignment.StudentSources.Where((_, place) => assignment.Master.Cells[place].IsMarkdown)
            .SelectMany(source => source.Split('\n'))
            .FirstOrDefault(line => line.StartsWith("# ", StringComparison.Ordinal))?[2..].Trim()
        ?? assignment.Master.Name;

    private static string Points(Assignment assignment)
    {
        var written = assignment.ByHand > 0 ? $", of which {assignment.ByHand} for work that a person marks" : "";
        return $"Points in all: {assignment.Possible + assignment.ByHand}{written}.";
    }

    private static string Steps(string notebook) => $"""
        1. **Install**, once. Get the [.NET 10 SDK](https://dotnet.microsoft.com/download), and either VS Code with its
           Jupyter extension, or JupyterLab. Keep the notebook in the folder that has `setup.csx` and `bin`. In a
           terminal in that folder, run `{Tool} kernel install`.
        2. **Work.** Open the notebook, choose the kernel "C# (Spillover)", and run the cells from the top with
           Shift+Enter. Write where a cell says YOUR CODE or YOUR ANSWER, and add cells as you need. Use the values that
           each exercise gives you, and the precision that it asks for. The checks that you see catch slips; the mark
           also depends on hidden ones.
        3. **Try it afresh.** Save, and run `{Tool} run "{notebook}" --keep-going`.
           This runs every cell in order, as marking will, and shows the result in `out/index.html`.
           It needs no Jupyter.
        4. **Hand in** the notebook alone, as an `.ipynb` file. Use the copy that you were given, and leave its first
           code cell as it is: a classmate's copy may have other values.
        """;
}
