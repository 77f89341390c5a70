using PolicyAdmin.Core;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace PolicyAdmin.Messaging;

/// <summary>
/// The connection on which this process publishes. During a memory or disk alarm RabbitMQ stops reading from any connection
/// that has published, so the consumer's must be another. It bypasses MassTransit, which takes a refused message for a lost connection.
/// </summary>
internal sealed class BrokerConnection(BrokerUrl url) : IAsyncDisposable
{
    /// <summary>How long the broker may take to answer. It is well inside the 40 s for which the outbox may hold its rows.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private volatile IConnection? _connection;
    private volatile string? _alarm;

    public bool IsOpen => _connection is { IsOpen: true };

    /// <summary>The broker's reason, while it has stopped reading from this connection.</summary>
    public string? Alarm => IsOpen ? _alarm : null;

    /// <summary>Whether the broker ended one channel because of what was asked on it, and is itself still there.</summary>
    public static bool IsRefusal(Exception error) => error is OperationInterruptedException
    {
        ShutdownReason.ReplyCode: Constants.AccessRefused or Constants.NotFound or Constants.PreconditionFailed or Constants.ContentTooLarge,
    };

    public static bool IsBrokerError(Exception error) => error is RabbitMQClientException or BrokerUnreachableException or IOException or ObjectDisposedException;

    /// <exception cref="StoreUnavailableException">The broker is out of reach.</exception>
    public async Task OpenAsync(CancellationToken cancellation)
    {
        await DisposeAsync();
        try
        {
            var connection = await url.Factory().CreateConnectionAsync("policyadmin publisher", cancellation);
            connection.ConnectionBlockedAsync += (_, blocked) => SetAlarm(blocked.Reason);
            connection.ConnectionUnblockedAsync += (_, _) => SetAlarm(null);
            _alarm = null;
            _connection = connection;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw new StoreUnavailableException($"RabbitMQ at {url.Address.Authority} is out of reach, or refused the user: {error.GetBaseException().Message}", error);
        }
    }

    /// <summary>A channel on which a publish returns only when the broker has confirmed it.</summary>
    public Task<IChannel> NewChannelAsync(CancellationToken cancellation) =>
        (_connection ?? throw new StoreUnavailableException("RabbitMQ is out of reach."))
        .CreateChannelAsync(new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), cancellation);

    /// <summary>Closes the connection, which can then be opened again.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _connection, null) is not { } connection)
            return;

        // A broker with an alarm never answers, and the client then waits half a minute, whatever timeout it is given.
        await CloseAsync(connection).WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task CloseAsync(IConnection connection)
    {
        await connection.AbortAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connection.DisposeAsync();
    }

    private Task SetAlarm(string? reason)
    {
        _alarm = reason;
        return Task.CompletedTask;
    }
}
