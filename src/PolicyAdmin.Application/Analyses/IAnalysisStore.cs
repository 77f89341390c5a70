namespace PolicyAdmin.Application.Analyses;

/// <summary>Stores the steps of an analysis. Each can be taken twice, even at once, and the second then changes nothing.</summary>
public interface IAnalysisStore
{
    /// <summary>Fixes its chunks, and its cut-off: the given one, or else the journal's last position.</summary>
    Task<Analysis> StartAsync(AnalysisKind kind, string request, long? cutOff, string actor, int chunkSize, CancellationToken cancellation);

    Task<Analysis?> FindAsync(long id, CancellationToken cancellation);

    Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation);

    /// <summary>Null where the chunk is stored already, or the analysis has ended.</summary>
    Task<AnalysisChunk?> PlanAsync(long id, int chunk, CancellationToken cancellation);

    /// <summary>The chunk's policies as of the cut-off, each with its events, in the order of their numbers, a page at a time.</summary>
    IAsyncEnumerable<List<Holding>> HoldingsAsync(AnalysisChunk chunk, ProductCatalog catalog, CancellationToken cancellation);

    Task StoreAsync(AnalysisChunk chunk, string part, CancellationToken cancellation);

    /// <summary>What its chunks stored, in their order. None once it has ended.</summary>
    Task<IReadOnlyList<string>> PartsAsync(long id, CancellationToken cancellation);

    /// <summary>Stores the result and deletes the parts. False where it has ended already.</summary>
    Task<bool> TryCompleteAsync(long id, string result, CancellationToken cancellation);

    /// <summary>Ends an analysis that is still going, and deletes its parts.</summary>
    Task FailAsync(long id, string reason, CancellationToken cancellation);
}
