using System.Runtime.CompilerServices;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Streams the results that runs stored, in the order of their policy numbers and in constant memory.</summary>
public sealed class ReserveReader(Database database, CatalogStore catalogs, StoredSchedules schedules)
{
    private const int MostBlocksAtOnce = 32;

    public IAsyncEnumerable<ReserveRow> ReservesAsync(Run run, string from, CancellationToken cancellation) => PoliciesAsync(run, from, cancellation).SelectMany(policy => policy.Rows(run));

    public async IAsyncEnumerable<ScheduleRow> SchedulesAsync(Run run, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var policies in PoliciesAsync(run, "", cancellation).Chunk(2048))
        {
            foreach (var (policy, schedule) in policies.Zip(await schedules.UsedByAsync(policies, cancellation)))
            {
                foreach (var row in schedule.Methods.SelectMany(factors => factors.Rows(run.Id, policy.Holding)))
                    yield return row;
            }
        }
    }

    /// <summary>One policy's reserves in every run that was completed by that position, oldest first.</summary>
    public async Task<IReadOnlyList<ReserveRow>> HistoryAsync(string policyNumber, long knownAt, CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT run_id, valuation_date, method, held, policy_year, currency, calculated, reserve FROM audit.reserves
        WHERE policy_number = $1 AND run_id NOT IN (SELECT run_id FROM ledger.run_endings WHERE position > $2) ORDER BY run_id, held DESC, method
        """,
        [policyNumber, knownAt],
        row => new ReserveRow(
            row.GetInt64(0), row.GetFieldValue<DateOnly>(1), policyNumber, Enum.Parse<ReserveMethod>(row.GetString(2), ignoreCase: true),
            row.GetBoolean(3), row.GetInt32(4), row.GetString(5), row.GetDecimal(6), row.GetDecimal(7)),
        cancellation);

    /// <summary>The run's policies whose numbers are not before <paramref name="from"/>.</summary>
    internal async IAsyncEnumerable<ValuedPolicy> PoliciesAsync(Run run, string from, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);

        // Most readers want one policy or one page, so the first step is small.
        for (var (start, count) = (from, 1); ; count = Math.Min(2 * count, MostBlocksAtOnce))
        {
            var blocks = await database.QueryAsync($"{BlockRows.Select} WHERE run_id = $1 AND last_policy >= $2 ORDER BY last_policy LIMIT $3", [run.Id, start, count], BlockRows.Read, cancellation);
            if (blocks.Count == 0)
                yield break;

            var range = NumberRange.Through(blocks[0].FirstPolicy, blocks[^1].LastPolicy);
            List<Holding> holdings;
            await using (var connection = await database.OpenAsync(cancellation))
                holdings = await HoldingRows.ReadAsync(connection, range, run.CutOff, catalog, cancellation);
            foreach (var policy in BlockRows.Unpack(blocks, holdings, run.Date).SkipWhile(policy => Core.Policies.PolicyNumbers.Compare(policy.PolicyNumber, from) < 0))
                yield return policy;
            start = range.Before;
        }
    }
}
