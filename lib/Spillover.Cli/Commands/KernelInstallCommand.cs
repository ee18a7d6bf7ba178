using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Spillover.Cli;

/// <summary>Registers a Jupyter kernel with its own pinned copy of .NET Interactive, so that it starts in any folder.</summary>
internal sealed class KernelInstallCommand : CliCommand
{
    private const string Package = "Microsoft.dotnet-interactive";
    private const string Version = "1.0.712001";

    private static readonly string DotnetRoot = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
    private static readonly string Executable = OperatingSystem.IsWindows() ? ".exe" : "";

    private readonly Option<string> dataFolder = new("--data-dir")
    {
        HelpName = "DIR",
        Description = "Jupyter's data folder. Default: JUPYTER_DATA_DIR, else the user's own.",
    };

    public KernelInstallCommand()
        : base("kernel install", "Register the Jupyter kernel that the notebooks use.", "spillover kernel install") => Add(dataFolder);

    public override ExitCode Run(Invocation call)
    {
        var folder = Path.GetFullPath(Path.Combine(call.Get(dataFolder) ?? UserDataFolder(), "kernels", "spillover"));
        var tools = Path.Combine(folder, Version);
        var program = Path.Combine(tools, "dotnet-interactive" + Executable);
        if (!File.Exists(program) && !Install(tools, call))
        {
            return ExitCode.Failed;
        }

        AtomicFile.Write(Path.Combine(folder, "kernel.json"), Json.Format(new Dictionary<string, object>
        {
            // Without --http-local-only, the kernel's HTTP API listens on every network interface.
            ["argv"] = new[] { program, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}" },
            ["display_name"] = "C# (Spillover)",
            ["language"] = "C#",
            ["env"] = new Dictionary<string, string> { ["DOTNET_ROOT"] = DotnetRoot, ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1" },
        }));
        call.Output.WriteLine($"The kernel \"C# (Spillover)\" is installed in {folder}");
        return ExitCode.Success;
    }

    private static bool Install(string tools, Invocation call)
    {
        call.Error.WriteLine($"Installing {Package} {Version} from NuGet...");
        string[] arguments = ["tool", "install", Package, "--version", Version, "--tool-path", tools];
        using var dotnet = Process.Start(new ProcessStartInfo(Path.Combine(DotnetRoot, "dotnet" + Executable), arguments)
        {
            RedirectStandardOutput = true,
        })!;
        var report = dotnet.StandardOutput.ReadToEnd();
        dotnet.WaitForExit();
        if (dotnet.ExitCode != 0)
        {
            call.Error.WriteLine(
                $"{report}error: 'dotnet {string.Join(' ', arguments)}' failed. It needs the .NET SDK and access to NuGet.");
        }

        return dotnet.ExitCode == 0;
    }

    // The places that `jupyter --data-dir` reports, so that Jupyter need not be installed first.
    private static string UserDataFolder()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Environment.GetEnvironmentVariable("JUPYTER_DATA_DIR") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter")
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
            : Environment.GetEnvironmentVariable("XDG_DATA_HOME") is { Length: > 0 } data ? Path.Combine(data, "jupyter")
            : Path.Combine(home, ".local", "share", "jupyter");
    }
}
