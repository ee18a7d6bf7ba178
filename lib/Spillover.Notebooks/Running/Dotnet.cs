using System.Runtime.InteropServices;

namespace Spillover.Notebooks;

/// <summary>The installation of .NET that runs this program.</summary>
internal static class Dotnet
{
    /// <summary>The full path of <c>dotnet</c>, which need not be on the PATH.</summary>
    public static string Host { get; } = Path.GetFullPath(
        OperatingSystem.IsWindows() ? "../../../dotnet.exe" : "../../../dotnet",
        RuntimeEnvironment.GetRuntimeDirectory());

    /// <summary>
    /// The environment of a process that runs cells. Half of its time goes to the JIT, mostly for the C# compiler's own
    /// methods, and these settings save a third of a notebook's processor time. Some must be made before it starts.
    /// </summary>
    public static Dictionary<string, string> KernelEnvironment() => new()
    {
        // A method is optimised after 4096 calls (the value is hexadecimal) rather than 30, so only hot ones are.
        ["DOTNET_TC_CallCountThreshold"] = "1000",

        // Calls are otherwise counted only after a pause in compiling, which a run of cells seldom leaves.
        ["DOTNET_TC_CallCountingDelayMs"] = "0",

        // Mapping each page of new code twice guards against injected code, which is what a kernel is there to run.
        ["DOTNET_EnableWriteXorExecute"] = "0",

        // A killed process would leave its diagnostic pipes behind.
        ["DOTNET_EnableDiagnostics"] = "0",

        // Restoring a package runs the SDK, which need not be on the PATH.
        ["DOTNET_HOST_PATH"] = Host,
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
    };
}
