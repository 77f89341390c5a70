using Npgsql;

namespace PolicyAdmin.Persistence.Policies;

/// <summary>Finds the issued policies whose numbers are nearly the ones given.</summary>
internal static class SimilarNumberRows
{
    private const int MostForEach = 10;

    /// <summary>The expression of the index <c>ix_journal_likeness</c>, which a query must repeat to use it.</summary>
    public static string Likeness(string number) => $"regexp_replace(translate(lower({number}), ' ' || chr(160), ''), '{PolicyNumbers.SpareZeros}', '', 'g')";

    /// <summary>Looks in <paramref name="journal"/>, which may be any table with the journal's columns.</summary>
    public static Task<List<string>> FindAsync(
        NpgsqlConnection connection, string journal, string[] numbers, long knownAt, CancellationToken cancellation) => connection.QueryAsync<string>(
        $"""
        SELECT found.* FROM unnest($1) wanted, LATERAL (
            SELECT policy_number FROM (
                SELECT policy_number, position FROM {journal} WHERE type = 'PolicyIssued' AND {Likeness("policy_number")} = {Likeness("wanted COLLATE \"C\"")} OFFSET 0) alike
            WHERE position <= $2 LIMIT {MostForEach}) found
        """,
        [numbers, knownAt],
        cancellation);
}
