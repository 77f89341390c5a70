namespace PolicyAdmin.Persistence.Journal;

/// <summary>The journal's entries that are not policy events. The names are stored.</summary>
internal static class EntryTypes
{
    public const string CatalogExtended = nameof(CatalogExtended);
    public const string WaitingRevisionPriced = nameof(WaitingRevisionPriced);
    public const string SchedulesStored = nameof(SchedulesStored);
    public const string RunStarted = nameof(RunStarted);
    public const string ChunkValued = nameof(ChunkValued);
    public const string RunEnded = nameof(RunEnded);

    /// <summary>The condition of a partial index, which a query must repeat to use it.</summary>
    public const string EventsAfterIssue = "event_id IS NOT NULL AND type <> 'PolicyIssued'";
}
