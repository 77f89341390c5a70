namespace PolicyAdmin.Application.Intake;

/// <summary>Prices events, decides their outcomes and stores them. Every way in ends here.</summary>
public sealed class EventIntake(IEventStore store, ICatalogStore catalogs, BookCalendar calendar, BookOptions options) : IEventIntake
{
    private readonly Pricer _pricer = new();

    public Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation) =>
        SubmitAsync(events, Task.CompletedTask, cancellation);

    /// <summary>Prices the events at once, and stores them only when <paramref name="earlier"/> has succeeded.</summary>
    public async Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
    {
        try
        {
            var seen = catalogs.LastSeen.Position > 0 ? catalogs.LastSeen : await catalogs.CurrentAsync(cancellation);
            var prepared = Prepare(events, seen);
            await earlier;
            await using var session = await store.BeginAsync(cancellation);
            if (session.Catalog != seen)
                prepared = Prepare(events, session.Catalog);
            return await DecideAsync(session, prepared, cancellation);
        }
        catch (Exception error) when (error is not (StoreUnavailableException or OperationCanceledException) && !earlier.IsFaulted)
        {
            if (await store.OutageBehindAsync(error, cancellation) is { } outage)
                throw outage;
            throw;
        }
    }

    /// <summary>Starts to try events without storing them.</summary>
    public async Task<DryRun> BeginDryRunAsync(CancellationToken cancellation) => new(this, await store.BeginDryRunAsync(cancellation));

    /// <summary>The outcomes that these events would have now. It stores nothing, so a later call does not know of them.</summary>
    public async Task<IReadOnlyList<EventOutcome>> CheckAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
    {
        await using var dryRun = await BeginDryRunAsync(cancellation);
        return await dryRun.CheckAsync(events, Task.CompletedTask, cancellation);
    }

    private List<PreparedEvent> Prepare(IReadOnlyList<IncomingEvent> events, ProductCatalog catalog) =>
        [.. events.Select(incoming => PreparedEvent.Of(incoming, catalog, _pricer))];

    private async Task<List<EventOutcome>> DecideAsync(IEventSession session, List<PreparedEvent> events, CancellationToken cancellation)
    {
        var stored = await session.ReadAsync(events, cancellation);
        var batch = new IntakeBatch(session.Catalog, _pricer, stored, calendar.Today, options.IsIntakeStrict);
        var outcomes = events.ConvertAll(batch.Take);
        await session.StoreAsync(batch, cancellation);
        return outcomes;
    }

    /// <summary>Gives the outcomes that a series of batches would have.</summary>
    public sealed class DryRun(EventIntake intake, IEventSession session) : IAsyncDisposable
    {
        /// <summary>Prices the events at once, and decides them when <paramref name="earlier"/>, the batch before, has succeeded.</summary>
        public async Task<IReadOnlyList<EventOutcome>> CheckAsync(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
        {
            var prepared = intake.Prepare(events, session.Catalog);
            await earlier;
            return await intake.DecideAsync(session, prepared, cancellation);
        }

        public ValueTask DisposeAsync() => session.DisposeAsync();
    }
}
