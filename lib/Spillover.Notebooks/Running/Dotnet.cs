using System.Runtime.InteropServices;

namespace Spillover.Notebooks;

/// <summary>The installation of .NET that runs this program.</summary>
internal static class Dotnet
{
    /// <summary>The full path of <c>dotnet</c>, which need not be on the PATH.</summary>
    public static string Host { get; } = Path.GetFullPath(
        OperatingSystem.IsWindows() ? "../../../dotnet.exe" : "../../../dotnet",
        RuntimeEnvironment.GetRuntimeDirectory());

    /// <summary>The environment of a process that runs cells. Its other settings are in lib/Runtime.props.</summary>
    public static Dictionary<string, string> KernelEnvironment() => new()
    {
        // Mapping each page of new code twice guards against injected code, which is what a kernel is there to run.
        ["DOTNET_EnableWriteXorExecute"] = "0",

        // A killed process would leave its diagnostic pipes behind.
        ["DOTNET_EnableDiagnostics"] = "0",

        // Restoring a package runs the SDK, which need not be on the PATH.
        ["DOTNET_HOST_PATH"] = Host,
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
    };
}
