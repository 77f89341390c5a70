using System.Text;
using MassTransit;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using RabbitMQ.Client;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>An event that failed again, and is back in the error queue.</summary>
public sealed record FailedAgain(string? EventId, string Reason);

/// <summary>How a retry went. <paramref name="Failures"/> holds the first hundred of those that <paramref name="Failed"/>.</summary>
public sealed record ErrorsRetried(long Tried, long Stored, long Duplicates, long Rejected, long Failed, IReadOnlyList<FailedAgain> Failures);

/// <summary>Sends the error queue back through intake. A message leaves the queue only after its outcome is committed.</summary>
public sealed class ErrorQueueRetry
{
    private const int MostFailuresListed = 100;

    private readonly Dictionary<Outcome, long> _outcomes = [];
    private readonly List<FailedAgain> _failures = [];
    private readonly ErrorQueue _queue;
    private readonly IEventIntake _intake;
    private long _failed;

    private ErrorQueueRetry(ErrorQueue queue, IEventIntake intake)
    {
        _queue = queue;
        _intake = intake;
    }

    /// <exception cref="StoreUnavailableException">The broker or the database is unavailable. What was not stored is still in the queue.</exception>
    public static async Task<ErrorsRetried> RunAsync(string rabbitMqUrl, IEventIntake intake, string actor, CancellationToken cancellation)
    {
        await using var connection = new BrokerConnection(BrokerUrl.Parse(rabbitMqUrl));
        await connection.OpenAsync(cancellation);
        using var queue = new ErrorQueue(connection);
        return await new ErrorQueueRetry(queue, intake).RunAsync(actor, cancellation);
    }

    /// <summary>One that the broker moved here is still as its sender wrote it.</summary>
    private static IncomingEvent EventOf(BasicGetResult message, string actor)
    {
        var properties = message.BasicProperties;
        var typeHeader = properties.Headers?.TryGetValue(MessageHeaders.MessageType, out var header) == true ? header as byte[] : null;
        var json = EventBody.Unwrap(message.Body.ToArray(), typeHeader is null ? null : Encoding.UTF8.GetString(typeHeader));
        return new IncomingEvent(json, $"{RawEventDeserializer.ActorOf(properties)}, retried by {actor}");
    }

    private async Task<ErrorsRetried> RunAsync(string actor, CancellationToken cancellation)
    {
        // Those that fail again go to the back, so the work ends with the messages that were there at the start.
        long left = await _queue.CountAsync(cancellation);
        while (await TakeAsync(Math.Min(left, EventQueue.BatchSize), cancellation) is [_, ..] batch)
        {
            await SubmitAsync(batch.ConvertAll(message => EventOf(message, actor)), cancellation);
            foreach (var message in batch)
                await _queue.RemoveAsync(message, cancellation);
            left -= batch.Count;
        }

        // Its answer shows that the broker has read the acknowledgements before it.
        await _queue.CountAsync(cancellation);
        return new ErrorsRetried(
            Tried: _outcomes.Values.Sum() + _failed,
            Stored: Count(Outcome.Accepted) + Count(Outcome.Waiting),
            Duplicates: Count(Outcome.Duplicate),
            Rejected: Count(Outcome.Rejected) + Count(Outcome.Conflict),
            _failed,
            _failures);
    }

    private long Count(Outcome outcome) => _outcomes.GetValueOrDefault(outcome);

    private async Task<List<BasicGetResult>> TakeAsync(long most, CancellationToken cancellation)
    {
        var batch = new List<BasicGetResult>();
        while (batch.Count < most && await _queue.TakeAsync(cancellation) is { } message)
            batch.Add(message);
        return batch;
    }

    private async Task SubmitAsync(List<IncomingEvent> events, CancellationToken cancellation)
    {
        try
        {
            foreach (var outcome in await _intake.SubmitAsync(events, cancellation))
                _outcomes[outcome.Outcome] = Count(outcome.Outcome) + 1;
        }
        catch (Exception error) when (error is not (StoreUnavailableException or OperationCanceledException))
        {
            if (events is [var alone])
            {
                await _queue.AddAsync(alone, error, cancellation);
                if (_failed++ < MostFailuresListed)
                    _failures.Add(new FailedAgain(EventReader.Read(alone.Json).EventId, error.Message));
                return;
            }

            foreach (var incoming in events)
                await SubmitAsync([incoming], cancellation);
        }
    }
}
