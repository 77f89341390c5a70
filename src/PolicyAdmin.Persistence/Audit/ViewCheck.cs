using Npgsql;
using PolicyAdmin.Core.Audit;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Sound rows prove nothing if a view was rewritten to show others, so the views are checked too.</summary>
internal static class ViewCheck
{
    /// <summary>Call it in a transaction that will be rolled back.</summary>
    public static async Task<List<Breach>> RunAsync(NpgsqlConnection connection, IReadOnlyDictionary<string, string> views, CancellationToken cancellation)
    {
        var breaches = await connection.QueryAsync(
            "SELECT relname FROM pg_class WHERE relnamespace = 'ledger'::regnamespace AND relrowsecurity",
            [],
            row => new Breach(null, $"ledger.{row.GetString(0)} has row security turned on, which can hide its rows from the views"),
            cancellation);

        // PostgreSQL prints a definition differently in each version, so both sides are printed by this server.
        // The schema public is left out of the path so that an operator planted there shows in the print.
        await connection.ExecuteAsync("SET LOCAL search_path = pg_catalog", [], cancellation);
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
