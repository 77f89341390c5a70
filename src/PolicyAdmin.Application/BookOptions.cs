namespace PolicyAdmin.Application;

/// <summary>The settings that use cases obey.</summary>
/// <param name="ChunkSize">How many policies one job of a run values.</param>
/// <param name="IsIntakeStrict">Whether a new event with an unknown field or a doubtful amount is rejected.</param>
public sealed record BookOptions(int ChunkSize, bool IsIntakeStrict);
