using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A system upstream or downstream that speaks plain AMQP and knows nothing of MassTransit.</summary>
internal sealed class AmqpClient(IConnection connection, IChannel channel) : IAsyncDisposable
{
    public const string Events = "policy-events";
    public const string Errors = "policy-events_error";

    public static async Task<AmqpClient> ConnectAsync(string url)
    {
        var connection = await new ConnectionFactory { Uri = new Uri(url), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();
        return new AmqpClient(connection, await connection.CreateChannelAsync(new CreateChannelOptions(true, true)));
    }

    /// <summary>Waits until a service has declared the queue of events and consumes from it.</summary>
    public Task WaitForConsumerAsync() => Eventually.TrueAsync(async () => await QueueAsync(Events) is { ConsumerCount: > 0 }, "the queue has a consumer");

    /// <summary>Sends bodies to the queue of events with no headers, and waits for the broker's confirmation.</summary>
    public Task SendAsync(params IEnumerable<string> bodies) => Task.WhenAll(bodies.Select(body => SendAsync(Encoding.UTF8.GetBytes(body), new BasicProperties())));

    public async Task SendAsync(byte[] body, BasicProperties properties) => await channel.BasicPublishAsync("", Events, mandatory: true, properties, body);

    /// <summary>Binds a queue, named after the contract, to its exchange.</summary>
    public Task SubscribeAsync(string contract) => SubscribeAsync(contract, queue: contract, arguments: null);

    /// <summary>Binds a queue that refuses every message while it holds <paramref name="length"/> of them.</summary>
    public Task SubscribeWithLimitAsync(string contract, string queue, int length) =>
        SubscribeAsync(contract, queue, new() { ["x-max-length"] = length, ["x-overflow"] = "reject-publish" });

    /// <summary>For what a test does only once.</summary>
    public IChannel Channel => channel;

    /// <summary>Takes the next messages of a queue, and waits for them if need be.</summary>
    public async Task<List<BasicGetResult>> TakeAsync(string queue, int count)
    {
        var taken = new List<BasicGetResult>();
        await Eventually.PassesAsync(async () =>
        {
            while (taken.Count < count && await channel.BasicGetAsync(queue, autoAck: true) is { } message)
                taken.Add(message);
            Assert.Equal(count, taken.Count);
        });
        return taken;
    }

    /// <summary>The <c>message</c> of each of the next envelopes in a queue.</summary>
    public async Task<List<JsonNode>> TakeMessagesAsync(string queue, int count) =>
        [.. (await TakeAsync(queue, count)).Select(envelope => JsonNode.Parse(envelope.Body.Span)!["message"]!)];

    /// <summary>Hands over the <c>message</c> of each envelope in a queue, now and later.</summary>
    public Task ListenAsync(string queue, Action<JsonNode> take)
    {
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, envelope) =>
        {
            take(JsonNode.Parse(envelope.Body.Span)!["message"]!);
            return Task.CompletedTask;
        };
        return channel.BasicConsumeAsync(queue, autoAck: true, consumer);
    }

    /// <summary>The policy number of each message in a queue, now and later, with its repeats.</summary>
    public async Task<ConcurrentQueue<string>> HearPoliciesAsync(string queue)
    {
        var heard = new ConcurrentQueue<string>();
        await ListenAsync(queue, message => heard.Enqueue((string)message["policyNumber"]!));
        return heard;
    }

    /// <summary>The counts of a queue's ready messages and consumers; null where there is no such queue.</summary>
    public async Task<QueueDeclareOk?> QueueAsync(string queue)
    {
        // Asking for an absent queue closes the channel.
        await using var asking = await connection.CreateChannelAsync();
        try
        {
            return await asking.QueueDeclarePassiveAsync(queue);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    /// <summary>Asserts that a stopped service left nothing unacknowledged, faulted or skipped.</summary>
    public async Task AssertNothingIsLeftAsync()
    {
        await Eventually.TrueAsync(async () => await QueueAsync(Events) is { ConsumerCount: 0 }, "the consumer has gone");
        Assert.Equal(0u, (await QueueAsync(Events))!.MessageCount);
        Assert.Equal(0u, (await QueueAsync(Errors))?.MessageCount ?? 0);
        Assert.Null(await QueueAsync($"{Events}_skipped"));
    }

    public async ValueTask DisposeAsync()
    {
        await channel.DisposeAsync();
        await connection.DisposeAsync();
    }

    private async Task SubscribeAsync(string contract, string queue, Dictionary<string, object?>? arguments)
    {
        await channel.ExchangeDeclareAsync($"PolicyAdmin.Contracts:{contract}", ExchangeType.Fanout, durable: true);
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false, arguments);
        await channel.QueueBindAsync(queue, $"PolicyAdmin.Contracts:{contract}", "");
    }
}
