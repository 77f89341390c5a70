namespace PolicyAdmin.Application.Analyses;

/// <summary>Hands an analysis's chunks to the workers. One whose jobs could not be stored is resumed later, so that is no error.</summary>
public delegate void EnqueueAnalysis(Analysis analysis);

/// <summary>Starts an analysis, for the use case that has checked its request.</summary>
public sealed class AnalysisStarts(IAnalysisStore store, EnqueueAnalysis enqueue, BookOptions options)
{
    /// <summary>With no <paramref name="cutOff"/>, it reads the book as it is now.</summary>
    public async Task<Analysis> StartAsync<TRequest>(
        AnalysisKind kind, TRequest request, long? cutOff, string actor, CancellationToken cancellation)
    {
        var analysis = await store.StartAsync(kind, JsonOutput.Write(request), cutOff, actor, options.ChunkSize, cancellation);
        enqueue(analysis);
        return analysis;
    }
}
