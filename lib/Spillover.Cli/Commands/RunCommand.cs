using System.CommandLine;

namespace Spillover.Cli;

/// <summary>The main job: executes notebooks and writes the book.</summary>
internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string[]> notebookPaths = new("NOTEBOOK")
    {
        Description = "Notebooks, or folders of them. "
            + "Default: those in ./notebooks, else those in this folder, else the program's own.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> outFolder =
        Flags.Text("--out", "DIR", "Where the book, the executed notebooks, figures/ and claims.json go.", "out");
    private readonly Option<bool> update =
        new("--update") { Description = "Also store the new outputs in the notebooks themselves, if all succeed." };
    private readonly Option<bool> keepGoing =
        new("--keep-going") { Description = "Run on after a cell fails, and write the book with the errors in it." };
    private readonly Option<int?> threads =
        Flags.Count("--threads", "N", "How many notebooks to run at once. Default: as many as cores and memory allow.");
    private readonly Option<bool> worker = Flags.Worker();

    public RunCommand()
        : base("run", "Execute notebooks and build the book.",
            "spillover run", "spillover run notebooks/01-pilyugin.ipynb --out draft --update")
    {
        Add(notebookPaths);
        AddOptions(outFolder, update, keepGoing, threads, worker);
    }

    public override ExitCode Run(Invocation call)
    {
        if (call.Get(worker))
        {
            NotebookWorker.Serve();
        }

        var folder = call.Get(outFolder)!;
        var notebooks = Find(call.Get(notebookPaths)!).Select(Notebook.Load).ToList();
        RefuseClashes(notebooks, folder, call.Get(update));
        Directory.CreateDirectory(folder);
        var stamps = notebooks.ToDictionary(notebook => notebook, notebook => File.GetLastWriteTimeUtc(notebook.Path));

        var book = new BookSite(notebooks, folder);
        var failures = new NotebookRunner(notebooks, call.Get(keepGoing), call) { Finished = book.Begin }
            .Execute(call.Get(threads) ?? NotebookRunner.DefaultThreads);
        failures.AddRange(book.Errors);
        if (Typesetter.Unavailable is { } reason)
        {
            call.Error.WriteLine($"warning: {reason}");
        }

        failures.AddRange(notebooks
            .Where(notebook => call.Get(update) && File.GetLastWriteTimeUtc(notebook.Path) != stamps[notebook])
            .Select(notebook => $"{notebook.Path} was saved during the run, so it is not updated. Run it again."));
        failures.ForEach(failure => call.Error.WriteLine($"error: {failure}"));
        if (failures.Count > 0 && !call.Get(keepGoing))
        {
            return ExitCode.Failed;
        }

        call.Cancellation.ThrowIfCancellationRequested();
        book.Write();
        foreach (var notebook in notebooks)
        {
            FigureRecord.KeepOnlyImages(notebook);
            notebook.Save(Path.Combine(folder, notebook.Name + ".ipynb"));
        }

        if (call.Get(update) && failures.Count == 0)
        {
            notebooks.ForEach(notebook => notebook.Save(notebook.Path));
            notebooks.Select(notebook => notebook.Folder).Distinct().ToList().ForEach(DifferencesPage.Refresh);
        }

        call.Output.Write(Summary(book));
        call.Output.WriteLine($"\nThe book is at {Path.GetFullPath(Path.Combine(folder, "index.html"))}");
        return failures.Count == 0 ? ExitCode.Success : ExitCode.Failed;
    }

    private static IEnumerable<string> Find(string[] paths)
    {
        if (paths.Length > 0)
        {
            return paths.SelectMany(path => Directory.Exists(path) ? FindIn(path) : [path])
                .DistinctBy(Path.GetFullPath);
        }

        string[] folders = ["notebooks", ".", WorkbookFiles.Notebooks];
        return folders.Where(Directory.Exists).Select(Notebook.PathsIn).FirstOrDefault(found => found.Length > 0)
            ?? throw new InputException("There are no notebooks here.");
    }

    private static string[] FindIn(string folder) => Notebook.PathsIn(folder) is { Length: > 0 } found
        ? found
        : throw new InputException($"There are no notebooks in '{folder}'.");

    private static void RefuseClashes(List<Notebook> notebooks, string folder, bool updating)
    {
        if (folder.Length == 0)
        {
            throw new InputException("--out needs the name of a folder.");
        }

        if (notebooks.GroupBy(notebook => notebook.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InputException(
                $"{string.Join(" and ", twins.Select(twin => twin.Path))} would have the same page. Rename one.");
        }

        if (!updating && notebooks.Find(notebook => Path.GetRelativePath(notebook.Folder, folder) == ".") is { } inside)
        {
            throw new InputException(
                $"--out {folder} would overwrite {inside.Path}. Choose another folder, or add --update.");
        }

        if (updating && notebooks.Exists(notebook => notebook.Folder == WorkbookFiles.Notebooks))
        {
            throw new InputException(
                "There are no notebooks here to update. 'spillover new DIR' makes a copy of the workbook to edit.");
        }
    }

    private static string Summary(BookSite book) => TextTable.Format(
        ["notebook", "figures", .. ClaimRecord.Columns],
        book.Chapters.Select(chapter => (object[])
            [chapter.Name, chapter.Figures.Count, .. ClaimRecord.Tally(chapter.Claims).Select(each => each.Count)]));
}
