using System.CommandLine;

namespace Spillover.Cli;

/// <summary>Registers a copy of our kernel with Jupyter, which then works whatever becomes of this program.</summary>
internal sealed class KernelInstallCommand : CliCommand
{
    private readonly Option<string> dataFolder =
        Flags.Text("--data-dir", "DIR", "Jupyter's data folder. Default: JUPYTER_DATA_DIR, else the user's own.");

    public KernelInstallCommand()
        : base("kernel install", "Register the Jupyter kernel that the notebooks use.", "spillover kernel install") =>
        Add(dataFolder);

    public override ExitCode Run(Invocation call)
    {
        var data = call.Get(dataFolder) ?? KernelSpec.UserDataFolder();
        if (data.Length == 0)
        {
            throw new InputException("--data-dir needs the name of a folder.");
        }

        call.Output.WriteLine($"The kernel \"{KernelSpec.DisplayName}\" is installed in {KernelSpec.Install(data)}");
        return ExitCode.Success;
    }
}
