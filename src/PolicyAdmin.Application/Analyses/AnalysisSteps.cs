namespace PolicyAdmin.Application.Analyses;

/// <summary>What the jobs of an analysis do. Each step can be taken twice, even at once.</summary>
public sealed class AnalysisSteps(IAnalysisStore store, IEnumerable<IAnalysisWork> kinds)
{
    /// <summary>Works on a chunk, and completes the analysis if no other is missing. Gives whether this call completed it.</summary>
    public async Task<bool> WorkAsync(long id, int chunk, CancellationToken cancellation)
    {
        try
        {
            if (await store.PlanAsync(id, chunk, cancellation) is { } plan)
                await store.StoreAsync(plan, await WorkOf(plan.Analysis).WorkAsync(plan, cancellation), cancellation);
            return await CompleteIfWholeAsync(id, cancellation);
        }
        catch (InputRefusedException refusal)
        {
            // Another try would only be refused again.
            await store.FailAsync(id, refusal.Message, cancellation);
            return false;
        }
    }

    /// <inheritdoc cref="IAnalysisStore.FailAsync"/>
    public Task FailAsync(long id, string reason, CancellationToken cancellation) => store.FailAsync(id, reason, cancellation);

    private async Task<bool> CompleteIfWholeAsync(long id, CancellationToken cancellation)
    {
        var analysis = await store.FindAsync(id, cancellation);
        if (analysis is not { Status: AnalysisStatus.Running } || analysis.Progress.ChunksDone < analysis.Progress.Chunks)
            return false;

        // Another job may have ended it meanwhile, and deleted the parts.
        var parts = await store.PartsAsync(id, cancellation);
        if (parts.Count < analysis.Progress.Chunks)
            return false;
        return await store.TryCompleteAsync(id, await WorkOf(analysis).FoldAsync(analysis, parts, cancellation), cancellation);
    }

    private IAnalysisWork WorkOf(Analysis analysis) => analysis.EngineVersion == Run.CurrentEngineVersion
        ? kinds.Single(work => work.Kind == analysis.Kind)
        : throw new InvalidOperationException(
            $"It was started by engine {analysis.EngineVersion}, and this worker has engine {Run.CurrentEngineVersion}.");
}
