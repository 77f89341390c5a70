using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging.Outgoing;

/// <summary>
/// When the refused messages of one type are tried again, and how many. The healthy subscribers get each try as a repeat,
/// so a try starts with one message, and takes twice as many each time that all are accepted.
/// </summary>
internal sealed class RetryPace(TimeProvider clock)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private TimeSpan _pause = TimeSpan.Zero;
    private long _lastTry = clock.GetTimestamp();

    public int Size { get; private set; } = 1;

    public bool IsDue => clock.GetElapsedTime(_lastTry) >= _pause;

    public void Record(Relayed retry)
    {
        _lastTry = clock.GetTimestamp();
        if (retry is { Tried: > 0, Refused: 0 })
        {
            _pause = TimeSpan.Zero;
            Size = Math.Min(2 * Size, IOutbox.MessagesAtOnce);
            return;
        }

        _pause = retry.Tried == 0 ? ShortestPause : TimeSpan.FromTicks(Math.Clamp(2 * _pause.Ticks, ShortestPause.Ticks, LongestPause.Ticks));
        Size = 1;
    }
}
