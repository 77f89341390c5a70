using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Messaging;
using IHost = Microsoft.Extensions.Hosting.IHost;

namespace PolicyAdmin.Integration.Tests.Messaging;

/// <summary>The messaging adapter in this process, with lists in place of the database, which a test can take away.</summary>
internal sealed class MessagingHost : IEventIntake, IOutbox, ILoggerProvider, ILogger, IAsyncDisposable
{
    private readonly IHost _host;
    private int _refusals;

    private MessagingHost(string? url, bool consume)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(this);
        builder.Services.AddSingleton<IEventIntake>(this).AddSingleton<IOutbox>(this);
        if (url is null)
            builder.Services.AddInMemoryBus();
        else
            builder.Services.AddSingleton<StoreCheck>(_ => Task.CompletedTask).AddBroker(url, consume, Task.CompletedTask);
        _host = builder.Build();
    }

    public IServiceProvider Services => _host.Services;

    public BrokerHealth Broker => Services.GetRequiredService<BrokerHealth>();

    public ConcurrentQueue<IncomingEvent[]> Batches { get; } = new();

    public IEnumerable<IncomingEvent> Stored => Batches.SelectMany(batch => batch);

    public ConcurrentQueue<object> Outbox { get; } = new();

    public ConcurrentQueue<string> Lines { get; } = new();

    /// <summary>While it is set every write fails, though the check before consuming still passes.</summary>
    public bool DatabaseIsAway { get; set; }

    /// <summary>How often a batch was refused because the database was away.</summary>
    public int Refusals => _refusals;

    /// <summary>A body on which the intake throws, as a bug in it would.</summary>
    public string? Poison { get; set; }

    public static async Task<MessagingHost> StartAsync(string? url, bool consume = true, bool wait = true)
    {
        var host = new MessagingHost(url, consume);
        await host._host.StartAsync();
        if (wait && url is not null)
            await host.WaitUntilAsync(() => host.Broker.IsConnected && host.Broker.IsConsuming == consume, "the host is connected");
        return host;
    }

    public static string Text(IncomingEvent incoming) => Encoding.UTF8.GetString(incoming.Json.Span);

    public Task WaitUntilAsync(Func<bool> condition, string what) => Eventually.TrueAsync(condition, what, () => string.Join('\n', Lines.Distinct().TakeLast(30)));

    /// <summary>Waits until so many events are stored, and gives their text in ordinal order.</summary>
    public async Task<string[]> StoredAsync(int count)
    {
        await WaitUntilAsync(() => Stored.Count() >= count, $"{count} events are stored");
        return [.. Stored.Select(Text).Order(StringComparer.Ordinal)];
    }

    public Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
    {
        if (DatabaseIsAway)
            throw new StoreUnavailableException($"refusal {Interlocked.Increment(ref _refusals)}");
        if (events.Any(incoming => Text(incoming) == Poison))
            throw new OverflowException();

        Batches.Enqueue([.. events]);
        return Task.FromResult<IReadOnlyList<EventOutcome>>([.. events.Select(_ => new EventOutcome(null, Outcome.Accepted, null, [], []))]);
    }

    public async Task<Relayed> RelayAsync(Publish publish, CancellationToken cancellation)
    {
        if (DatabaseIsAway)
            throw new StoreUnavailableException("the database is away");

        var messages = Outbox.Take(500).ToList();
        Assert.Empty(await publish(messages, cancellation));
        return new Relayed(messages.Count(message => Outbox.TryDequeue(out _)), Refused: 0);
    }

    public Task<Relayed> RetryRefusedAsync(string type, int most, Publish publish, CancellationToken cancellation) => Task.FromResult(default(Relayed));

    public Task StopAsync() => _host.StopAsync();

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await ((IAsyncDisposable)_host).DisposeAsync();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Lines.Enqueue($"{logLevel}: {formatter(state, exception)} {exception?.GetBaseException().Message}");

    void IDisposable.Dispose()
    {
    }
}
