using PolicyAdmin.Core;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace PolicyAdmin.Messaging.Outgoing;

/// <summary>A message that the broker did not take, by its place in the list that was published.</summary>
internal sealed record Refusal(int Place, string Type, string Reason);

/// <summary>Publishes messages, and tells a refusal from an outage. One caller at a time may use it.</summary>
internal sealed class Publisher(BrokerConnection connection, BrokerUrl url)
{
    private const string QueueRefused = "a subscriber's queue refused it, as a full one with overflow=reject-publish does";
    private const string NotConfirmed = "a subscriber's queue did not confirm it in time";

    // A refusal may end its channel, so each type has its own.
    private readonly Dictionary<string, IChannel> _channels = [];

    /// <summary>Returns when the broker has confirmed or refused each message.</summary>
    /// <exception cref="StoreUnavailableException">The broker is unavailable, and may or may not have any of them.</exception>
    public async Task<List<Refusal>> PublishAsync(IReadOnlyList<object> messages, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(BrokerConnection.Patience);
        try
        {
            var types = messages.Select(message => message.GetType().Name).ToList();
            var closedTo = await OpenChannelsAsync(types.Distinct(), timeout.Token);
            var reasons = await Task.WhenAll(messages.Zip(types, async (message, type) =>
                closedTo.GetValueOrDefault(type) ?? await RefusalOfAsync(message, type, timeout.Token)));
            if (reasons.Contains(NotConfirmed))
                await RequireAnswerAsync(cancellation);
            return [.. reasons.Select((reason, place) => reason is null ? null : new Refusal(place, types[place], reason)).OfType<Refusal>()];
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && (error is OperationCanceledException || BrokerConnection.IsBrokerError(error)))
        {
            AbandonChannels();
            throw new StoreUnavailableException($"RabbitMQ did not confirm {messages.Count.Counted("message")}.", error);
        }
    }

    /// <summary>Gives the types whose exchange the broker refuses, with its reasons.</summary>
    private async Task<Dictionary<string, string>> OpenChannelsAsync(IEnumerable<string> types, CancellationToken timeout)
    {
        var closedTo = new Dictionary<string, string>();
        foreach (var type in types.Where(type => _channels.GetValueOrDefault(type) is not { IsOpen: true }))
        {
            _channels.GetValueOrDefault(type)?.Abandon();
            _channels[type] = await connection.NewChannelAsync(timeout);
            try
            {
                await _channels[type].ExchangeDeclareAsync(Envelope.ExchangeOf(type), ExchangeType.Fanout, durable: true, cancellationToken: timeout);
            }
            catch (OperationInterruptedException error) when (BrokerConnection.IsRefusal(error))
            {
                closedTo[type] = ReasonOf(error);
            }
        }

        return closedTo;
    }

    /// <summary>Publishes one message, and gives null if the broker has it.</summary>
    private async Task<string?> RefusalOfAsync(object message, string type, CancellationToken timeout)
    {
        var envelope = Envelope.Of(message, url.Address);
        try
        {
            await _channels[type].BasicPublishAsync(Envelope.ExchangeOf(type), "", mandatory: false, envelope.Properties, envelope.Body, timeout);
            return null;
        }
        catch (PublishException)
        {
            return QueueRefused;
        }
        catch (OperationInterruptedException error) when (BrokerConnection.IsRefusal(error))
        {
            return ReasonOf(error);
        }
        catch (OperationCanceledException)
        {
            return NotConfirmed;
        }
    }

    /// <summary>Silence counts as a refusal only if the broker answers something else. Otherwise this throws.</summary>
    private async Task RequireAnswerAsync(CancellationToken cancellation)
    {
        AbandonChannels();
        if (connection.Alarm is not null)
            throw new OperationCanceledException();

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(BrokerConnection.Patience / 3);
        (await connection.NewChannelAsync(timeout.Token)).Abandon();
    }

    private void AbandonChannels()
    {
        foreach (var channel in _channels.Values)
            channel.Abandon();
        _channels.Clear();
    }

    private static string ReasonOf(OperationInterruptedException error) => error.ShutdownReason?.ReplyText ?? error.Message;
}
