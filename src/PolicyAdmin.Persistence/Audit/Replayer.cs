using System.Runtime.CompilerServices;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Policies;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Recomputes a run from the journal's events and catalog as of its cut-off, with none of the stored cells or factors.</summary>
public sealed class Replayer(CatalogStore catalogs, PolicyReader policies, ReserveReader reserves)
{
    private const int PoliciesAtOnce = 4000;

    public Task<Replay> ReplayAsync(Run run, CancellationToken cancellation) =>
        Replay.CompareAsync(run, reserves.PoliciesAsync(run, "", cancellation), RecomputeAsync(run, cancellation), cancellation);

    private async IAsyncEnumerable<ValuedPolicy> RecomputeAsync(Run run, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);
        var schedules = new ComputedSchedules();
        await foreach (var histories in policies.ListAsync("", run.CutOff, PoliciesAtOnce, cancellation).Chunk(PoliciesAtOnce))
        {
            var valuer = new Valuer(catalog, run.Date, schedules);
            await valuer.AddAsync(histories.Select(history => Holding.Of(history, catalog)), cancellation);
            foreach (var policy in valuer.Valued)
                yield return policy;
        }
    }
}
