using Npgsql;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Reads what the book holds about the events of a batch.</summary>
internal static class StoredStates
{
    public const string Journal = "ledger.journal";

    /// <summary>One serves the whole process, since the chain's hash tells one book from another.</summary>
    private static readonly LongHistories OfJournal = new([Journal]);

    public static Task<StoredState> ReadAsync(NpgsqlConnection connection, List<PreparedEvent> batch, long lastPosition, CancellationToken cancellation) =>
        ReadAsync(connection, OfJournal, batch, lastPosition, cancellation);

    /// <summary>The same from the tables that <paramref name="remembered"/> reads.</summary>
    public static async Task<StoredState> ReadAsync(
        NpgsqlConnection connection, LongHistories remembered, List<PreparedEvent> batch, long lastPosition, CancellationToken cancellation)
    {
        await connection.UseOnlyIndexScansAsync(cancellation);
        var sent = batch.SelectMany(one => one.Events).ToList();
        var numbers = sent.Select(one => one.PolicyNumber).Distinct().ToList();
        var histories = await remembered.FindAsync(connection, numbers, lastPosition, cancellation);
        var unread = numbers.Where(number => !histories.ContainsKey(number)).ToHashSet();
        var events = new List<RecordedEvent>();
        foreach (var journal in remembered.Journals)
            events.AddRange(await EventsAsync(connection, journal, [.. sent.Select(one => one.EventId)], [.. unread], cancellation));

        foreach (var ofPolicy in events.GroupBy(recorded => recorded.Event.PolicyNumber))
        {
            if (ofPolicy.Count() >= LongHistories.FewestEvents && unread.Contains(ofPolicy.Key))
                histories[ofPolicy.Key] = await remembered.RememberAsync(connection, ofPolicy.Key, LongHistory.Empty, [.. ofPolicy], lastPosition, cancellation);
        }

        if (histories.Count > 0)
        {
            var sentByPolicy = sent.ToLookup(one => one.PolicyNumber);
            var needed = histories.SelectMany(history => history.Value.EventsToJudge(sentByPolicy[history.Key]));
            events = [.. events.UnionBy(needed, recorded => recorded.Position)];
        }

        var similar = await SimilarNumbersAsync(connection, remembered.Journals, numbers, events, cancellation);
        var statusEvents = histories.ToDictionary(history => history.Key, history => history.Value.StatusEvents);
        if (events.Count == 0)
            return new StoredState(lastPosition, 0, [], [], [], similar) { StatusEvents = statusEvents };

        var firstReleaseThrough = batch.Exists(one => one.FirstReading is not null)
            ? await connection.ScalarAsync<long>("SELECT first_release_through FROM ledger.journal_head", [], cancellation)
            : 0;
        var premiums = await PremiumsAsync(connection, [.. events.Select(recorded => recorded.Event).OfType<TermsStated>()], cancellation);
        var warnings = await WarningRows.ReadAsync(connection, events, cancellation);
        return new StoredState(lastPosition, firstReleaseThrough, events, premiums, warnings, similar) { StatusEvents = statusEvents };
    }

    // One probe of an index for each id. With ANY the planner may scan the journal instead, while its statistics lag behind an import.
    private static Task<List<RecordedEvent>> EventsAsync(
        NpgsqlConnection connection, string journal, string[] eventIds, string[] numbers, CancellationToken cancellation) => connection.EventsAsync(
        $"""
        SELECT found.* FROM unnest($1) wanted, LATERAL (SELECT {PolicyRows.EventColumns} FROM {journal} WHERE event_id = wanted OFFSET 0) found
        UNION
        SELECT found.* FROM unnest($2) wanted, LATERAL (SELECT {PolicyRows.EventColumns} FROM {journal} WHERE policy_number = wanted OFFSET 0) found
        WHERE event_id IS NOT NULL
        """,
        [eventIds, numbers],
        cancellation);

    private static Task<List<PremiumRecord>> PremiumsAsync(NpgsqlConnection connection, List<TermsStated> revisions, CancellationToken cancellation) =>
        connection.QueryAsync<PremiumRecord>(
            $"""
            SELECT found.* FROM unnest($1, $2) AS wanted (its_number, its_revision),
            LATERAL ({PolicyRows.SelectPremiums} WHERE policy_number = its_number AND revision = its_revision OFFSET 0) found
            """,
            [revisions.Select(stated => stated.PolicyNumber).ToArray(), revisions.Select(stated => stated.Revision).ToArray()],
            cancellation);

    /// <summary>The issued policies that resemble one of these numbers that has no issue among the events.</summary>
    private static async Task<List<string>> SimilarNumbersAsync(
        NpgsqlConnection connection, IReadOnlyList<string> journals, List<string> numbers, List<RecordedEvent> events, CancellationToken cancellation)
    {
        var issued = events.Where(recorded => recorded.Event.Type == EventType.PolicyIssued).Select(recorded => recorded.Event.PolicyNumber);
        string[] notIssued = [.. numbers.Except(issued)];
        var similar = new List<string>();
        foreach (var journal in notIssued.Length == 0 ? [] : journals)
            similar.AddRange(await SimilarNumberRows.FindAsync(connection, journal, notIssued, long.MaxValue, cancellation));
        return similar;
    }
}
