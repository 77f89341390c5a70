using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>The ways to alter what the views show and leave every hash valid: through the schema, or by appending to what had ended.</summary>
internal static class SchemaCheck
{
    private const string AlteredTables = """
        SELECT NULL::bigint AS position, format('ledger.%s %s', relname, problem) AS problem
        FROM pg_class, LATERAL (
            SELECT 'is no longer a plain table' WHERE relkind <> 'r'
            UNION ALL SELECT 'has row security turned on, which can hide its rows from the views' WHERE relrowsecurity
            UNION ALL SELECT format('has another collation on %s, which can hide its rows from the views', attname)
                FROM pg_attribute WHERE attrelid = pg_class.oid AND NOT attisdropped AND attcollation NOT IN (0, '"C"'::regcollation::oid)
                    AND (atttypid, attcollation) <> ('text[]'::regtype::oid, '"default"'::regcollation::oid)) found (problem)
        WHERE relnamespace = 'ledger'::regnamespace AND relname = ANY($1)
        """;

    private const string LateRows = """
        SELECT DISTINCT late.position, format('a row of ledger.%s was added to run %s after its end', late.name, late.run_id) AS problem
        FROM ledger.run_endings ending JOIN (
            SELECT 'runs', position, id FROM ledger.runs
            UNION ALL SELECT 'run_chunks', position, run_id FROM ledger.run_chunks
            UNION ALL SELECT 'run_blocks', position, run_id FROM ledger.run_blocks
            UNION ALL SELECT 'run_block_details', position, run_id FROM ledger.run_block_details
            UNION ALL SELECT 'run_cash_flows', position, run_id FROM ledger.run_cash_flows
            UNION ALL SELECT 'run_notes', position, run_id FROM ledger.run_notes
            UNION ALL SELECT 'run_endings', position, run_id FROM ledger.run_endings) late (name, position, run_id)
            ON late.run_id = ending.run_id AND late.position > ending.position
        UNION ALL
        SELECT max(position), format('schedule %s has a second row for the method %s', id, method) FROM ledger.schedules GROUP BY id, method HAVING count(*) > 1
        UNION ALL
        SELECT refund.position, format('refunds were added to schedule %s after it was stored', id)
        FROM ledger.schedule_refunds refund LEFT JOIN ledger.schedules schedule USING (id, method)
        WHERE refund.position IS DISTINCT FROM schedule.position
        LIMIT 100
        """;

    /// <summary>Call it in a transaction that will be rolled back.</summary>
    public static async Task<List<Breach>> RunAsync(NpgsqlConnection connection, IReadOnlyDictionary<string, string> views, CancellationToken cancellation)
    {
        var tables = ChainedTable.Attached.Prepend(ChainedTable.Journal).Select(table => table.Name).ToArray();
        var breaches = await connection.QueryAsync<Breach>(AlteredTables, [tables], cancellation);
        breaches.AddRange(await connection.QueryAsync<Breach>(LateRows, [], cancellation));

        // PostgreSQL prints a definition differently in each version, so both sides are printed by this server.
        foreach (var (name, query) in views)
        {
            await connection.ExecuteAsync($"CREATE TEMPORARY VIEW expected_{name} AS {query}", [], cancellation);
            if (!await connection.ExistsAsync(
                "SELECT FROM pg_class WHERE oid = to_regclass($1) AND relkind = 'v' AND pg_get_viewdef(oid) = pg_get_viewdef(to_regclass($2))",
                [$"audit.{name}", $"pg_temp.expected_{name}"],
                cancellation))
            {
                breaches.Add(new Breach(null, $"the view audit.{name} was changed or removed"));
            }
        }

        return breaches;
    }
}
