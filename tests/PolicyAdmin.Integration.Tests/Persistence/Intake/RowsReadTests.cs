using System.Globalization;
using Npgsql;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Persistence.Intake;

/// <summary>Each page or batch must read its own rows, and not the whole table, whatever PostgreSQL's statistics say.</summary>
public sealed class RowsReadTests(Servers servers)
{
    [Fact]
    public async Task Rejections_are_stored_listed_retried_and_closed_with_a_few_reads_each()
    {
        const int Count = 4000;
        var book = await BookWithoutStatisticsAsync();
        var numbers = Enumerable.Range(0, Count).Select(number => $"P{number}").ToList();
        await book.SendAsync(numbers.Select(number => Issue(number, product: "NONE")));

        Assert.Equal(numbers, await book.Rejections.ListAsync(0, includeClosed: false, default).Select(one => one.PolicyNumber!).ToListAsync());
        Assert.Equal(Count, (await book.Get<RejectionRetries>().RetryAsync(null, "test", default)).StillOpen);
        foreach (var batch in numbers.Chunk(200))
            await book.SendAsync(batch.Select(number => Issue(number)));

        Assert.Equal(0, await book.Rejections.CountOpenAsync(default));
        Assert.InRange(await CloseAndCountRowsReadAsync(book, "rejections"), Count, 15 * Count);
    }

    [Fact]
    public async Task A_retry_skips_what_its_earlier_pages_closed()
    {
        await using var book = await servers.NewBookAsync();
        var numbers = Enumerable.Range(0, 250).Select(number => $"P{number}").ToList();
        await book.SendAsync(numbers.Select(number => Issue(number, product: "LATER")));
        await book.SendAsync(numbers.Take(200).Select(number => Issue(number, product: "NEVER")));
        await book.ApplyAsync($$"""{"products": [{{Product("LATER")}}]}""");

        var retried = await book.Get<RejectionRetries>().RetryAsync(null, "test", default);

        Assert.Equal((250, 250, 0), (retried.Tried, retried.Closed, retried.StillOpen));
    }

    [Fact]
    public async Task New_policies_do_not_read_a_journal_that_is_nearly_all_one_policy()
    {
        const int Count = 1000;
        var book = await BookWithoutStatisticsAsync();
        await book.SendAsync(Enumerable.Range(0, Count).Select(revision => Issue("MOST", revision: revision)));
        await book.LinesAsync("ANALYZE ledger.journal");

        var outcomes = await book.SendAsync(Enumerable.Range(0, 100).Select(number => Issue($"P{number}")));

        Assert.All(outcomes, outcome => Assert.Equal(Outcome.Accepted, outcome.Outcome));
        Assert.InRange(await CloseAndCountRowsReadAsync(book, "journal"), 0, Count);
    }

    [Fact]
    public async Task Policies_are_listed_with_a_few_reads_each()
    {
        const int Count = 2000;
        var book = await BookWithoutStatisticsAsync();
        var numbers = Enumerable.Range(0, Count).Select(number => $"P{number:0000}").ToList();
        await book.SendAsync(numbers.Select(number => Issue(number)));

        Assert.Equal(numbers, await book.Get<IPolicyStore>().ListAsync("", long.MaxValue, pageSize: 100, default).Select(policy => policy.PolicyNumber).ToListAsync());
        Assert.InRange(await CloseAndCountRowsReadAsync(book, "journal"), Count, 4 * Count);
    }

    [Fact]
    public async Task Warnings_are_listed_with_a_few_reads_each()
    {
        const int Count = 20_000;
        var book = await BookWithoutStatisticsAsync();
        await book.TamperAsync($"""
            INSERT INTO ledger.journal (position, type, event_id, policy_number, body, recorded_at, actor, hash)
            SELECT place, 'PolicyReinstated', place, place, '', now(), '', '' FROM generate_series(2, {Count + 1}) place;
            INSERT INTO ledger.event_warnings (position, ordinal, kind, field, text, is_from_repeat, recorded_at)
            SELECT place, 0, 'unknownField', 'branch', 'text', false, now() FROM generate_series(2, {Count + 1}) place
            """);

        var positions = await book.Get<IWarningStore>().ListAsync("branch", 0, default).Select(warned => (int)warned.Position).ToListAsync();

        Assert.Equal(Enumerable.Range(2, Count), positions);
        Assert.InRange(await CloseAndCountRowsReadAsync(book, "event_warnings"), Count, 6 * Count);
    }

    /// <summary>A session's counts are sure to be in the statistics only when it has ended.</summary>
    private static async Task<long> CloseAndCountRowsReadAsync(Book book, string table)
    {
        await using var source = NpgsqlDataSource.Create(book.Database.ConnectionString);
        await book.DisposeAsync();
        async Task<long> NumberAsync(string query)
        {
            await using var command = source.CreateCommand(query);
            return Convert.ToInt64(await command.ExecuteScalarAsync(), CultureInfo.InvariantCulture);
        }

        const string OtherSessions = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
        await Eventually.TrueAsync(async () => await NumberAsync(OtherSessions) == 0, "the book's sessions end");
        return await NumberAsync($"SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE schemaname = 'ledger' AND relname = '{table}'");
    }

    private async Task<Book> BookWithoutStatisticsAsync()
    {
        var book = await servers.NewBookAsync();
        foreach (var table in new[] { "journal", "premiums", "rejections", "event_warnings" })
            await book.LinesAsync($"ALTER TABLE ledger.{table} SET (autovacuum_enabled = false)");
        return book;
    }
}
