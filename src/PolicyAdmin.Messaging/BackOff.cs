namespace PolicyAdmin.Messaging;

/// <summary>The pace of retries during an outage: quick at first, then every five seconds, with a line in the log about once a minute.</summary>
internal static class BackOff
{
    public static TimeSpan After(int earlierFailures) => TimeSpan.FromSeconds(Math.Min(5, 0.1 * Math.Pow(2, earlierFailures)));

    public static bool IsWorthLogging(int earlierFailures) => earlierFailures % 12 == 0;

    /// <summary>Waits, and returns early with no exception when the service stops.</summary>
    public static async Task PauseAsync(TimeSpan pause, CancellationToken stopping) =>
        await Task.Delay(pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
