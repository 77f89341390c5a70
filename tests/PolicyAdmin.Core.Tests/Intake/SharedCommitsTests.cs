using System.Text;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Core.Tests.Intake;

public sealed class SharedCommitsTests : IDisposable
{
    private readonly HeldIntake _store = new();
    private readonly SharedCommits _intake;

    public SharedCommitsTests() => _intake = new SharedCommits(_store);

    public void Dispose() => _intake.Dispose();

    [Fact]
    public async Task Events_that_arrive_during_a_commit_share_the_next_and_get_their_own_outcomes()
    {
        Task<string?>[] sent = [SendAsync("a"), SendAsync("b"), SendAsync("c"), SendAsync("d")];
        Assert.DoesNotContain(sent, one => one.IsCompleted);
        _store.Open();

        Assert.Equal("a b c d", string.Join(' ', await Task.WhenAll(sent)));
        Assert.Equal(["a", "b c d"], _store.Batches);
    }

    [Fact]
    public async Task An_event_on_which_storing_fails_costs_only_itself()
    {
        var (first, good, bad, last) = (SendAsync("a"), SendAsync("b"), SendAsync("poison"), SendAsync("c"));
        _store.Open();

        await Assert.ThrowsAsync<InvalidOperationException>(() => bad);
        Assert.Equal("a b c", string.Join(' ', await Task.WhenAll(first, good, last)));
    }

    [Fact]
    public async Task An_outage_is_told_to_all_who_shared_the_commit_and_the_next_goes_through()
    {
        var (first, second, third) = (SendAsync("a"), SendAsync("b"), SendAsync("outage"));
        _store.Open();

        Assert.Equal("a", await first);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => second);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => third);
        Assert.Equal("c", await SendAsync("c"));
        Assert.Equal(["a", "b outage", "c"], _store.Batches);
    }

    [Fact]
    public async Task A_sender_that_gives_up_does_not_end_the_commit_of_the_others()
    {
        using var patience = new CancellationTokenSource();
        var (first, impatient, last) = (SendAsync("a"), SendAsync("b", patience.Token), SendAsync("c"));
        await patience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impatient);
        _store.Open();

        Assert.Equal("a c", string.Join(' ', await Task.WhenAll(first, last)));
    }

    private async Task<string?> SendAsync(string id, CancellationToken cancellation = default) =>
        Assert.Single(await _intake.SubmitAsync([new IncomingEvent(Encoding.UTF8.GetBytes(id), "test")], cancellation)).EventId;

    /// <summary>Commits nothing until it is opened, and answers each event with its own text as the id.</summary>
    private sealed class HeldIntake : IEventIntake
    {
        private readonly TaskCompletionSource _opened = new();

        public System.Collections.Concurrent.ConcurrentQueue<string> Batches { get; } = [];

        public void Open() => _opened.SetResult();

        public async Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
        {
            await _opened.Task.WaitAsync(cancellation);
            var ids = events.Select(one => Encoding.UTF8.GetString(one.Json.Span)).ToList();
            Batches.Enqueue(string.Join(' ', ids));
            return ids.Contains("poison") ? throw new InvalidOperationException("The event cannot be stored.")
                : ids.Contains("outage") ? throw new StoreUnavailableException("The database is away.")
                : ids.ConvertAll(id => new EventOutcome(id, Outcome.Accepted, null, [], []));
        }
    }
}
