using PolicyAdmin.Contracts;

namespace PolicyAdmin.Application.Valuation;

/// <summary>One job's part of a run: the policy numbers from <paramref name="First"/> up to the first of the <paramref name="Next"/> chunk.</summary>
public sealed record ChunkPlan(
    long RunId, int Chunk, DateOnly ValuationDate, long CutOff, string EngineVersion,
    string First, string? Next, int Chunks, DateTimeOffset StartedAt);

/// <summary>What a run's chunks stored, beside the number of policies that were issued by its cut-off.</summary>
public sealed record StoredResults(IReadOnlyList<RunTally> Tallies, long PoliciesIssued, long PoliciesStored, string Hash, BookFlows Flows);

/// <summary>
/// Stores the steps of a run.
/// Each can be taken twice, even at once: the second finds under the journal's lock that it has been done.
/// </summary>
public interface IRunWriter
{
    /// <summary>Fixes a run's cut-off and chunks, and gives its id. Null where the date has had its scheduled run.</summary>
    Task<long?> StartAsync(DateOnly date, RunTrigger trigger, string actor, int chunkSize, CancellationToken cancellation);

    /// <summary>Null where the chunk is stored already, or the run has ended.</summary>
    Task<ChunkPlan?> PlanAsync(long runId, int chunk, CancellationToken cancellation);

    /// <summary>The chunk's events but the issues, by policy number and then by id.</summary>
    Task<List<PolicyEvent>> EventsAfterIssueAsync(ChunkPlan plan, CancellationToken cancellation);

    /// <summary>The highest revision of each of the chunk's policies, in the order of their numbers, a page at a time.</summary>
    IAsyncEnumerable<List<Holding>> HoldingsAsync(ChunkPlan plan, ProductCatalog catalog, CancellationToken cancellation);

    /// <summary>
    /// Packs the pages as they come, and then stores them with the valuer's tally, notes and flows.
    /// Gives false where it knows that other chunks are still missing.
    /// </summary>
    Task<bool> StoreAsync(ChunkPlan plan, IAsyncEnumerable<List<ValuedPolicy>> pages, Valuer valuer, CancellationToken cancellation);

    /// <summary>For a run whose chunks are all stored.</summary>
    Task<StoredResults> ReadBackAsync(Run run, CancellationToken cancellation);

    /// <summary>Makes the run visible, and queues the message. False where the run has ended already.</summary>
    Task<bool> TryCompleteAsync(ValuationCompleted completed, RunTally tally, IReadOnlyList<ProductFlows> flows, CancellationToken cancellation);

    /// <summary>Ends a run that is still going. What its chunks stored never shows.</summary>
    Task FailAsync(long runId, string reason, CancellationToken cancellation);
}
