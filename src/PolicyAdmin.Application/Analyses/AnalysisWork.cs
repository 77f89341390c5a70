namespace PolicyAdmin.Application.Analyses;

/// <summary>What one kind of analysis does, with parts and results as the JSON that is stored.</summary>
public interface IAnalysisWork
{
    AnalysisKind Kind { get; }

    Task<string> WorkAsync(AnalysisChunk chunk, CancellationToken cancellation);

    Task<string> FoldAsync(Analysis analysis, IReadOnlyList<string> parts, CancellationToken cancellation);
}

/// <summary>
/// The base of each kind. Its result must not depend on how the book was split, so a part holds exact sums, such as whole numbers.
/// An <see cref="InputRefusedException"/> from either step fails the analysis at once, with its message.
/// </summary>
public abstract class AnalysisWork<TRequest, TPart, TResult>(AnalysisKind kind) : IAnalysisWork
{
    public AnalysisKind Kind => kind;

    async Task<string> IAnalysisWork.WorkAsync(AnalysisChunk chunk, CancellationToken cancellation) =>
        JsonOutput.Write(await WorkAsync(JsonOutput.Read<TRequest>(chunk.Analysis.Request), chunk, cancellation));

    async Task<string> IAnalysisWork.FoldAsync(Analysis analysis, IReadOnlyList<string> parts, CancellationToken cancellation)
    {
        var request = JsonOutput.Read<TRequest>(analysis.Request);
        return JsonOutput.Write(await FoldAsync(request, analysis, parts.Select(JsonOutput.Read<TPart>), cancellation));
    }

    /// <summary>Works on the chunk's policies, as of the cut-off.</summary>
    protected abstract Task<TPart> WorkAsync(TRequest request, AnalysisChunk chunk, CancellationToken cancellation);

    /// <summary>Joins the parts of all chunks, which come in the chunks' order.</summary>
    protected abstract Task<TResult> FoldAsync(
        TRequest request, Analysis analysis, IEnumerable<TPart> parts, CancellationToken cancellation);
}
