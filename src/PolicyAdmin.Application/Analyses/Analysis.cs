namespace PolicyAdmin.Application.Analyses;

public enum AnalysisKind
{
    Study,
    WhatIf,
}

public enum AnalysisStatus
{
    Running,
    Completed,
    Failed,
}

public sealed record AnalysisProgress(int Chunks, int ChunksDone);

/// <summary>
/// Long work that only reads the book, as of a cut-off. It is never a run: it is outside the journal, and publishes nothing.
/// Its request and its result are JSON, in the forms of its kind.
/// </summary>
public sealed record Analysis(
    long Id, AnalysisKind Kind, string Request, long CutOff, string EngineVersion, string Actor,
    DateTimeOffset StartedAt, DateTimeOffset? EndedAt, AnalysisStatus Status, AnalysisProgress Progress, string? Result, string? Failure);

/// <summary>One job's part of an analysis: the policy numbers from <paramref name="First"/> up to <paramref name="Next"/>.</summary>
public sealed record AnalysisChunk(Analysis Analysis, int Chunk, string First, string? Next);
