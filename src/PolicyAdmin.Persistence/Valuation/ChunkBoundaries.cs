namespace PolicyAdmin.Persistence.Valuation;

internal static class ChunkBoundaries
{
    /// <summary>The first policy number of each chunk. The ranges cover every possible number, so they serve any cut-off.</summary>
    public static async Task<string[]> FindAsync(Database database, int chunkSize, CancellationToken cancellation) =>
        [.. await database.QueryAsync<string>(
            """
            WITH RECURSIVE boundaries (number) AS (
                SELECT '' COLLATE "C"
                UNION ALL
                SELECT (SELECT policy_number FROM ledger.premiums WHERE policy_number > number ORDER BY policy_number OFFSET $1 - 1 LIMIT 1)
                FROM boundaries WHERE number IS NOT NULL)
            SELECT number FROM boundaries WHERE number IS NOT NULL ORDER BY number
            """,
            [chunkSize],
            cancellation)];
}
