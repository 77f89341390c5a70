using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;
using RabbitMQ.Client;

namespace PolicyAdmin.Integration.Tests.Host.Monitoring;

[Collection(nameof(RunningApi))]
public sealed class TelemetryTests(RunningApi api)
{
    private const string Caller = "00f067aa0ba902b7";

    [Fact]
    public async Task One_trace_goes_from_a_request_through_its_job_to_the_database()
    {
        var trace = ActivityTraceId.CreateRandom().ToString();

        await api.EndOfAsync(await api.Service.SendAsync(api.Key(Role.Operator), "/v1/valuations", """{"date": "2020-01-01"}""", ("traceparent", $"00-{trace}-{Caller}-01")));

        await Eventually.PassesAsync(() =>
        {
            var job = ChildOf(trace, ChildOf(trace, Caller, "POST /v1/valuations"), "job ValueChunkAsync");
            Assert.Contains(api.Neighbours.Spans, span => span.ParentId == job && span.Scope == "Npgsql");
            return Task.CompletedTask;
        });
        Assert.DoesNotContain(api.Neighbours.Spans, span => span is { Scope: "Npgsql", ParentId: "" });
    }

    [Theory]
    [InlineData("traceparent")]
    [InlineData("MT-Activity-Id")]
    public async Task Each_senders_trace_goes_through_the_broker_to_storage(string header)
    {
        string[] traces = [.. Enumerable.Range(0, 3).Select(_ => ActivityTraceId.CreateRandom().ToString())];

        await Task.WhenAll(traces.Select(trace => api.Broker.SendAsync(
            Encoding.UTF8.GetBytes(RunningApi.Issue(trace)), new BasicProperties { Headers = new Dictionary<string, object?> { [header] = $"00-{trace}-{Caller}-01" } })));

        await Eventually.PassesAsync(() =>
        {
            var stores = traces.Select(trace => ChildOf(trace, Caller, "store events")).ToList();
            Assert.Contains(api.Neighbours.Spans, span => stores.Contains(span.ParentId) && span.Scope == "Npgsql");
            return Task.CompletedTask;
        });
    }

    [Fact]
    public async Task Events_are_counted_by_outcome()
    {
        const string Duplicates = """policyadmin_events_total{outcome="duplicate"}""";
        var before = await MetricAsync(Duplicates);

        await api.AsAdminAsync("/v1/events", $"[{string.Join(',', Enumerable.Repeat(RunningApi.Issue("counted"), 4))}]");

        Assert.Equal(before + 3, await MetricAsync(Duplicates));
    }

    [Fact]
    public async Task The_gauges_tell_of_the_last_completed_run()
    {
        var run = await api.EndOfAsync(await api.AsAdminAsync("/v1/valuations", """{"date": "2020-01-02"}"""));
        var (started, ended) = (run["startedAt"]!.GetValue<DateTimeOffset>(), run["endedAt"]!.GetValue<DateTimeOffset>());

        Assert.Equal((ended - started).TotalSeconds, await MetricAsync("policyadmin_run_duration_seconds"), tolerance: 1e-5);
        var least = await Sql.ScalarAsync<DateTime>(api.Database, "SELECT now()") - ended.UtcDateTime;
        var age = await MetricAsync("policyadmin_last_completed_run_age_seconds");
        Assert.InRange(age, least.TotalSeconds, (await Sql.ScalarAsync<DateTime>(api.Database, "SELECT now()") - ended.UtcDateTime).TotalSeconds);
    }

    [Fact]
    public async Task The_outbox_age_is_that_of_its_oldest_row()
    {
        await Eventually.PassesAsync(async () => Assert.Equal(0, await MetricAsync("policyadmin_outbox_age_seconds")));
        await using var holder = await api.Book.Database.OpenAsync(CancellationToken.None);
        await using var holding = await holder.BeginTransactionAsync();

        // The relay passes over a row that another holds, and is frozen until this one is held.
        await api.Service.SignalAsync("STOP");
        try
        {
            await Sql.RowsAsync(api.Database, "INSERT INTO ledger.outbox (created_at, type, messages, first_position, last_position) VALUES (now() - interval '1 hour', 'PremiumCalculated', 0, 0, 0)");
            await using var hold = new Npgsql.NpgsqlCommand("SELECT FROM ledger.outbox FOR UPDATE SKIP LOCKED", holder);
            await hold.ExecuteNonQueryAsync();
        }
        finally
        {
            await api.Service.SignalAsync("CONT");
        }

        Assert.InRange(await MetricAsync("policyadmin_outbox_age_seconds"), 3600, 3600 + Eventually.Deadline.TotalSeconds);
    }

    [Fact]
    public async Task Logs_are_JSON_with_ids_and_hold_no_birth_date_or_secret()
    {
        await api.AsAdminAsync("/v1/events", RunningApi.Issue("logged-good", insured: """{"birthDate": "1987-06-05"}"""));
        var refused = await api.AsAdminAsync("/v1/events", RunningApi.Issue("logged-bad", insured: """{"birthDate": "05/06/1987"}"""));
        await api.Broker.SendAsync(RunningApi.Issue("logged-sent", insured: """{"birthDate": "1987-06-31"}"""));
        await Eventually.TrueAsync(() => api.Service.Log.Contains("logged-sent", StringComparison.Ordinal), "the last event is logged");

        var states = api.Service.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!["State"]).OfType<JsonNode>().ToList();
        Assert.Contains(states, state => ($"{state["EventId"]}", $"{state["Outcome"]}") == ("logged-good", "accepted"));
        Assert.Contains(states, state => ($"{state["EventId"]}", $"{state["RejectionId"]}") == ("logged-bad", $"{refused.Json["rejectionId"]}"));
        Assert.Contains(states, state => $"{state["RunId"]}" == "2");
        string[] secrets =
        [
            "1987-06", "06/1987", api.Key(Role.Admin), new Npgsql.NpgsqlConnectionStringBuilder(api.Database).Password is { Length: > 10 } password ? password : "Password=",
            new Uri(api.Cli.Settings["ConnectionStrings__RabbitMq"]!).UserInfo,
        ];
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, api.Service.Log + string.Concat(api.Neighbours.Exports), StringComparison.Ordinal));
    }

    private string ChildOf(string trace, string parent, string name) =>
        Assert.Single(api.Neighbours.Spans, span => (span.TraceId, span.ParentId, span.Name) == (trace, parent, name)).Id;

    private async Task<double> MetricAsync(string name)
    {
        var line = Assert.Single((await api.AsAdminAsync("/metrics")).Text.Replace("{}", "", StringComparison.Ordinal).Split('\n'), one => one.StartsWith($"{name} ", StringComparison.Ordinal));
        return double.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture);
    }
}
