using Npgsql;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;
using PolicyAdmin.Persistence.Journal;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Audit;

public sealed class ProofTests(Servers servers)
{
    private static readonly string[] History =
    [
        "journal", "premiums", "schedules", "runs", "run_chunks", "run_blocks", "run_notes", "run_endings", "schedule_refunds", "run_block_details",
        "run_cash_flows",
    ];

    /// <summary>Warnings are kept like history, but are not in the chain.</summary>
    private static readonly string[] Kept = [.. History, "event_warnings"];

    [Fact]
    public async Task The_database_refuses_to_change_history_and_shows_auditors_the_views_alone()
    {
        await using var book = await SmallHistoryAsync();
        async Task RefusedAsync(string sql, string state) => Assert.Equal(state, (await Assert.ThrowsAsync<PostgresException>(() => book.LinesAsync(sql))).SqlState);

        Assert.Equal(
            ["analyses", "analysis_chunks", "api_keys", "journal_head", "migrations", "outbox", "refused_messages", "rejections", "run_chunk_flows"],
            (await book.LinesAsync("SELECT tablename FROM pg_tables WHERE schemaname = 'ledger' ORDER BY 1")).Except(Kept));
        foreach (var table in Kept)
        {
            foreach (var sql in new[] { $"UPDATE ledger.{table} SET position = position", $"DELETE FROM ledger.{table}", $"TRUNCATE ledger.{table}" })
                await RefusedAsync(sql, PostgresErrorCodes.RestrictViolation);
            await RefusedAsync($"SET ROLE policyadmin_auditor; SELECT FROM ledger.{table}", PostgresErrorCodes.InsufficientPrivilege);
        }

        await RefusedAsync("SET ROLE policyadmin_auditor; SELECT FROM hangfire.job", PostgresErrorCodes.InsufficientPrivilege);
        await RefusedAsync("SET ROLE policyadmin_auditor; DELETE FROM audit.events", PostgresErrorCodes.InsufficientPrivilege);
        foreach (var view in Migrations.AuditViews.Current.Keys)
            Assert.NotEmpty(await book.LinesAsync($"SET ROLE policyadmin_auditor; SELECT * FROM audit.{view}"));
    }

    [Fact]
    public async Task Verify_names_the_place_of_any_change_to_any_column_of_any_row_of_any_table()
    {
        await using var book = await SmallHistoryAsync();
        foreach (var table in History)
        {
            await book.LinesAsync($"CREATE TABLE original_{table} AS TABLE ledger.{table}");

            // A superuser can drop the keys that stand in the way of a copied row.
            foreach (var sql in await book.LinesAsync($"""
                SELECT format('ALTER TABLE ledger.{table} DROP CONSTRAINT %I', conname) FROM pg_constraint WHERE conrelid = 'ledger.{table}'::regclass AND contype = 'p'
                UNION ALL SELECT 'DROP INDEX ' || indexrelid::regclass FROM pg_index WHERE indrelid = 'ledger.{table}'::regclass AND NOT indisprimary
                """))
            {
                await book.LinesAsync(sql);
            }

            var columns = (await book.LinesAsync($"SELECT column_name, udt_name FROM information_schema.columns WHERE table_schema = 'ledger' AND table_name = '{table}'")).ConvertAll(line => line.Split(' '));
            var hasOrdinal = columns.Exists(column => column[0] == "ordinal");
            var rows = (await book.LinesAsync($"SELECT position, {(hasOrdinal ? "ordinal" : "0")} FROM ledger.{table} ORDER BY 1, 2")).ConvertAll(line => line.Split(' '));
            Assert.True(rows.Count >= 2, $"The history needs two rows in {table}.");
            foreach (var (index, row) in rows.Index())
            {
                string Where(string[] key) => $"position = {key[0]}" + (hasOrdinal ? $" AND ordinal = {key[1]}" : "");
                var other = rows[(index + 1) % rows.Count];
                string[] changes =
                [
                    .. columns.Select(column => $"UPDATE ledger.{table} SET {column[0]} = {Altered(column[0], column[1])} WHERE {Where(row)}"),
                    $"DELETE FROM ledger.{table} WHERE {Where(row)}",
                    $"INSERT INTO ledger.{table} SELECT * FROM ledger.{table} WHERE {Where(row)}",
                    $"""
                    UPDATE ledger.{table} SET position = {row[0]} + {other[0]} - position{(hasOrdinal ? $", ordinal = {row[1]} + {other[1]} - ordinal" : "")}
                    WHERE ({Where(row)}) OR ({Where(other)})
                    """,
                ];
                foreach (var change in changes)
                {
                    await book.TamperAsync(change);
                    var breaches = (await book.Proofs.VerifyAsync(null, default)).Breaches;
                    Assert.True(breaches.Any(breach => $"{breach.Position}" == row[0]), $"After {change}: {string.Join("; ", breaches)}");
                    await book.TamperAsync($"DELETE FROM ledger.{table}; INSERT INTO ledger.{table} TABLE original_{table}");
                }
            }
        }

        Assert.Empty((await book.Proofs.VerifyAsync(null, default)).Breaches);
    }

    [Theory]
    [InlineData("CREATE OR REPLACE VIEW audit.run_notes AS SELECT run_id, kind, policy_number, reason FROM ledger.run_notes WHERE false", "audit.run_notes")]
    [InlineData("DROP VIEW audit.reserves", "audit.reserves")]
    [InlineData("ALTER TABLE ledger.premiums ENABLE ROW LEVEL SECURITY", "row security")]
    [InlineData("ALTER TABLE ledger.premiums DROP COLUMN cell", "cell")]
    [InlineData("UPDATE ledger.journal_head SET position = position + 1", "its head")]
    [InlineData("INSERT INTO ledger.run_notes VALUES (999, 0, 1, 'warning', 'A', 'planted')", "belongs to no journal entry")]
    [InlineData("ALTER TABLE ledger.premiums RENAME TO hidden; CREATE VIEW ledger.premiums AS TABLE ledger.hidden", "no longer a plain table")]
    [InlineData("ALTER TABLE ledger.premiums ALTER cell TYPE text COLLATE \"POSIX\"", "another collation")]
    public async Task Verify_sees_changes_around_the_rows_too(string sql, string named)
    {
        await using var book = await SmallHistoryAsync();

        await book.TamperAsync(sql);

        Assert.Contains((await book.Proofs.VerifyAsync(null, default)).Breaches, breach => breach.Problem.Contains(named, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Verify_sees_a_soundly_hashed_row_that_was_appended_to_a_run_after_its_end()
    {
        await using var book = await SmallHistoryAsync();
        await using (var journal = await JournalTransaction.BeginAsync(book.Database, default))
        {
            journal.Append(EntryTypes.ChunkValued, "test", "{}");
            journal.Attach(ChainedTable.RunNotes).Int64(1).Text("exception").Text("A").Text("planted");
            await journal.CommitAsync(default);
        }

        Assert.Equal("a row of ledger.run_notes was added to run 1 after its end", Assert.Single((await book.Proofs.VerifyAsync(null, default)).Breaches).Problem);
    }

    [Fact]
    public async Task A_digest_catches_a_cut_tail_and_a_rebuilt_chain()
    {
        await using var book = await SmallHistoryAsync();
        await book.SendAsync(End("A", "death", "2023-01-01"));
        using var cli = new Cli(book.Database.ConnectionString);
        var file = cli.Home.Write("digest.txt", (await cli.RunAsync("audit", "digest")).Succeeded().Output);
        var digest = Digest.Read(System.Text.Encoding.UTF8.GetBytes(Core.JsonOutput.Write(await book.Proofs.DigestAsync(default))));
        await book.SendAsync(End("B", "death", "2023-01-01"));
        (await cli.RunAsync("audit", "verify", "--digest", file)).Succeeded();

        await book.TamperAsync($"""
            DELETE FROM ledger.journal WHERE position >= {digest.Position};
            UPDATE ledger.journal_head SET (position, hash) = (SELECT position, hash FROM ledger.journal ORDER BY position DESC LIMIT 1)
            """);
        Assert.True((await book.Proofs.VerifyAsync(null, default)).Intact);
        Assert.Contains("cut off", Assert.Single((await book.Proofs.VerifyAsync(digest, default)).Breaches).Problem, StringComparison.Ordinal);

        // Only a process that never saw the tail will write after the cut.
        await Assert.ThrowsAsync<Core.StoreUnavailableException>(() => book.SendAsync(End("A", "lapse", "2023-01-01")));
        await using var restarted = new Book(book.Settings, book.Database.ConnectionString);
        await restarted.SendAsync(End("A", "lapse", "2023-01-01"), End("B", "death", "2023-01-01"));
        var rebuilt = await cli.RunAsync("audit", "verify", "--digest", file);
        Assert.Equal(1, rebuilt.ExitCode);
        Assert.Contains($"position {digest.Position}: the hash here is not the digest's", rebuilt.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_replay_gives_the_same_hash_with_a_transaction_open_across_the_cut_off_and_whatever_came_since()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A"), Issue("B"), Issue("C"));
        Task<Core.Valuation.Run> starting;
        await using var otherProcess = new Database(book.Database.ConnectionString);
        await using (var open = await JournalTransaction.BeginAsync(otherProcess, default))
        {
            open.Append("PolicyTerminated", "test", End("B", "death", "2021-01-01"), "slow", "B");
            starting = book.StartRunAsync("2022-06-30", chunkSize: 1);
            await Eventually.TrueAsync(
                async () => (await book.LinesAsync("SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")).Count > 0, "the run waits for the journal");
            await open.CommitAsync(default);
        }

        var started = await starting;
        await book.SendAsync(End("C", "death", "2021-01-01"), Issue("A", 5000, revision: 1), Issue("D"));
        await book.AddEntryAsync("SAVE", "valuation", "2000-01-01", "TEN");
        var run = await book.FinishAsync(started);
        await book.SendAsync(Reverse("B", "slow"));

        var replay = await book.Proofs.ReplayAsync(run, default);

        Assert.Equal(["A 300.00", "C 300.00"], await book.LinesAsync("SELECT policy_number, reserve FROM audit.reserves WHERE held ORDER BY 1"));
        Assert.Equal((ReplayVerdict.Identical, run.ResultHash), (replay.Verdict, replay.ResultHash));
    }

    [Theory]
    [InlineData("0.00001", ReplayVerdict.RoundingOnly, "300.01")]
    [InlineData("0.00002", ReplayVerdict.Different, "300.02")]
    public async Task A_replay_tells_one_minor_unit_from_a_real_difference(string drift, ReplayVerdict verdict, string stored)
    {
        await using var first = await servers.NewBookAsync();
        await first.SendAsync(Issue("A"), Issue("B", age: 40));
        await first.RunAsync("2022-06-30");

        // As if another platform had computed this cell's factors a little differently.
        await first.TamperAsync($"UPDATE ledger.schedules SET terminal[3] = terminal[3] + {drift}, terminal[4] = terminal[4] + {drift} WHERE id = 1 AND method = 'prospective'");
        await using var book = new Book(first.Settings, first.Database.ConnectionString);
        var replay = await book.Proofs.ReplayAsync(await book.RunAsync("2022-06-30"), default);

        var difference = Assert.Single(replay.Differences);
        Assert.Equal((verdict, $"A {stored} 300.00"), (replay.Verdict, $"{difference.PolicyNumber} {difference.Stored} {difference.Replayed}"));
    }

    [Fact]
    public async Task A_replay_names_a_stored_total_that_the_reserves_do_not_give()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A"));
        await book.RunAsync("2022-06-30");

        // As if the run's engine had held this reserve at a floor of 450.
        await book.TamperAsync("""UPDATE ledger.run_endings SET tally = replace(tally, '"reserve":"300.00"', '"reserve":"450.00"')""");
        using var cli = new Cli(book.Database.ConnectionString);
        var replay = await cli.RunAsync("audit", "replay", "--run", "1");

        Assert.Equal(1, replay.ExitCode);
        Assert.Contains("do not add up to its stored totals", replay.Output, StringComparison.Ordinal);
        Assert.Matches(@"IDR +│ prospective +│ +450\.00 │ +300\.00", replay.Output);
    }

    [Theory]
    [InlineData("cash_values[2] = 1", "cashValue")]
    [InlineData("floors[2] = 0, cash_values[2] = 0", "cashValue")]
    [InlineData("sums_assured[2] = 100000", "sumAssured")]
    public async Task A_replay_compares_what_the_result_hash_does_not_cover(string change, string figure)
    {
        await using var book = await SmallHistoryAsync();
        var run = await book.Runs.CompletedAsync(1, default);
        Assert.True((await book.Proofs.ReplayAsync(run, default)).Matches);

        await book.TamperAsync($"UPDATE ledger.run_block_details SET {change}");
        var replay = await book.Proofs.ReplayAsync(run, default);

        Assert.Equal((ReplayVerdict.Different, run.ResultHash), (replay.Verdict, replay.ResultHash));
        Assert.Equal(Enumerable.Repeat($"R {figure}", 3), replay.Differences.Select(difference => $"{difference.PolicyNumber} {difference.Figure}"));
    }

    [Fact]
    public async Task The_SQL_in_the_audit_manual_runs_and_each_check_in_it_holds()
    {
        await using var book = await SmallHistoryAsync();
        var manual = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "docs", "audit.md"));
        var queries = manual.Split("```sql\n").Skip(1).Select(block => block[..block.IndexOf("```", StringComparison.Ordinal)]).Where(sql => !sql.StartsWith("CREATE ROLE", StringComparison.Ordinal)).ToList();

        Assert.Equal(3, queries.Count(sql => sql.Contains("AS holds", StringComparison.Ordinal)));
        foreach (var sql in queries)
        {
            var lines = await book.LinesAsync(sql.Replace("PA/2020/0001", "A", StringComparison.Ordinal));
            Assert.NotEmpty(lines);
            Assert.All(lines.Where(_ => sql.Contains("AS holds", StringComparison.Ordinal)), line => Assert.EndsWith("True", line, StringComparison.Ordinal));
        }
    }

    private static string Altered(string column, string type) => type switch
    {
        "text" => $"coalesce({column}, '') || ' '",
        "bool" => $"NOT {column}",
        "bytea" => $"set_byte({column}, 0, get_byte({column}, 0) # 1)",
        "timestamptz" => $"{column} + interval '1 microsecond'",
        "_text" => $"{column} || ARRAY['x']",
        ['_', ..] => $"ARRAY[coalesce({column}[1], 0) + 1]::{type} || {column}[2:]",
        _ => $"coalesce({column} + 1, {(type == "date" ? "NULL" : "0")})",
    };

    /// <summary>Every kind of journal entry, and at least two rows in each table.</summary>
    private async Task<Book> SmallHistoryAsync()
    {
        var book = await servers.NewBookAsync();
        await book.ApplyAsync("""
            {"products": [{"code": "BACK", "currency": "IDR", "benefit": "endowment", "returnOfPremium": {"atMaturity": 0.5},
              "cashValue": {"kind": "reserve"}, "pricing": [{"from": "2000-01-01", "basis": "FLAT"}],
              "valuation": [{"from": "2000-01-01", "basis": "FLAT", "methods": ["prospective", "grossPremium", "bestEstimate"], "floor": "cashValue"}]}]}
            """);
        await book.SendAsync(Issue("A", 2000, revision: 1), Issue("A"), Reinstate("A", "2021-01-01"));
        await book.SendAsync(Issue("R", product: "BACK"), Issue("S", product: "BACK", age: 31), Change("R", "reduced", "2021-01-01", 500));
        await book.RunAsync("2022-06-30");
        await book.RunAsync("2023-06-30");
        return book;
    }
}
