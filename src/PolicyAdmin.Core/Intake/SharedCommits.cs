using System.Collections.Concurrent;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>
/// The fast path for events that come one to a request. Commits take turns under the journal's lock, so those that arrive during
/// one commit share the next. None is held back to wait for others, and each is answered only after its commit.
/// </summary>
public sealed class SharedCommits(IEventIntake intake) : IEventIntake, IDisposable
{
    private readonly ConcurrentQueue<Request> _waiting = new();
    private readonly SemaphoreSlim _turn = new(1);

    public async Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation) =>
        events is [{ Json.Length: <= EventReader.LargestEvent } only] && await ShareAsync(only).WaitAsync(cancellation) is { } outcome
            ? [outcome]
            : await intake.SubmitAsync(events, cancellation);

    public void Dispose() => _turn.Dispose();

    /// <summary>Takes no cancellation, since a sender that gives up must not end the commit of the others.</summary>
    private async Task<EventOutcome?> ShareAsync(IncomingEvent incoming)
    {
        var request = new Request(incoming);
        _waiting.Enqueue(request);
        await _turn.WaitAsync();
        try
        {
            if (!request.Outcome.Task.IsCompleted)
                await StoreWaitingAsync();
        }
        finally
        {
            _turn.Release();
        }

        return await request.Outcome.Task;
    }

    private async Task StoreWaitingAsync()
    {
        var group = new List<Request>();
        while (_waiting.TryDequeue(out var request))
            group.Add(request);

        try
        {
            foreach (var (request, outcome) in group.Zip(await intake.SubmitAsync(group.ConvertAll(request => request.Event), CancellationToken.None)))
                request.Outcome.SetResult(outcome);
        }
        catch (Exception error) when (error is StoreUnavailableException || group.Count == 1)
        {
            group.ForEach(request => request.Outcome.SetException(error));
        }
        catch (Exception)
        {
            // One event may be the cause, and must cost only itself: with no outcome, each is sent again alone.
            group.ForEach(request => request.Outcome.SetResult(null));
        }
    }

    private sealed record Request(IncomingEvent Event)
    {
        public TaskCompletionSource<EventOutcome?> Outcome { get; } = new();
    }
}
