using Npgsql;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>What the fault tests ask of a database, given by its connection string.</summary>
internal static class Queries
{
    /// <summary>The jobs in hand, each with the process id of its worker.</summary>
    public const string JobsInHand = """
        (SELECT job.id, split_part(state.data ->> 'ServerId', ':', 2)::int AS process
        FROM hangfire.job JOIN hangfire.state ON state.id = job.stateid WHERE job.statename = 'Processing') in_hand
        """;

    public const string WaitingForLocks = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";

    public const string UnsentMessages = "(SELECT FROM ledger.outbox UNION ALL SELECT FROM ledger.refused_messages) unsent";

    public const string LockJournal = "SELECT FROM ledger.journal_head FOR UPDATE";

    /// <summary>Every chunk reads this table, and intake writes none of it.</summary>
    public const string BlockChunks = "LOCK ledger.schedules";

    public static Task<long> CountAsync(this string database, string rows) => Sql.ScalarAsync<long>(database, $"SELECT count(*) FROM {rows}");

    public static Task UntilCountAsync(this string database, long count, string rows) => Eventually.PassesAsync(async () => Assert.Equal((rows, count), (rows, await database.CountAsync(rows))));

    public static async Task<List<string>> LinesAsync(this string database, string query) =>
        [.. (await Sql.RowsAsync(database, query)).Select(row => string.Join(' ', row)).Order(StringComparer.Ordinal)];

    /// <summary>Takes locks in a transaction that lasts until the connection is disposed.</summary>
    public static async Task<NpgsqlConnection> HoldAsync(this string database, string statement)
    {
        var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"BEGIN; {statement}", connection);
        await command.ExecuteNonQueryAsync();
        return connection;
    }

    /// <summary>Changes a database with ALTER DATABASE, and ends its sessions so that the change reaches everyone.</summary>
    public static async Task AlterAsync(this string database, string change)
    {
        var name = new NpgsqlConnectionStringBuilder(database).Database;
        var server = new NpgsqlConnectionStringBuilder(database) { Database = "postgres" }.ConnectionString;
        await Sql.RowsAsync(server, $"ALTER DATABASE {name} {change}");
        await Sql.RowsAsync(server, $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
    }

    /// <summary>Makes each insert that meets the condition fail, until the trigger <c>refuse</c> is dropped.</summary>
    public static Task RefuseInsertsAsync(this string database, string table, string condition = "true", string error = "raise_exception") => Sql.RowsAsync(database, $"""
        CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''refused by the test'' USING ERRCODE = ''{error}''; END';
        CREATE TRIGGER refuse BEFORE INSERT ON {table} FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION refuse()
        """);
}
