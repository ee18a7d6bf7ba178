namespace Spillover.Marking;

/// <summary>Takes the secret parts out of a cell, and puts a prompt where the student is to write.</summary>
internal static class StudentSource
{
    private const string CodePrompt = "// YOUR CODE HERE", TextPrompt = "YOUR ANSWER HERE";

    /// <summary>The source as a student gets it.</summary>
    /// <exception cref="InputException">
    /// The markers do not pair up, so that something secret might be left in.
    /// </exception>
    public static string Of(Cell cell)
    {
        var role = CellRole.Of(cell);
        var parts = Markers.Split(cell.Source, fault => throw new InputException(fault));
        if (role.IsAnswer && !parts.Exists(part => part.IsSolution))
        {
            parts = [new(cell.Source, "SOLUTION")];
        }

        var text = "";
        var place = 0;
        foreach (var part in parts)
        {
            if (part.Region is null)
            {
                text += role.IsAnswer ? Markers.WithoutTrials(part.Text) : part.Text;
            }
            else if (part.IsSolution && role.IsAnswer)
            {
                text += cell.IsCode
                    ? Prompt(part.Text, ScriptNames.MustReturnAt(cell.Source, place))
                    : TextPrompt + "\n";
            }

            place += part.Text.Length;
        }

        if (text == cell.Source)
        {
            return text;
        }

        var isAllHidden = role.IsCheck && string.IsNullOrWhiteSpace(text);
        return isAllHidden ? $"// The checks for {role.Id} are hidden." : text.TrimEnd();
    }

    // Only a function body needs a statement in order to compile. Anywhere else, one that throws would stop the
    // notebook.
    private static string Prompt(string solution, bool mustReturn)
    {
        var indent = solution[..(solution.Length - solution.TrimStart(' ', '\t').Length)];
        string[] lines = mustReturn
            ? [CodePrompt, "throw new System.NotImplementedException();"]
            : [CodePrompt, .. ScriptText.Answered(solution).Select(name => $"// {name}.Answer(...);")];
        return string.Concat(lines.Select(line => $"{indent}{line}\n"));
    }
}
