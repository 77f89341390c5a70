using System.Text;
using Npgsql;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Integration.Tests.Persistence.Connections;

public sealed class ConnectionTests(Servers servers)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    [Fact]
    public async Task Quiet_holders_of_this_program_are_ended_even_in_a_COPY_and_no_other_session_is()
    {
        var address = await MigratedAsync();
        await using var database = new Database(address);
        var ours = database.ConnectionString;
        await using var administrator = await address.HoldAsync("DELETE FROM hangfire.lock; DELETE FROM ledger.outbox");
        await using var verifier = await ours.HoldAsync("SELECT FROM ledger.journal_head, hangfire.job; CREATE TEMPORARY VIEW expected AS SELECT FROM ledger.journal");
        await using var writer = await ours.HoldAsync(Faults.Queries.LockJournal);
        var copy = await writer.BeginRawBinaryCopyAsync("COPY ledger.journal FROM STDIN BINARY");
        await using var worker = await ours.HoldAsync("UPDATE hangfire.jobqueue SET fetchedat = now()");
        await using var relay = await ours.HoldAsync("DELETE FROM ledger.outbox");
        await using var migrator = await ours.HoldAsync("SELECT pg_advisory_lock(1); COMMIT");
        NpgsqlConnection[] frozen = [writer, worker, relay, migrator];

        await using var watchdog = new Watchdog(database, Patience);

        await address.UntilCountAsync(0, $"pg_stat_activity WHERE pid IN ({string.Join(',', frozen.Select(session => session.ProcessID))})");
        Assert.Equal(2, await address.CountAsync($"pg_stat_activity WHERE pid IN ({administrator.ProcessID}, {verifier.ProcessID})"));
        foreach (var end in frozen.Select(session => (Func<ValueTask>)session.DisposeAsync).Prepend(copy.DisposeAsync))
            await Record.ExceptionAsync(async () => await end());
    }

    [Fact]
    public async Task While_the_server_is_silent_new_work_is_refused_without_asking_it()
    {
        using var wire = Wire.ToPostgres(await servers.NewDatabaseAsync());
        await using var database = new Database(wire.Address);
        await using var watchdog = new Watchdog(database, Patience);

        wire.Mute();
        await Eventually.TrueAsync(() => Record.Exception(() => database.NewContext().Dispose()) is StoreUnavailableException, "the silence is noticed");
        Assert.Equal("PostgreSQL does not answer.", (await Assert.ThrowsAsync<StoreUnavailableException>(() => new Schema(database).StateAsync(default))).Message);

        wire.Restore();
        await Eventually.TrueAsync(async () => await Record.ExceptionAsync(() => new Schema(database).StateAsync(default)) is null, "the server is asked again");
    }

    [Fact]
    public async Task One_failure_after_a_restart_empties_the_pool()
    {
        var address = await servers.NewDatabaseAsync();
        using var wire = Wire.ToPostgres(address);
        await using var database = new Database(wire.Address);
        foreach (var connection in await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => database.OpenAsync(default).AsTask())))
            await connection.DisposeAsync();

        async Task<object?> AskAsync()
        {
            await using var connection = await database.OpenAsync(default);
            await using var command = new Npgsql.NpgsqlCommand("SELECT 1", connection);
            return await command.ExecuteScalarAsync();
        }

        wire.Cut();

        Assert.NotNull(Database.OutageOf(await Record.ExceptionAsync(AskAsync)));
        Assert.Equal(1, await AskAsync());
    }

    [Fact]
    public async Task A_connection_lost_at_any_moment_of_a_batch_is_an_outage_and_the_batch_is_stored_once()
    {
        const int Batches = 40, Size = 100;
        var address = await MigratedAsync();
        using var wire = Wire.ToPostgres(address);
        await using var services = BookServices.For(new BookAddress(Settings.Load(), wire.Address));
        var intake = services.Get<EventIntake>();
        await services.Get<CatalogChanges>().ApplyAsync(Encoding.UTF8.GetBytes(await Calls.SampleCatalogAsync()), null, "tests", default);
        var (random, outages) = (new Random(1), 0);

        for (var batch = 0; batch < Batches; batch++)
        {
            IncomingEvent[] events = [.. Calls.Issues(batch * Size, Size).Select(json => new IncomingEvent(Encoding.UTF8.GetBytes(json), "tests"))];
            wire.CutAfter(bytes: random.Next(100_000));
            while (await Record.ExceptionAsync(() => intake.SubmitAsync(events, default)) is { } error)
            {
                Assert.True(error is StoreUnavailableException, error.ToString());
                outages++;
            }
        }

        Assert.InRange(outages, Batches / 4, int.MaxValue);
        Assert.Equal(Batches * Size, await address.CountAsync("audit.events"));
        Assert.Equal(Batches * Size, await Support.Sql.ScalarAsync<long>(address, "SELECT sum(messages) FROM ledger.outbox"));
    }

    [Fact]
    public async Task A_connection_lost_at_any_moment_of_a_run_is_an_outage_and_the_run_is_the_same()
    {
        await using var direct = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        await direct.SendAsync(Calls.Issues(0, 200));
        using var wire = Wire.ToPostgres(direct.Database.ConnectionString);
        await using var book = new Book(direct.Settings, wire.Address);
        var (random, outages, hashes) = (new Random(1), 0, new List<string?>());

        for (var runs = 0; runs < 10; runs++)
        {
            var run = await direct.StartRunAsync(Calls.ValuationDate, chunkSize: 100);
            for (var reach = 10_000; ; reach += 10_000, outages++)
            {
                wire.CutAfter(bytes: random.Next(reach));
                if (await Record.ExceptionAsync(async () => hashes.Add((await book.FinishAsync(run)).ResultHash)) is not { } error)
                    break;
                Assert.True(Database.OutageOf(error) is not null, error.ToString());
            }
        }

        Assert.InRange(outages, 10, int.MaxValue);
        var undisturbed = await direct.FinishAsync(await direct.StartRunAsync(Calls.ValuationDate));
        Assert.Equal((200, undisturbed.ResultHash), (undisturbed.Policies, Assert.Single(hashes.Distinct())));
    }

    private async Task<string> MigratedAsync()
    {
        var address = await servers.NewDatabaseAsync();
        await using var database = new Database(address);
        await new Schema(database).MigrateAsync(connection => Hangfire.PostgreSql.PostgreSqlObjectsInstaller.Install(connection), default);
        return address;
    }
}
