namespace PolicyAdmin.Messaging;

/// <summary>The pace of retries during an outage: quick at first, then every five seconds, with a line in the log about once a minute.</summary>
internal static class BackOff
{
    public static Task WaitAsync(int earlierFailures, CancellationToken cancellation) =>
        Task.Delay(TimeSpan.FromSeconds(Math.Min(5, 0.1 * Math.Pow(2, earlierFailures))), cancellation);

    public static bool IsWorthLogging(int earlierFailures) => earlierFailures % 12 == 0;
}
