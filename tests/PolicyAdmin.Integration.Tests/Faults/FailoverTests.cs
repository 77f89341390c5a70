using System.Net;
using Npgsql;
using PolicyAdmin.Core;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence.Connections;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>A primary and a standby. The standby is a copy, and gets nothing that is stored after it was made.</summary>
public sealed class FailoverTests
{
    private const string Lost = "no longer has the journal up to position";

    [Fact]
    public async Task A_service_follows_a_standby_that_has_everything_and_no_connection_comes_back_without_its_password()
    {
        await using var primary = await PrivatePostgres.StartNewAsync();
        var database = await primary.NewDatabaseAsync();
        await using var office = new Office($"{database};Target Session Attributes=primary");
        var alone = office.Launch();
        var client = await office.ClientAsync(alone);
        await client.StoreAsync(Calls.Issues(0, 20));
        await database.AlterAsync("ALLOW_CONNECTIONS true");
        string? hash = null;
        await Eventually.PassesAsync(async () => hash = await client.HashOfNewRunAsync());
        Assert.DoesNotContain("password authentication failed", primary.Log);
        await alone.StopAsync();
        await using var standby = await primary.StartStandbyAsync();
        office.Cli.Settings["ConnectionStrings__Postgres"] = UrlOfBoth(standby, database);
        client = await office.ClientAsync(office.Launch());

        await PromoteAsync(primary, standby);

        await Eventually.PassesAsync(async () => Assert.Equal(hash, await client.HashOfNewRunAsync()));
        await client.UntilHealthAsync();
    }

    [Fact]
    public async Task All_work_goes_to_the_primary_and_a_service_stops_when_the_standby_that_takes_over_was_behind()
    {
        await using var primary = await PrivatePostgres.StartNewAsync();
        var database = await primary.NewDatabaseAsync();
        await using var office = new Office(database);
        var first = office.Launch();
        await office.ClientAsync(first);
        await first.StopAsync();
        await using var standby = await primary.StartStandbyAsync();
        office.Cli.Settings["ConnectionStrings__Postgres"] = UrlOfBoth(standby, database);
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        await client.StoreAsync([Calls.Issue(1)]);
        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => client.AskAsync("/v1/policies/P00001")));
        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer.Status));

        await PromoteAsync(primary, standby);

        Assert.Equal(3, await service.WaitForExitAsync());
        Assert.Contains(Lost, service.Log);
        await (await office.ClientAsync(office.Launch())).StoreAsync([Calls.Issue(1)]);
    }

    [Fact]
    public async Task A_process_that_only_read_a_lost_catalog_prices_nothing_with_it_though_the_journal_has_grown_past_it()
    {
        await using var primary = await PrivatePostgres.StartNewAsync();
        var database = await primary.NewDatabaseAsync();
        using var cli = new Cli(database);
        using var folder = new TempFolder();
        var catalog = await Calls.SampleCatalogAsync();
        await cli.JsonAsync("migrate");
        await using var standby = await primary.StartStandbyAsync();
        var url = UrlOfBoth(standby, database);
        cli.Settings["ConnectionStrings__Postgres"] = url;
        await cli.JsonAsync("catalog", "apply", folder.Write("lost.json", catalog.Replace("0.05", "0.02")));
        await using var reader = new Book(Settings.Load(), PostgresAddress.ToConnectionString(url, [])!);
        await reader.Catalog.CurrentAsync(default);

        await PromoteAsync(primary, standby);
        await cli.JsonAsync("catalog", "apply", folder.Write("kept.json", catalog));
        await cli.JsonAsync("import", folder.Write("events.jsonl", Calls.Issue(1).ReplaceLineEndings(" ")));

        await Eventually.PassesAsync(async () => Assert.Contains(Lost, (await Assert.ThrowsAsync<StoreUnavailableException>(() => reader.SendAsync([Calls.Issue(2)]))).Message));
    }

    /// <summary>The standby is listed first.</summary>
    private static string UrlOfBoth(PrivatePostgres standby, string primaryDatabase)
    {
        var database = new NpgsqlConnectionStringBuilder(primaryDatabase);
        var standbyPort = new NpgsqlConnectionStringBuilder(standby.ConnectionString).Port;
        return $"postgresql://{database.Username}:{database.Password}@127.0.0.1:{standbyPort},127.0.0.1:{database.Port}/{database.Database}"
            + "?gssencmode=disable&target_session_attrs=any&keepalives=1&keepalives_idle=30&keepalives_interval=10&keepalives_count=3";
    }

    private static async Task PromoteAsync(PrivatePostgres primary, PrivatePostgres standby)
    {
        await primary.StopAsync();
        await Sql.RowsAsync(standby.ConnectionString, "SELECT pg_promote()");
    }
}
