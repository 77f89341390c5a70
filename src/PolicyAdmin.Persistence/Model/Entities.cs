namespace PolicyAdmin.Persistence.Model;

/// <summary>The one row that writers lock. It also lets verification see a tail that was cut off carelessly.</summary>
/// <remarks><c>FirstReleaseThrough</c> is the last position that release 0.1.0 wrote, whose readers took some input in another way.</remarks>
internal sealed record JournalHead(short Id, long Position, byte[] Hash, DateTimeOffset RecordedAt, long CatalogPosition, int SchemaVersion, long FirstReleaseThrough);

/// <summary>One link of the chain. Every row of history, in any table, has the position of the entry that covers it.</summary>
internal sealed record JournalEntry(long Position, string Type, string? EventId, string? PolicyNumber, DateTimeOffset RecordedAt, string Actor, string Body, byte[] Hash);

/// <summary>One cell's factors by one method. A cell's methods share an id.</summary>
internal sealed record ScheduleEntity(
    long Position, int Ordinal, int Id, string EngineVersion, string BasisCode, string Cell, string Method, bool PaysContinuously,
    double[] NetPremiums, double[] Terminal, double[]? TerminalPerPremium, double[]? TerminalPerPolicy, string[] Warnings);

/// <summary>What the refunds add to the net premiums of a row of the schedules, for each unit of gross premium.</summary>
internal sealed record ScheduleRefundEntity(long Position, int Ordinal, int Id, string Method, double[] NetPremiums);

/// <summary>A run's start. Chunk i holds the policy numbers from boundary i up to the next.</summary>
internal sealed record RunEntity(long Position, long Id, DateOnly ValuationDate, long CutOff, string EngineVersion, string Trigger, string[] Boundaries);

internal sealed record RunChunk(long Position, long RunId, int Chunk, string Tally);

/// <summary>
/// The results of up to 988 policies that are neighbours by number, an array element for each. A policy's methods are the entry of
/// <paramref name="MethodLists"/> that its element of <paramref name="MethodList"/> names, from 1. <paramref name="Calculated"/> holds every policy's
/// first method, then every policy's second, and so on, with 0 where a policy has fewer.
/// </summary>
internal sealed record RunBlock(
    long Position, int Ordinal, long RunId, string FirstPolicy, string LastPolicy, string[] MethodLists,
    long[] PremiumPositions, int[] ScheduleIds, short[] PolicyYears, short[] MethodList, long[] Calculated);

/// <summary>
/// More arrays for the <see cref="RunBlock"/> with the same run and last policy, which has this row only if it needs one.
/// The first three are null unless a policy of the block was altered in mid-term. A state is 1 for paid-up, plus twice its
/// <see cref="DeadLives"/>. The floors are null if all are zero, and the cash values unless one is a floor.
/// </summary>
internal sealed record RunBlockDetail(
    long Position, int Ordinal, long RunId, string LastPolicy,
    long[]? SumsAssured, long[]? GrossPremiums, short[]? States, short[]? Floors, long[]? CashValues);

/// <summary>One product's flows in a completed run. <paramref name="Months"/> is <see cref="ProductFlows.Months"/> in JSON.</summary>
internal sealed record RunCashFlows(long Position, int Ordinal, long RunId, string ProductCode, long Policies, string Months);

/// <summary>One product's exact <see cref="FlowSums"/> in a chunk of a run that is still going.</summary>
internal sealed record RunChunkFlows(long RunId, int Chunk, string ProductCode, long Policies, byte[] Sums);

internal sealed record RunNoteEntity(long Position, int Ordinal, long RunId, string Kind, string PolicyNumber, string Reason);

internal sealed record RunEnding(long Position, long RunId, string Status, long Policies, string? ResultHash, string? Tally, string? Failure);

internal sealed record RejectionEntity(
    long Number, string Id, string Outcome, string? EventId, string? PolicyNumber, byte[] Input, string Errors, string Actor, DateTimeOffset RecordedAt, DateTimeOffset? ClosedAt);

/// <summary>A warning about the event at that position. It is outside the chain, like a rejection: no figure rests on it, and a repeat of the event may add one.</summary>
internal sealed record EventWarningEntity(long Position, int Ordinal, string Kind, string Field, string Text, bool IsFromRepeat, DateTimeOffset RecordedAt);

/// <summary>One message in <paramref name="Body"/>, or the premiums between two positions.</summary>
internal sealed record OutboxRow(long Id, DateTimeOffset CreatedAt, string Type, int Messages, string? Body, long? FirstPosition, long? LastPosition);

internal sealed record RefusedMessageRow(string Type, long Id, DateTimeOffset CreatedAt, string? Body, long? PremiumPosition);

internal sealed record ApiKeyEntity(string Id, string Name, string Role, byte[] Hash, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);
