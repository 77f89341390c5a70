using System.Net;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;
using RabbitMQ.Client.Exceptions;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>Two services on a PostgreSQL and a RabbitMQ of their own, and senders that try until they are acknowledged.</summary>
internal sealed class Rig(PrivatePostgres postgres, PrivateRabbitMq broker, string database, string brokerUrl, Wire databaseWire, Wire brokerWire) : IAsyncDisposable
{
    public static readonly string[] Published = [nameof(PremiumCalculated), nameof(PolicyEventRejected), nameof(ValuationCompleted)];

    private readonly HttpClient[] _clients = new HttpClient[2];
    private int _sentAgain;
    private int _turn;

    public Office Office { get; } = new(databaseWire.Address, brokerWire.Address);

    public Service[] Services { get; } = new Service[2];

    public string Database => database;

    public string BrokerUrl => brokerUrl;

    public Wire[] Wires => [databaseWire, brokerWire];

    /// <summary>How often a request or a parcel went unacknowledged.</summary>
    public int SentAgain => _sentAgain;

    public static async Task<Rig> OnAsync(PrivatePostgres postgres, PrivateRabbitMq broker)
    {
        var (database, url) = (await postgres.NewDatabaseAsync(), await broker.NewVirtualHostAsync());
        return new Rig(postgres, broker, database, url, Wire.ToPostgres(database), Wire.ToBroker(url));
    }

    public async Task StartAsync(int chunkSize)
    {
        Office.Cli.Settings["Valuation__ChunkSize"] = $"{chunkSize}";
        Office.Cli.Settings["Valuation__Workers"] = "2";
        (Services[0], Services[1]) = (Office.Launch(), Office.Launch());
        (_clients[0], _clients[1]) = (await Office.ClientAsync(Services[0]), await Office.ClientAsync(Services[1]));
        await _clients[0].AddEstimatesAsync();
        await using var downstream = await AmqpClient.ConnectAsync(brokerUrl);
        await downstream.WaitForConsumerAsync();
        foreach (var contract in Published)
            await downstream.SubscribeAsync(contract);
    }

    /// <summary>Ends a service with a signal, and starts another in its place.</summary>
    public async Task ReplaceAsync(int which, string signal)
    {
        await Services[which].SignalAsync(signal);
        var exitCode = await Services[which].WaitForExitAsync();
        Assert.True(signal == "KILL" || exitCode == 0, $"SIG{signal} gave exit code {exitCode}.");
        _clients[which] = await Office.ClientAsync(Services[which] = Office.Launch());
    }

    public async Task CrashPostgresAsync(TimeSpan away)
    {
        await postgres.StopAsync();
        await Task.Delay(away);
        await postgres.StartAsync();
    }

    public async Task CrashBrokerAsync()
    {
        await broker.StopAsync();
        await broker.StartAsync();
    }

    public Task SetBrokerAlarmAsync(bool isOn) => broker.SetAlarmAsync(isOn);

    public Task UntilHealthNamesAsync(string cause) => Eventually.TrueAsync(
        async () => (await Task.WhenAll(_clients.Select(client => client.AskAsync("/health/ready")))).SelectMany(Calls.CausesOf).Contains(cause),
        $"a service's health names {cause}");

    /// <summary>Asks the services in turn until one gives an answer that is not "try again".</summary>
    public async Task<Answer> AskAsync(string route, string? body = null)
    {
        Answer? answer = null;
        await UntilAcknowledgedAsync(async () =>
            (answer = await _clients[Interlocked.Increment(ref _turn) % 2].AskAsync(route, body)).Status is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests));
        Assert.True(answer!.Status < HttpStatusCode.InternalServerError, $"{route} answered {answer.Status}.");
        return answer;
    }

    public async Task PostAsync(Parcel parcel)
    {
        var letters = parcel.Letters;
        var answer = await AskAsync("/v1/events", letters is [var only] ? only.Body : $"[{string.Join(',', letters.Select(letter => letter.Body))}]");
        for (var index = 0; index < letters.Count; index++)
            Assert.Contains((string?)(letters.Count == 1 ? answer.Body : answer.Body[index]!)["outcome"], letters[index].Outcomes);
    }

    public Task PublishAsync(Parcel parcel) => UntilAcknowledgedAsync(async () =>
    {
        await using var upstream = await AmqpClient.ConnectAsync(brokerUrl);
        await upstream.SendAsync(parcel.Letters.Select(letter => letter.Body)).WaitAsync(TimeSpan.FromSeconds(30));
        return true;
    });

    public async ValueTask DisposeAsync()
    {
        await Office.DisposeAsync();
        databaseWire.Dispose();
        brokerWire.Dispose();
    }

    private Task UntilAcknowledgedAsync(Func<Task<bool>> send) => Eventually.TrueAsync(
        async () =>
        {
            try
            {
                if (await send())
                    return true;
            }
            catch (Exception error) when (error is HttpRequestException or IOException or RabbitMQClientException or OperationCanceledException or TimeoutException or ObjectDisposedException)
            {
                // The other side has gone, and the sender cannot know what it stored.
            }

            Interlocked.Increment(ref _sentAgain);
            return false;
        },
        "a sender is acknowledged");
}
