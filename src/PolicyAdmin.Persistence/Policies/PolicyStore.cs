using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Persistence.Policies;

/// <summary>What <c>policy show</c> reads is in plain SQL, because starting EF Core would double its time.</summary>
public sealed class PolicyStore(Database database) : IPolicyStore
{
    private const int PageSize = 2000;

    private readonly WaitingEvents _waiting = new(database);

    public Task<long> PositionAsync(CancellationToken cancellation) =>
        database.ScalarAsync<long>("SELECT coalesce(max(position), 0) FROM ledger.journal", [], cancellation);

    public async Task<DateTimeOffset?> FirstRecordedAsync(CancellationToken cancellation) => (await database.ListAsync(
        ledger => ledger.Journal.OrderBy(entry => entry.Position).Select(entry => (DateTimeOffset?)entry.RecordedAt).Take(1),
        cancellation)).SingleOrDefault();

    // The journal's clock never goes back, so bisection finds it.
    public async Task<long> PositionAtAsync(DateTimeOffset instant, CancellationToken cancellation) => (await database.ListAsync<long>(
        $"""
        WITH RECURSIVE search (low, high) AS (
            SELECT 0::bigint, coalesce(max(position), 0) FROM ledger.journal
            UNION ALL
            SELECT CASE WHEN was_known THEN position ELSE low END, CASE WHEN was_known THEN high ELSE position - 1 END
            FROM search, LATERAL (
                SELECT position, recorded_at <= {instant.ToUniversalTime()} AS was_known
                FROM ledger.journal WHERE position = (low + high + 1) / 2 LIMIT 1) middle
            WHERE low < high)
        SELECT max(low) FROM search
        """,
        cancellation)).Single();

    public async Task<PolicyHistory?> FindAsync(string policyNumber, long knownAt, CancellationToken cancellation) =>
        policyNumber.Contains('\0', StringComparison.Ordinal) ? null : (await HistoriesAsync([policyNumber], knownAt, cancellation)).SingleOrDefault();

    public IAsyncEnumerable<PolicyHistory> ListAsync(string after, long knownAt, int pageSize, CancellationToken cancellation) =>
        Paging.ItemsAsync<PolicyHistory>(async last =>
        {
            var numbers = await IssuedNumbersAsync(last?.PolicyNumber ?? after, knownAt, pageSize, cancellation);
            return numbers.Count == 0 ? [] : await HistoriesAsync(numbers, knownAt, cancellation);
        });

    public IAsyncEnumerable<PremiumView> PremiumsAsync(string? policyNumber, long knownAt, CancellationToken cancellation) =>
        Paging.ItemsAsync<PremiumView>(last => database.QueryAsync<PremiumRow, PremiumView>(
            $"""
            SELECT *, (SELECT recorded_at FROM ledger.journal WHERE journal.position = premiums.position) FROM ledger.premiums
            WHERE (policy_number, revision) > ($1, $2) AND position <= $3 AND ($4::text IS NULL OR policy_number = $4)
            ORDER BY policy_number, revision LIMIT {PageSize}
            """,
            [last?.PolicyNumber ?? "", last?.Revision ?? 0, knownAt, policyNumber],
            View,
            cancellation));

    public async Task<List<PolicyHistory>> HistoriesAsync(IReadOnlyList<string> policyNumbers, long knownAt, CancellationToken cancellation)
    {
        static string OfEachPolicy(string select) =>
            $"SELECT found.* FROM unnest($1) wanted, LATERAL ({select} WHERE policy_number = wanted OFFSET 0) found WHERE position <= $2";

        await using var connection = await database.OpenAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.UseOnlyIndexScansAsync(cancellation);
        object[] parameters = [policyNumbers.Distinct().ToArray(), knownAt];
        var stored = await connection.EventsAsync($"{OfEachPolicy(PolicyRows.SelectEvents)} AND event_id IS NOT NULL", parameters, cancellation);
        var warnings = (await WarningRows.ReadAsync(connection, stored, cancellation)).Where(kept => !kept.IsFromRepeat).ToLookup(kept => kept.Position, kept => kept.Warning);
        var events = stored.OrderBy(recorded => recorded.Position)
            .Select(recorded => warnings.Contains(recorded.Position) ? recorded with { Warnings = [.. warnings[recorded.Position]] } : recorded)
            .ToLookup(recorded => recorded.Event.PolicyNumber);
        var premiums = (await connection.QueryAsync<PremiumRecord>(OfEachPolicy(PolicyRows.SelectPremiums), parameters, cancellation))
            .OrderBy(premium => premium.Position).ToLookup(premium => premium.PolicyNumber);
        return [.. policyNumbers.Where(events.Contains).Select(number => new PolicyHistory(number, [.. events[number]], [.. premiums[number]]))];
    }

    public async Task<Dictionary<long, string>> GroupsAsync(long[] premiumPositions, CancellationToken cancellation)
    {
        // A correction that came before its issue was priced in a later entry, which is no event and names the event's position.
        // To parse whole bodies would take most of the time, so only the part from the group on is parsed. In a text, its quotes would be escaped.
        var rows = await database.QueryAsync<GroupRow>(
            """
            SELECT wanted AS position, ('{' || substr(stated.body, start))::json ->> 'group' AS name
            FROM unnest($1) wanted,
                LATERAL (
                    SELECT CASE WHEN priced.event_id IS NOT NULL THEN priced.body
                        ELSE (SELECT body FROM ledger.journal WHERE position = (priced.body::json ->> 'eventPosition')::bigint) END AS body
                    FROM ledger.journal priced WHERE priced.position = wanted OFFSET 0) stated,
                LATERAL (SELECT strpos(stated.body, ',"group":') + 1 AS start) found
            WHERE start > 1
            """,
            [premiumPositions],
            cancellation);
        return rows.ToDictionary(row => row.Position, row => row.Name);
    }

    public async Task<Waiting> WaitingAsync(CancellationToken cancellation) => await _waiting.AtAsync(await PositionAsync(cancellation), cancellation);

    public async Task<List<string>> ResemblingAsync(string[] numbers, long knownAt, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await SimilarNumberRows.FindAsync(connection, "ledger.journal", numbers, knownAt, cancellation);
    }

    private async Task<List<string>> IssuedNumbersAsync(string after, long knownAt, int count, CancellationToken cancellation)
    {
        await using var ledger = database.NewContext();
        await using var transaction = await ledger.Database.BeginTransactionAsync(cancellation);

        // With no statistics the planner expects few issues, and would sort all of them for each page instead of following the index.
        await ledger.Database.ExecuteSqlAsync($"SET LOCAL enable_sort = off", cancellation);
        return await ledger.Database.SqlQuery<string>($"""
            SELECT policy_number FROM ledger.journal
            WHERE policy_number > {after} AND type = 'PolicyIssued' AND position <= {knownAt} ORDER BY policy_number LIMIT {count}
            """).ToListAsync(cancellation);
    }

    private static PremiumView View(PremiumRow row)
    {
        var record = row.Premium;
        var premium = record.ToPremium();
        return new PremiumView(
            record.PolicyNumber, record.Revision, record.ProductCode, record.BasisCode, record.Currency, record.IssueDate, record.Amount(record.SumAssured),
            premium.NetAnnualPremium, premium.GrossAnnualPremium, premium.Instalment, premium.ChargedAnnualPremium, premium.Margin,
            record.Position, row.RecordedAt);
    }

    private sealed record GroupRow(long Position, string Name);

    private sealed record PremiumRow(PremiumRecord Premium, DateTimeOffset RecordedAt);
}
