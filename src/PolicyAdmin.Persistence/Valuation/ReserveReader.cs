using System.Runtime.CompilerServices;
using PolicyAdmin.Persistence.Catalog;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

public sealed class ReserveReader(Database database, CatalogStore catalogs, StoredSchedules schedules) : IReserveReader
{
    private const int MostBlocksAtOnce = 8;
    private const int StepsAhead = 2;

    public Task<IReadOnlyList<CellSchedule>> SchedulesAsync(IReadOnlyList<ValuedPolicy> policies, CancellationToken cancellation) =>
        schedules.UsedByAsync(policies, cancellation);

    public async Task<IReadOnlyList<ProductFlows>> FlowsAsync(Run run, CancellationToken cancellation) =>
        await FlowRows.ReadAsync(database, run.Id, cancellation);

    public async Task<IReadOnlyList<ReserveRow>> HistoryAsync(string policyNumber, long knownAt, CancellationToken cancellation) => await database.QueryAsync(
        // audit.reserves would unpack each whole block, and look at the range of every other.
        """
        SELECT r.id AS run_id, r.valuation_date, m.method, m.slot = 1 AS held, b.policy_years[place] AS policy_year, p.currency, p.decimals,
            b.calculated[((m.slot - 1) * cardinality(b.policy_years)) + place] AS calculated,
            coalesce(d.floors[place], 0::smallint) AS floor, coalesce(d.cash_values[place], 0) AS cash_value
        FROM ledger.runs r
        JOIN ledger.run_endings e ON e.run_id = r.id AND e.status = 'completed' AND e.position <= $2
        CROSS JOIN LATERAL (SELECT * FROM ledger.run_blocks WHERE run_id = r.id AND last_policy >= $1 ORDER BY last_policy LIMIT 1) b
        LEFT JOIN ledger.run_block_details d ON d.run_id = r.id AND d.last_policy = b.last_policy
        JOIN ledger.premiums p ON p.policy_number = $1
        CROSS JOIN LATERAL array_position(b.premium_positions, p.position) place
        CROSS JOIN LATERAL string_to_table(b.method_lists[b.method_list[place]], ',') WITH ORDINALITY m (method, slot)
        ORDER BY r.id, m.slot > 1, m.method COLLATE "C"
        """,
        [policyNumber, knownAt],
        (HistoryRow row) => new ReserveRow(
            row.RunId, row.ValuationDate, policyNumber, row.Method, row.Held, row.PolicyYear, row.Currency,
            Money.FromMinorUnits(row.Calculated, row.Decimals),
            Money.FromMinorUnits(((ReserveFloor)row.Floor).Apply(row.Calculated, row.CashValue), row.Decimals)),
        cancellation);

    public async IAsyncEnumerable<ValuedPolicy> PoliciesAsync(Run run, string from, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);
        await foreach (var (blocks, (details, holdings)) in StepsAsync(run, from, ReadAsync, cancellation))
        {
            var policies = BlockRows.Unpack(blocks, details, holdings, run.Date);
            foreach (var policy in policies.SkipWhile(policy => PolicyNumbers.Compare(policy.PolicyNumber, from) < 0))
                yield return policy;
        }

        async Task<(List<RunBlockDetail>, List<Holding>)> ReadAsync(NumberRange range) => (
            await database.QueryAsync<RunBlockDetail>(
                $"{BlockDetails.Select} WHERE run_id = $1 AND last_policy >= $2 AND last_policy < $3", [run.Id, range.From, range.Before], cancellation),
            await HoldingRows.ReadAsync(database, range, run.CutOff, catalog, cancellation));
    }

    /// <summary>Hashes the stored rows from a chunk on. One worker does it while the others wait, so it reads no more of a policy than its line needs.</summary>
    internal async Task HashAsync(Run run, string chunkStart, ResultHash hash, CancellationToken cancellation)
    {
        await foreach (var (blocks, names) in StepsAsync(run, chunkStart, range => HoldingRows.NamesAsync(database, range, cancellation), cancellation))
            BlockRows.Hash(blocks, names, hash);
    }

    /// <summary>The run's blocks a few at a time, each lot with what <paramref name="read"/> finds of its range of policies.</summary>
    private async IAsyncEnumerable<(List<RunBlock> Blocks, T Policies)> StepsAsync<T>(
        Run run, string from, Func<NumberRange, Task<T>> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // Most readers want one policy or one page, so the first steps are small. Those who go on get the next steps read ahead.
        var ahead = new Queue<Task<(List<RunBlock>, T)>>();
        var query = $"{BlockRows.Select} WHERE run_id = $1 AND last_policy >= $2 ORDER BY last_policy LIMIT $3";
        for (var count = 1; await database.QueryAsync<RunBlock>(query, [run.Id, from, count], cancellation) is [_, ..] blocks; count = Math.Min(2 * count, MostBlocksAtOnce))
        {
            var range = NumberRange.Through(blocks[0].FirstPolicy, blocks[^1].LastPolicy);
            ahead.Enqueue(Task.Run(async () => (blocks, await read(range)), cancellation));
            if (ahead.Count > (count < MostBlocksAtOnce ? 0 : StepsAhead))
                yield return await ahead.Dequeue();
            from = range.Before!;
        }

        while (ahead.TryDequeue(out var step))
            yield return await step;
    }

    private sealed record HistoryRow(
        long RunId, DateOnly ValuationDate, ReserveMethod Method, bool Held, short PolicyYear, string Currency, short Decimals,
        long Calculated, short Floor, long CashValue);
}
