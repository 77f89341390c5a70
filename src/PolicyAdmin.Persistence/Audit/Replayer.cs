using System.Runtime.CompilerServices;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Policies;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Recomputes a run from the journal's events and catalog as of its cut-off, with none of the stored cells or factors.</summary>
public sealed class Replayer(CatalogStore catalogs, PolicyReader policies, ReserveReader reserves)
{
    public Task<Replay> ReplayAsync(Run run, CancellationToken cancellation) =>
        Replay.CompareAsync(run, reserves.PoliciesAsync(run, "", cancellation), RecomputeAsync(run, cancellation), cancellation);

    private async IAsyncEnumerable<ValuedPolicy> RecomputeAsync(Run run, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);
        var schedules = new ComputedSchedules();
        await foreach (var histories in policies.ListAsync("", run.CutOff, Valuer.PoliciesAtOnce, cancellation).Chunk(Valuer.PoliciesAtOnce))
        {
            var valuer = new Valuer(catalog, run.Date, schedules, StatusRules.OfEngine(run.EngineVersion), DateOnly.FromDateTime(run.StartedAt.UtcDateTime));
            foreach (var policy in await valuer.ValueAsync(Array.ConvertAll(histories, history => Holding.Of(history, catalog)), cancellation))
                yield return policy;
        }
    }
}
