namespace PolicyAdmin.Application;

/// <summary>A run or an analysis that is still going: its missing chunks, and how long ago it last stored anything.</summary>
public sealed record UnfinishedWork(long Id, IReadOnlyList<int> MissingChunks, TimeSpan Idle);
