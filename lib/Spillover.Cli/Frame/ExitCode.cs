namespace Spillover.Cli;

/// <summary>How the program ended. Outside scripts depend on these values.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>A computation or a check failed.</summary>
    Failed = 1,

    BadInput = 2,

    /// <summary>Stopped by Ctrl+C; the value is the one that shells give to an interrupt.</summary>
    Interrupted = 130,
}
