using PolicyAdmin.Core.Intake;
using PolicyAdmin.Messaging.Outgoing;

namespace PolicyAdmin.Integration.Tests.Messaging.Outgoing;

public sealed class RetryPaceTests
{
    [Fact]
    public void While_refused_it_tries_one_message_ever_more_rarely_and_once_accepted_it_doubles_at_once()
    {
        var clock = new Clock();
        var pace = new RetryPace(clock);
        (long Seconds, int Size) Next(bool isRefused)
        {
            pace.Record(new Relayed(pace.Size, isRefused ? 1 : 0));
            var from = clock.Seconds;
            while (!pace.IsDue)
                clock.Seconds++;
            return (clock.Seconds - from, pace.Size);
        }

        Assert.Equal([(5, 1), (10, 1), (20, 1), (40, 1), (60, 1), (60, 1)], Enumerable.Range(0, 6).Select(_ => Next(isRefused: true)).ToList());
        Assert.Equal([2, 4, 8, 16, 32, 64, 128, 256, 500, 500], Enumerable.Range(0, 10).Select(_ => Next(isRefused: false).Size).ToList());
        Assert.Equal((0, 500), Next(isRefused: false));
        Assert.Equal((5, 1), Next(isRefused: true));
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
