using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Stores a batch's events, premiums, rejections and outgoing messages in one transaction.</summary>
public sealed class EventIntake(Database database, CatalogStore catalogs, Outbox outbox) : IEventIntake
{
    private readonly Pricer _pricer = new();

    public Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation) => SubmitAsync(events, Task.CompletedTask, cancellation);

    /// <summary>Prices the events at once, and stores them only when <paramref name="earlier"/> has succeeded.</summary>
    public async Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
    {
        try
        {
            var seen = catalogs.LastSeen.Position > 0 ? catalogs.LastSeen : await catalogs.CurrentAsync(cancellation);
            var prepared = Prepare(events, seen);
            await earlier;
            await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
            var catalog = await catalogs.CurrentAsync(journal, cancellation);
            if (catalog != seen)
                prepared = Prepare(events, catalog);

            var batch = await NewBatchAsync(journal.Connection, prepared, catalog, journal.Position, cancellation);
            var outcomes = prepared.ConvertAll(batch.Take);
            await StoreAsync(journal, batch, cancellation);
            return outcomes;
        }
        catch (Exception error) when (error is not StoreUnavailableException && Database.OutageOf(error) is { } outage)
        {
            throw outage;
        }
    }

    /// <summary>The outcomes that these events would have now. It stores nothing, so a later call does not know of them.</summary>
    public async Task<IReadOnlyList<EventOutcome>> CheckAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
    {
        var catalog = await catalogs.CurrentAsync(cancellation);
        var prepared = Prepare(events, catalog);
        await using var connection = await database.OpenAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(System.Data.IsolationLevel.RepeatableRead, cancellation);
        var batch = await NewBatchAsync(connection, prepared, catalog, catalog.Position, cancellation);
        return prepared.ConvertAll(batch.Take);
    }

    private List<PreparedEvent> Prepare(IReadOnlyList<IncomingEvent> events, ProductCatalog catalog) => [.. events.Select(incoming => PreparedEvent.Of(incoming, catalog, _pricer))];

    private async Task<IntakeBatch> NewBatchAsync(NpgsqlConnection connection, List<PreparedEvent> prepared, ProductCatalog catalog, long lastPosition, CancellationToken cancellation)
    {
        var events = prepared.Select(one => one.Reading.Event).OfType<PolicyEvent>().ToList();

        // One probe of an index for each id. With ANY the planner may scan the journal instead, while its statistics lag behind an import.
        var stored = await connection.QueryAsync(
            $"""
            SELECT found.* FROM unnest($1) wanted, LATERAL ({PolicyRows.SelectEvents} WHERE event_id = wanted OFFSET 0) found
            UNION
            SELECT found.* FROM unnest($2) wanted, LATERAL ({PolicyRows.SelectEvents} WHERE policy_number = wanted AND type IN ('PolicyIssued', 'PolicyCorrected') OFFSET 0) found
            """,
            [events.Select(one => one.EventId).ToArray(), events.Select(one => one.PolicyNumber).ToArray()],
            PolicyRows.ReadEvent,
            cancellation);
        var premiums = stored.Count == 0
            ? []
            : await connection.QueryAsync(
                $"SELECT found.* FROM unnest($1) wanted, LATERAL ({PolicyRows.SelectPremiums} WHERE policy_number = wanted OFFSET 0) found",
                [stored.Select(recorded => recorded.Event.PolicyNumber).Distinct().ToArray()],
                PolicyRows.ReadPremium,
                cancellation);
        return new IntakeBatch(catalog, _pricer, lastPosition, stored, premiums);
    }

    private async Task StoreAsync(JournalTransaction journal, IntakeBatch batch, CancellationToken cancellation)
    {
        foreach (var entry in batch.Entries)
        {
            journal.Append(
                entry.Event?.Type.ToString() ?? EntryTypes.WaitingRevisionPriced, entry.Actor, entry.Content, entry.Event?.EventId, entry.Event?.PolicyNumber ?? entry.Premium?.PolicyNumber);
            if (entry.Premium is { } premium)
                journal.Attach(premium);
        }

        await outbox.AddPremiumsAsync(journal, [.. batch.Entries.Select(entry => entry.Premium).OfType<PremiumRecord>()], cancellation);
        var rejections = await RejectionRows.StoreAsync(journal, batch, cancellation);
        await outbox.AddAsync(journal, [.. rejections.Select(Announcement)], cancellation);
        await journal.CommitAsync(cancellation);
    }

    private static PolicyEventRejected Announcement(NewRejection rejection) => new()
    {
        EventId = $"rejection:{rejection.Id}",
        RejectionId = rejection.Id,
        Errors = [.. rejection.Errors.Select(fault => fault.ToString())],
        RejectedEventId = rejection.Event.Reading.EventId,
        PolicyNumber = rejection.Event.Reading.PolicyNumber,
    };
}
