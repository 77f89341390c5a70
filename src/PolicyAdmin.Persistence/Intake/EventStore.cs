using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Persistence.Catalog;
using PolicyAdmin.Persistence.Connections;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

public sealed class EventStore(Database database, CatalogStore catalogs, Outbox outbox) : IEventStore
{
    public async Task<IEventSession> BeginAsync(CancellationToken cancellation)
    {
        var journal = await JournalTransaction.BeginAsync(database, cancellation);
        try
        {
            return new Session(journal, await catalogs.CurrentAsync(journal, cancellation), outbox);
        }
        catch
        {
            await journal.DisposeAsync();
            throw;
        }
    }

    public async Task<IEventSession> BeginDryRunAsync(CancellationToken cancellation) =>
        await DryRunSession.BeginAsync(database, await catalogs.CurrentAsync(cancellation), cancellation);

    public async Task<StoreUnavailableException?> OutageBehindAsync(Exception error, CancellationToken cancellation)
    {
        if (Database.OutageOf(error) is { } outage)
            return outage;
        if (error is OutOfMemoryException || (error is PostgresException refusal && !refusal.IsAboutTheData()))
            return CannotStore(error);

        try
        {
            await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
            await catalogs.CurrentAsync(journal, cancellation);
            await Rehearsal.RunAsync(journal, outbox, cancellation);
            return null;
        }
        catch (Exception general) when (!cancellation.IsCancellationRequested)
        {
            return Database.OutageOf(general) ?? CannotStore(general);
        }

        static StoreUnavailableException CannotStore(Exception cause) => new($"No event can be stored: {cause.Message}", cause);
    }

    private static PolicyEventRejected Announcement(NewRejection rejection) => new()
    {
        EventId = $"rejection:{rejection.Id}",
        RejectionId = rejection.Id,
        Errors = [.. rejection.Errors.Select(fault => fault.ToString())],
        RejectedEventId = rejection.Event.Reading.EventId,
        PolicyNumber = rejection.Event.Reading.PolicyNumber,
    };

    private sealed class Session(JournalTransaction journal, ProductCatalog catalog, Outbox outbox) : IEventSession
    {
        public ProductCatalog Catalog => catalog;

        public Task<StoredState> ReadAsync(List<PreparedEvent> events, CancellationToken cancellation) =>
            StoredStates.ReadAsync(journal.Connection, events, journal.Position, cancellation);

        public async Task StoreAsync(IntakeBatch batch, CancellationToken cancellation)
        {
            foreach (var entry in batch.Entries)
            {
                var type = entry.Event?.Type.ToString() ?? EntryTypes.WaitingRevisionPriced;
                journal.Append(type, entry.Actor, entry.Content, entry.Event?.EventId, entry.Event?.PolicyNumber ?? entry.Premium?.PolicyNumber);
                if (entry.Premium is { } premium)
                    journal.Attach(premium);
            }

            await WarningRows.StoreAsync(journal, batch.Warnings, cancellation);
            await outbox.AddPremiumsAsync(journal, [.. batch.Entries.Select(entry => entry.Premium).OfType<PremiumRecord>()], cancellation);
            var rejections = await RejectionRows.StoreAsync(journal, batch, cancellation);
            await outbox.AddAsync(journal, [.. rejections.Select(Announcement)], cancellation);
            await journal.CommitAsync(cancellation);
        }

        public ValueTask DisposeAsync() => journal.DisposeAsync();
    }
}
