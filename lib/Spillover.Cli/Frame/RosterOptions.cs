using System.CommandLine;

namespace Spillover.Cli;

/// <summary>The options that name a class list.</summary>
internal sealed class RosterOptions
{
    private readonly Option<string> file =
        Flags.Text("--roster", "FILE", "The class list, as CSV from Moodle, Canvas or a spreadsheet.");
    private readonly Option<string> idColumn =
        Flags.Text("--id-column", "NAME", "The heading of the class list's ids. Default: found from the headings.");
    private readonly Option<string> encoding =
        Flags.Text("--encoding", "NAME", "The class list's legacy code page, such as windows-1251.");

    public void AddTo(CliCommand command) => command.AddOptions(file, idColumn, encoding);

    /// <summary>The class list, or null if none was given.</summary>
    public Roster? Load(Invocation call)
    {
        if (call.Get(file) is not { } path)
        {
            return call.Get(idColumn) is null && call.Get(encoding) is null
                ? null
                : throw new InputException("--id-column and --encoding describe the file given with --roster.");
        }

        var roster = Roster.Load(path, call.Get(idColumn), call.Get(encoding));
        if (roster.Warning is not null)
        {
            call.Error.WriteLine($"warning: {roster.Warning}");
        }

        return roster;
    }
}
