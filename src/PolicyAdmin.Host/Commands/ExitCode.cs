namespace PolicyAdmin.Host.Commands;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Input was refused, or a check failed.</summary>
    public const int Refused = 1;

    public const int WrongUsage = 2;

    /// <summary>A service is out of reach.</summary>
    public const int OutOfReach = 3;

    /// <summary>What a shell reports for Ctrl+C.</summary>
    public const int Interrupted = 130;
}
