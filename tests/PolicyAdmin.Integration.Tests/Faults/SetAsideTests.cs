using System.Net;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>Only a fault of the event itself may move it to the error queue.</summary>
public sealed class SetAsideTests(Servers servers)
{
    [Fact]
    public async Task Every_error_that_is_not_about_one_event_is_an_outage()
    {
        await using var book = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        var database = book.Database.ConnectionString;
        async Task<bool> IsOutageAsync(string condition, string state)
        {
            await database.RefuseInsertsAsync("ledger.journal", condition, state);
            var error = await Record.ExceptionAsync(() => book.SendAsync([Calls.Issue(1)]));
            await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.journal");
            Assert.Contains("refused by the test", error?.Message);
            return error is StoreUnavailableException;
        }

        // The last is a code that PostgreSQL does not have yet.
        const string OneEvent = "NEW.policy_number = 'P00001'";
        foreach (var state in (string[])["55000", "55006", "25P04", "25001", "42501", "0A000", "XX000", "XX001", "72000", "F0000", "Q1234"])
            Assert.True(await IsOutageAsync(OneEvent, state), state);
        foreach (var state in (string[])["22003", "23514", "54000", "P0001"])
        {
            Assert.False(await IsOutageAsync(OneEvent, state), state);
            Assert.True(await IsOutageAsync("true", state), $"{state} for every write");
        }

        Assert.Equal(1, await database.CountAsync("ledger.journal"));
    }

    [Fact]
    public async Task A_table_that_refuses_every_row_is_an_outage_whichever_it_is()
    {
        await using var book = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        var database = book.Database.ConnectionString;
        string[] events = [Calls.Issue(1).Replace("\"eventId\"", "\"colour\": \"red\", \"eventId\""), "not JSON"];

        foreach (var table in (string[])["ledger.premiums", "ledger.outbox", "ledger.event_warnings", "ledger.rejections"])
        {
            await database.RefuseInsertsAsync(table);
            Assert.Contains("No event can be stored", (await Assert.ThrowsAsync<StoreUnavailableException>(() => book.SendAsync(events))).Message);
            await Sql.RowsAsync(database, $"DROP TRIGGER refuse ON {table}");
        }

        Assert.Equal(1, await database.CountAsync("ledger.journal"));
    }

    [Fact]
    public async Task Health_says_when_the_user_may_not_use_the_error_queue()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await (await servers.BrokerAdminAsync()).AllowOnlyAsync(url, @"^(policy-events|PolicyAdmin\.Contracts:.*)$");
        await using var office = new Office(database, url);
        var service = office.Launch();

        await (await office.ClientAsync(service)).UntilHealthAsync("errorQueueUnavailable");

        await Eventually.TrueAsync(() => service.Log.Contains("ACCESS_REFUSED"), "the reason is logged");
    }

    [Fact]
    public async Task Events_outlast_maintenance_a_read_only_database_and_a_timeout_that_no_whole_batch_fits()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, url);
        await using var upstream = await AmqpClient.ConnectAsync(url);
        var service = office.Launch();
        var client = await office.ClientAsync(service);

        await database.AlterAsync("ALLOW_CONNECTIONS false");
        await upstream.SendAsync(Calls.Issues(0, 100));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.AskAsync("/v1/events", Calls.Issue(0))).Status);
        await Eventually.TrueAsync(() => service.Log.Contains("Taking no events from the queue"), "the consumer has left");
        await database.AlterAsync("ALLOW_CONNECTIONS true");
        await database.UntilCountAsync(100, "audit.events");

        await database.AlterAsync("SET default_transaction_read_only = on");
        await upstream.SendAsync(Calls.Issues(100, 100));
        await Eventually.PassesAsync(async () => Assert.Contains("databaseReadOnly", Calls.CausesOf(await client.AskAsync("/health/ready"))));
        await database.AlterAsync("RESET default_transaction_read_only");
        await database.UntilCountAsync(200, "audit.events");

        // PostgreSQL has had transaction_timeout since version 17.
        var timeout = await database.CountAsync("pg_settings WHERE name = 'transaction_timeout'") > 0 ? "transaction_timeout" : "statement_timeout";
        await Sql.RowsAsync(database, """
            CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.02); RETURN NEW; END';
            CREATE TRIGGER dawdle BEFORE INSERT ON ledger.premiums FOR EACH ROW EXECUTE FUNCTION dawdle()
            """);
        await database.AlterAsync($"SET {timeout} = '1s'");
        await client.UntilHealthAsync();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.AskAsync("/v1/events", $"[{string.Join(',', Calls.Issues(200, 100))}]")).Status);
        await upstream.SendAsync(Calls.Issues(200, 100));
        await database.UntilCountAsync(300, "audit.events");

        await client.UntilHealthAsync();
        await service.StopAsync();
        await upstream.AssertNothingIsLeftAsync();
    }

    [Fact]
    public async Task The_error_queue_shows_in_health_and_a_command_sends_it_back_through_intake()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, url);
        await using var upstream = await AmqpClient.ConnectAsync(url);
        var client = await office.ClientAsync(office.Launch());
        await database.RefuseInsertsAsync("ledger.premiums", "NEW.policy_number IN ('P00003', 'P00007')", "check_violation");

        await upstream.SendAsync(Calls.Issues(0, 10));
        await database.UntilCountAsync(8, "audit.events");
        await client.UntilHealthAsync("eventsSetAside");

        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.premiums");
        await database.RefuseInsertsAsync("ledger.premiums", error: "disk_full");
        Assert.Equal(3, (await office.Cli.RunAsync("error-queue", "retry")).ExitCode);

        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.premiums");
        await database.RefuseInsertsAsync("ledger.premiums", "NEW.policy_number = 'P00007'", "check_violation");
        var partly = await office.Cli.RunAsync("error-queue", "retry");
        Assert.Equal((1, "Tried 2: 1 stored, 0 stored before, 0 kept as rejections, 1 still in the queue."), (partly.ExitCode, partly.Output.Trim()));
        Assert.Contains("event issue-7 failed again: 23514: refused by the test", partly.Error);

        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.premiums");
        Assert.Equal(1, (int)(await office.Cli.JsonAsync("error-queue", "retry"))["stored"]!);
        Assert.Equal(["issue-3", "issue-7"], await database.LinesAsync("SELECT event_id FROM audit.events WHERE actor LIKE 'rabbitmq, retried by cli:%'"));
        await client.UntilHealthAsync();

        office.Cli.Settings["ConnectionStrings__RabbitMq"] = null;
        Assert.Contains("ConnectionStrings__RabbitMq: is not set", (await office.Cli.RunAsync("error-queue", "retry")).Error);
    }
}
