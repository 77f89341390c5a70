using System.Runtime.CompilerServices;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Intake;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Policies;

public sealed class PolicyStore(Database database) : IPolicyStore
{
    private const int PageSize = 2000;

    private readonly WaitingEvents _waiting = new(database);

    public async Task<long> PositionAsync(CancellationToken cancellation) =>
        (await database.QueryAsync("SELECT coalesce(max(position), 0) FROM ledger.journal", [], row => row.GetInt64(0), cancellation))[0];

    public async Task<DateTimeOffset?> FirstRecordedAsync(CancellationToken cancellation) =>
        await database.QueryAsync("SELECT recorded_at FROM ledger.journal ORDER BY position LIMIT 1", [], row => row.GetFieldValue<DateTimeOffset>(0), cancellation) is [var first] ? first : null;

    // The journal's clock never goes back, so bisection finds it.
    public async Task<long> PositionAtAsync(DateTimeOffset instant, CancellationToken cancellation) => (await database.QueryAsync(
        """
        WITH RECURSIVE search (low, high) AS (
            SELECT 0::bigint, coalesce(max(position), 0) FROM ledger.journal
            UNION ALL
            SELECT CASE WHEN recorded_at <= $1 THEN position ELSE low END, CASE WHEN recorded_at <= $1 THEN high ELSE position - 1 END
            FROM search, LATERAL (SELECT position, recorded_at FROM ledger.journal WHERE position = (low + high + 1) / 2 LIMIT 1) middle
            WHERE low < high)
        SELECT max(low) FROM search
        """,
        [instant.ToUniversalTime()],
        row => row.GetInt64(0),
        cancellation))[0];

    public async Task<PolicyHistory?> FindAsync(string policyNumber, long knownAt, CancellationToken cancellation) =>
        policyNumber.Contains('\0', StringComparison.Ordinal) ? null : (await HistoriesAsync([policyNumber], knownAt, cancellation)).SingleOrDefault();

    public async IAsyncEnumerable<PolicyHistory> ListAsync(string after, long knownAt, int pageSize, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var numbers = await IssuedNumbersAsync(after, knownAt, pageSize, cancellation);
            if (numbers.Count == 0)
                yield break;
            foreach (var history in await HistoriesAsync(numbers, knownAt, cancellation))
                yield return history;
            after = numbers[^1];
        }
    }

    public async IAsyncEnumerable<PremiumView> PremiumsAsync(string? policyNumber, long knownAt, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var sql = $"""
            SELECT {ChainedTable.Premiums.Columns}, (SELECT recorded_at FROM ledger.journal WHERE journal.position = premiums.position)
            FROM ledger.premiums
            WHERE (policy_number, revision) > ($1, $2) AND position <= $3 AND ($4::text IS NULL OR policy_number = $4)
            ORDER BY policy_number, revision LIMIT {PageSize}
            """;
        var (lastNumber, lastRevision) = ("", 0);
        while (await database.QueryAsync(sql, [lastNumber, lastRevision, knownAt, policyNumber], ReadView, cancellation) is [.., var last] page)
        {
            foreach (var premium in page)
                yield return premium;
            (lastNumber, lastRevision) = (last.PolicyNumber, last.Revision);
        }
    }

    public async Task<List<PolicyHistory>> HistoriesAsync(IReadOnlyList<string> policyNumbers, long knownAt, CancellationToken cancellation)
    {
        static string OfEachPolicy(string select) =>
            $"SELECT found.* FROM unnest($1) wanted, LATERAL ({select} WHERE policy_number = wanted OFFSET 0) found WHERE position <= $2";

        await using var connection = await database.OpenAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.UseOnlyIndexScansAsync(cancellation);
        object[] parameters = [policyNumbers.Distinct().ToArray(), knownAt];
        var stored = await connection.QueryAsync($"{OfEachPolicy(PolicyRows.SelectEvents)} AND event_id IS NOT NULL", parameters, PolicyRows.ReadEvent, cancellation);
        var warnings = (await WarningRows.ReadAsync(connection, stored, cancellation)).Where(kept => !kept.IsFromRepeat).ToLookup(kept => kept.Position, kept => kept.Warning);
        var events = stored.OrderBy(recorded => recorded.Position)
            .Select(recorded => warnings.Contains(recorded.Position) ? recorded with { Warnings = [.. warnings[recorded.Position]] } : recorded)
            .ToLookup(recorded => recorded.Event.PolicyNumber);
        var premiums = (await connection.QueryAsync(OfEachPolicy(PolicyRows.SelectPremiums), parameters, PolicyRows.ReadPremium, cancellation))
            .OrderBy(premium => premium.Position).ToLookup(premium => premium.PolicyNumber);
        return [.. policyNumbers.Where(events.Contains).Select(number => new PolicyHistory(number, [.. events[number]], [.. premiums[number]]))];
    }

    public async Task<Waiting> WaitingAsync(CancellationToken cancellation) => await _waiting.AtAsync(await PositionAsync(cancellation), cancellation);

    public async Task<List<string>> ResemblingAsync(string[] numbers, long knownAt, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await SimilarNumberRows.FindAsync(connection, "ledger.journal", numbers, knownAt, cancellation);
    }

    private async Task<List<string>> IssuedNumbersAsync(string after, long knownAt, int count, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);

        // With no statistics the planner expects few issues, and would sort all of them for each page instead of following the index.
        await connection.ExecuteAsync("SET LOCAL enable_sort = off", [], cancellation);
        return await connection.QueryAsync(
            "SELECT policy_number FROM ledger.journal WHERE policy_number > $1 AND type = 'PolicyIssued' AND position <= $2 ORDER BY policy_number LIMIT $3",
            [after, knownAt, count],
            row => row.GetString(0),
            cancellation);
    }

    private static PremiumView ReadView(Npgsql.NpgsqlDataReader row)
    {
        var record = PolicyRows.ReadPremium(row);
        var premium = record.ToPremium();
        return new PremiumView(
            record.PolicyNumber, record.Revision, record.ProductCode, record.BasisCode, record.Currency, record.IssueDate, record.Amount(record.SumAssured),
            premium.NetAnnualPremium, premium.GrossAnnualPremium, premium.Instalment, premium.ChargedAnnualPremium, premium.Margin,
            record.Position, row.GetFieldValue<DateTimeOffset>(ChainedTable.Premiums.ColumnCount));
    }
}
