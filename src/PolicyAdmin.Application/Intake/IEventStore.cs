namespace PolicyAdmin.Application.Intake;

public interface IEventStore
{
    /// <summary>Takes the journal's lock, for one batch.</summary>
    Task<IEventSession> BeginAsync(CancellationToken cancellation);

    /// <summary>A session for any number of batches that stores nothing. Each knows what the earlier ones would have stored.</summary>
    Task<IEventSession> BeginDryRunAsync(CancellationToken cancellation);

    /// <summary>Null only where the events may be the cause: the error is of that kind, and a write without them succeeds.</summary>
    Task<StoreUnavailableException?> OutageBehindAsync(Exception error, CancellationToken cancellation);
}

/// <summary>A view of the book that no other writer can change.</summary>
public interface IEventSession : IAsyncDisposable
{
    ProductCatalog Catalog { get; }

    Task<StoredState> ReadAsync(List<PreparedEvent> events, CancellationToken cancellation);

    /// <summary>Stores the batch's events, premiums, warnings, rejections and outgoing messages, all or none.</summary>
    Task StoreAsync(IntakeBatch batch, CancellationToken cancellation);
}
