using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Connections;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Stores a batch's events, premiums, rejections and outgoing messages in one transaction.</summary>
public sealed class EventIntake(Database database, CatalogStore catalogs, Outbox outbox, Func<DateOnly> today) : IEventIntake
{
    private readonly Pricer _pricer = new();

    /// <summary>Whether a new event with an unknown field or a doubtful amount is rejected.</summary>
    public bool IsStrict { get; init; }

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

            var batch = NewBatch(catalog, await StoredStates.ReadAsync(journal.Connection, prepared, journal.Position, cancellation));
            var outcomes = prepared.ConvertAll(batch.Take);
            await StoreAsync(journal, batch, cancellation);
            return outcomes;
        }
        catch (Exception error) when (error is not (StoreUnavailableException or OperationCanceledException) && !earlier.IsFaulted)
        {
            if (await OutageBehindAsync(error, cancellation) is { } outage)
                throw outage;
            throw;
        }
    }

    /// <summary>Starts to try events without storing them.</summary>
    public async Task<DryRun> BeginDryRunAsync(CancellationToken cancellation) =>
        await DryRun.BeginAsync(database, this, await catalogs.CurrentAsync(cancellation), cancellation);

    /// <summary>The outcomes that these events would have now. It stores nothing, so a later call does not know of them.</summary>
    public async Task<IReadOnlyList<EventOutcome>> CheckAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
    {
        await using var dryRun = await BeginDryRunAsync(cancellation);
        return await dryRun.CheckAsync(events, Task.CompletedTask, cancellation);
    }

    internal List<PreparedEvent> Prepare(IReadOnlyList<IncomingEvent> events, ProductCatalog catalog) => [.. events.Select(incoming => PreparedEvent.Of(incoming, catalog, _pricer))];

    internal IntakeBatch NewBatch(ProductCatalog catalog, StoredState stored) => new(catalog, _pricer, stored, today(), IsStrict);

    /// <summary>Null only where the events themselves may be the cause: the error is of that kind, and a write without them succeeds.</summary>
    private async Task<StoreUnavailableException?> OutageBehindAsync(Exception error, CancellationToken cancellation)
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

    private async Task StoreAsync(JournalTransaction journal, IntakeBatch batch, CancellationToken cancellation)
    {
        foreach (var entry in batch.Entries)
        {
            journal.Append(
                entry.Event?.Type.ToString() ?? EntryTypes.WaitingRevisionPriced, entry.Actor, entry.Content, entry.Event?.EventId, entry.Event?.PolicyNumber ?? entry.Premium?.PolicyNumber);
            if (entry.Premium is { } premium)
                journal.Attach(premium);
        }

        await WarningRows.StoreAsync(journal, batch.Warnings, cancellation);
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
