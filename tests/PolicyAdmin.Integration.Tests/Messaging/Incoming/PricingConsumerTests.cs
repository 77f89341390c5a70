using System.Text;
using System.Text.Json.Nodes;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Messaging.Incoming;
using RabbitMQ.Client;

namespace PolicyAdmin.Integration.Tests.Messaging.Incoming;

/// <summary>Each way in which MassTransit's defaults would lose or alter an event, on real RabbitMQ.</summary>
public sealed class PricingConsumerTests(Servers servers) : IAsyncLifetime
{
    private string _url = null!;
    private MessagingHost _host = null!;
    private AmqpClient _upstream = null!;

    public async ValueTask InitializeAsync()
    {
        _url = await servers.NewVirtualHostAsync();
        _host = await MessagingHost.StartAsync(_url);
        _upstream = await AmqpClient.ConnectAsync(_url);
    }

    public async ValueTask DisposeAsync()
    {
        await _upstream.DisposeAsync();
        await _host.DisposeAsync();
    }

    [Fact]
    public async Task A_bare_body_reaches_the_intake_once_and_byte_for_byte_whatever_its_content_type()
    {
        string[] texts = ["", "{}", "null", "[1]", "{\"type\":", """{"sumAssured": null}""", """{"sumAssured": ""}""", """{"sumAssured": "1234,56", "chargedAnnualPremium": null}"""];
        byte[][] bodies = [.. texts.Select(Encoding.UTF8.GetBytes), [0xFF, 0x00, 0xC3], Encoding.Unicode.GetBytes("{}")];
        string?[] contentTypes =
        [
            null, "", "application/json", "application/vnd.masstransit+json", "application/xml", "text/plain; charset=utf-16",
            "json", "text/plain; charset", "text/plain; charset=", "text/plain; a=\"", "a/b;;", "ü/ü", "a/b (", "a/b; c=\"\\",
        ];

        await Task.WhenAll(bodies.SelectMany(body => contentTypes.Select(type => _upstream.SendAsync(body, new BasicProperties { ContentType = type }))));

        await _host.StoredAsync(bodies.Length * contentTypes.Length);
        await AssertAllAcknowledgedAsync();
        Assert.Equal(
            bodies.SelectMany(body => contentTypes.Select(_ => Convert.ToHexString(body))).Order(),
            _host.Stored.Select(incoming => Convert.ToHexString(incoming.Json.Span)).Order());
    }

    [Fact]
    public async Task Headers_that_MassTransit_cannot_read_lose_no_message()
    {
        string[] names = ["Content-Type", "ContentType", "MessageId", "RequestId", "MT-MessageType", "MT-Host-Info", "MT-Fault-Address", "MT-Activity-Id", "MT-Redelivery-Count"];
        object?[] values = ["", "nonsense; =", 7, null, new List<object> { 1 }];

        await Task.WhenAll(names.SelectMany(name => values.Select(value => _upstream.SendAsync("{}"u8.ToArray(), new BasicProperties
        {
            Headers = new Dictionary<string, object?> { [name] = value },
            Timestamp = new AmqpTimestamp(long.MaxValue),
            CorrelationId = "not a guid",
        }))));

        Assert.Equal(Enumerable.Repeat("{}", names.Length * values.Length), await _host.StoredAsync(names.Length * values.Length));
        await AssertAllAcknowledgedAsync();
    }

    [Fact]
    public async Task Messages_that_share_a_MessageId_all_arrive_in_batches_of_at_most_500()
    {
        var bodies = Numbers(1200);
        var shared = new BasicProperties { MessageId = Guid.NewGuid().ToString() };

        await Task.WhenAll(bodies.Select(body => _upstream.SendAsync(Encoding.UTF8.GetBytes(body), shared)));

        Assert.Equal(bodies, await _host.StoredAsync(bodies.Length));
        Assert.InRange(_host.Batches.Max(batch => batch.Length), 2, 500);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_five_contracts_arrive_as_bare_events_with_their_type(bool rawJson)
    {
        await Upstream.PublishAsync(_url, Upstream.WholeLifeCycle("PA/1"), rawJson);

        var events = (await _host.StoredAsync(5)).Select(text => JsonNode.Parse(text)!.AsObject()).ToDictionary(json => (string)json["type"]!);
        Assert.Equal(["PolicyCorrected", "PolicyEventReversed", "PolicyIssued", "PolicyReinstated", "PolicyTerminated"], events.Keys);
        Assert.Equal("1234567.80", (string?)events["PolicyIssued"]["sumAssured"]);
        Assert.Equal("2020-02-29", (string?)events["PolicyIssued"]["issueDate"]);
        Assert.False(events["PolicyIssued"].ContainsKey("chargedAnnualPremium"));
        Assert.Equal("3500.50", (string?)events["PolicyCorrected"]["chargedAnnualPremium"]);
    }

    [Fact]
    public async Task The_actor_is_the_user_that_the_broker_vouches_for_and_never_a_header()
    {
        var user = new Uri(_url).UserInfo.Split(':')[0];

        await _upstream.SendAsync("1"u8.ToArray(), new BasicProperties { UserId = user });
        await _upstream.SendAsync("2"u8.ToArray(), new BasicProperties { Headers = new Dictionary<string, object?> { ["UserId"] = "admin" } });

        await _host.StoredAsync(2);
        Assert.Equal([$"rabbitmq:{user}", "rabbitmq"], _host.Stored.OrderBy(MessagingHost.Text).Select(incoming => incoming.Actor));
    }

    [Fact]
    public async Task An_event_on_which_the_intake_throws_costs_only_itself_and_is_kept()
    {
        var bodies = Numbers(50);
        _host.Poison = bodies[20];

        await _upstream.SendAsync(bodies);

        await Eventually.TrueAsync(async () => await _upstream.QueueAsync("policy-events_error") is not null, "the error queue exists");
        Assert.Equal(bodies[20], Encoding.UTF8.GetString((await _upstream.TakeAsync("policy-events_error", 1))[0].Body.Span));
        Assert.Equal(bodies.Except([bodies[20]]), await _host.StoredAsync(49));
        await _host.StopAsync();
        Assert.Equal(0u, (await _upstream.QueueAsync("policy-events_error"))!.MessageCount);
    }

    [Fact]
    public async Task While_the_database_is_away_consuming_stops_and_afterwards_nothing_is_missing()
    {
        var bodies = Numbers(1600);
        _host.DatabaseIsAway = true;

        await _upstream.SendAsync(bodies[..100]);
        await _host.WaitUntilAsync(() => _host.Broker.IsPaused && _host.Refusals >= 6, "the batch is held and tried again");
        await _upstream.SendAsync(bodies[100..]);
        await Eventually.PassesAsync(async () => Assert.InRange((await _upstream.QueueAsync(AmqpClient.Events))!.MessageCount, 1500u, 1600u));
        _host.DatabaseIsAway = false;

        Assert.Equal(bodies, await _host.StoredAsync(bodies.Length));
        await AssertAllAcknowledgedAsync();
    }

    [Fact]
    public async Task A_batch_held_at_shutdown_goes_to_the_next_host_which_logs_for_itself()
    {
        var bodies = Numbers(30);
        _host.DatabaseIsAway = true;
        await _upstream.SendAsync(bodies);
        await _host.WaitUntilAsync(() => _host.Refusals > 0, "the batch is held");

        await _host.DisposeAsync();
        Assert.DoesNotContain(_host.Lines, line => line.StartsWith("Error", StringComparison.Ordinal));
        _host = await MessagingHost.StartAsync(_url);

        Assert.Equal(bodies, await _host.StoredAsync(bodies.Length));
        await AssertAllAcknowledgedAsync();
        Assert.Contains(_host.Lines, line => line.Contains("Bus started"));
    }

    [Fact]
    public async Task The_program_can_send_itself_events_in_memory_and_usage_telemetry_is_off()
    {
        await using var host = await MessagingHost.StartAsync(null);
        string[] bodies = ["", .. Numbers(600)];

        await host.Services.GetRequiredService<InMemorySender>().SendAsync(bodies.Select(body => new ReadOnlyMemory<byte>(Encoding.UTF8.GetBytes(body))), default);

        Assert.Equal(bodies, await host.StoredAsync(bodies.Length));
        Assert.All(host.Stored, incoming => Assert.Equal("in-memory", incoming.Actor));
        Assert.All([host, _host], each => Assert.False(each.Services.GetRequiredService<IOptions<UsageTelemetryOptions>>().Value.Enabled));
    }

    private static string[] Numbers(int count) => [.. Enumerable.Range(10_000, count).Select(number => $"{number}")];

    private async Task AssertAllAcknowledgedAsync()
    {
        await _host.StopAsync();
        await _upstream.AssertNothingIsLeftAsync();
    }
}
