namespace PolicyAdmin.Persistence.Model;

/// <summary>An analysis, which is outside the chain. Chunk i holds the policy numbers from boundary i up to the next.</summary>
internal sealed record AnalysisEntity(
    long Id, string Kind, string Request, long CutOff, string EngineVersion, string[] Boundaries, string Actor,
    DateTimeOffset StartedAt, DateTimeOffset? EndedAt, string Status, string? Result, string? Failure);

/// <summary>What one chunk found. It is deleted when its analysis ends.</summary>
internal sealed record AnalysisChunkEntity(long AnalysisId, int Chunk, string Part, DateTimeOffset StoredAt);
