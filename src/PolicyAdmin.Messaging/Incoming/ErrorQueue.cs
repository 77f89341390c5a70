using System.Net.Mime;
using MassTransit;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>
/// Holds the events on which the intake itself failed, and those that the broker gave up delivering. Invalid ones are rejections, and never come here.
/// Its methods throw <see cref="StoreUnavailableException"/> where the broker is unavailable or refuses.
/// </summary>
internal sealed class ErrorQueue(BrokerConnection connection) : IDisposable
{
    public const string Name = $"{EventQueue.Name}_error";

    private readonly SemaphoreSlim _turn = new(1);
    private IChannel? _channel;

    public Task<uint> CountAsync(CancellationToken cancellation) => AskAsync((channel, timeout) => channel.MessageCountAsync(Name, timeout), cancellation);

    public Task AddAsync(IncomingEvent incoming, Exception cause, CancellationToken cancellation)
    {
        var properties = new BasicProperties
        {
            Persistent = true,
            ContentType = MediaTypeNames.Application.Json,
            Headers = new Dictionary<string, object?> { [MessageHeaders.FaultExceptionType] = cause.GetType().FullName },
        };

        // Unless it is mandatory, the broker confirms a message that no queue took.
        return AskAsync((channel, timeout) => channel.BasicPublishAsync(Name, "", mandatory: true, properties, incoming.Json, timeout), cancellation);
    }

    /// <summary>The next message, or null. It goes back to the queue unless it is removed before the connection closes.</summary>
    public Task<BasicGetResult?> TakeAsync(CancellationToken cancellation) =>
        AskAsync((channel, timeout) => channel.BasicGetAsync(Name, autoAck: false, timeout), cancellation);

    public Task RemoveAsync(BasicGetResult message, CancellationToken cancellation) =>
        AskAsync((channel, timeout) => channel.BasicAckAsync(message.DeliveryTag, multiple: false, timeout), cancellation);

    public void Dispose() => _turn.Dispose();

    private Task<bool> AskAsync(Func<IChannel, CancellationToken, ValueTask> ask, CancellationToken cancellation) => AskAsync(
        async (channel, timeout) =>
        {
            await ask(channel, timeout);
            return true;
        },
        cancellation);

    private async Task<T> AskAsync<T>(Func<IChannel, CancellationToken, Task<T>> ask, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(BrokerConnection.Patience);
        try
        {
            if (connection.Alarm is { } alarm)
                throw new StoreUnavailableException($"The queue {Name} cannot be used while RabbitMQ has an alarm ({alarm}).");
            if (_channel is not { IsOpen: true })
                _channel = await DeclareAsync(timeout.Token);
            return await ask(_channel, timeout.Token);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && (error is OperationCanceledException || BrokerConnection.IsBrokerError(error)))
        {
            Interlocked.Exchange(ref _channel, null)?.Abandon();
            var reason = error is OperationCanceledException ? "RabbitMQ did not answer." : error.Message;
            throw new StoreUnavailableException($"The queue {Name} cannot be used: {reason}", error);
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<IChannel> DeclareAsync(CancellationToken cancellation)
    {
        var channel = await connection.NewChannelAsync(cancellation);
        try
        {
            await channel.QueueDeclareAsync(Name, durable: true, exclusive: false, autoDelete: false, cancellationToken: cancellation);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.PreconditionFailed)
        {
            // The operator has made it of another type, which serves as well.
            channel = await connection.NewChannelAsync(cancellation);
        }

        await channel.ExchangeDeclareAsync(Name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        await channel.QueueBindAsync(Name, Name, "", cancellationToken: cancellation);
        return channel;
    }
}
