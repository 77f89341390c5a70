using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Audit;

/// <summary>Proves that the history is as it was written, and that a run follows from it.</summary>
[UseCase(Permission.Read)]
public sealed class Proofs(IChain chain, ICatalogStore catalogs, IPolicyStore policies, IReserveReader reserves)
{
    public Task<Digest> DigestAsync(CancellationToken cancellation) => chain.DigestAsync(cancellation);

    /// <inheritdoc cref="IChain.VerifyAsync"/>
    public Task<Verification> VerifyAsync(Digest? digest, CancellationToken cancellation) => chain.VerifyAsync(digest, cancellation);

    /// <summary>Recomputes a run from the journal's events and catalog as of its cut-off, with none of the stored cells or factors.</summary>
    public async Task<Replay> ReplayAsync(Run run, CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);
        var flows = new BookFlows();
        var replayed = RecomputeAsync(run, catalog, flows, cancellation);
        var replay = await Replay.CompareAsync(run, reserves.PoliciesAsync(run, "", cancellation), replayed, cancellation);
        return replay.WithFlows(await reserves.FlowsAsync(run, cancellation), flows.Rounded(), catalog);
    }

    private async IAsyncEnumerable<ValuedPolicy> RecomputeAsync(
        Run run, ProductCatalog catalog, BookFlows flows, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var schedules = new ComputedSchedules();
        var startedOn = DateOnly.FromDateTime(run.StartedAt.UtcDateTime);
        await foreach (var histories in policies.ListAsync("", run.CutOff, Valuer.PoliciesAtOnce, cancellation).Chunk(Valuer.PoliciesAtOnce))
        {
            var valuer = new Valuer(catalog, run.Date, schedules, StatusRules.OfEngine(run.EngineVersion), startedOn) { Flows = flows };
            var holdings = Array.ConvertAll(histories, history => history.AsStated(catalog));
            foreach (var policy in await valuer.ValueAsync(holdings, cancellation))
                yield return policy;
        }
    }
}
