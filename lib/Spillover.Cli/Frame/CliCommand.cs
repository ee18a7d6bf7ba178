using System.CommandLine;

namespace Spillover.Cli;

/// <summary>A command of the program. Every concrete subclass in this assembly is found by reflection.</summary>
/// <param name="path">The command's name, after its group's if it has one, as in "kernel install".</param>
/// <param name="description">One sentence for --help.</param>
/// <param name="examples">Whole command lines for --help, each starting with "spillover".</param>
internal abstract class CliCommand(string path, string description, params string[] examples)
    : Command(path.Split(' ')[^1], description)
{
    public string FullName { get; } = path;

    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>
    /// Does the work. An <see cref="InputException"/> exits with 2 and a <see cref="SolverException"/> with 1.
    /// </summary>
    public abstract ExitCode Run(Invocation call);

    public void AddOptions(params Option[] options) => Array.ForEach(options, Add);
}
