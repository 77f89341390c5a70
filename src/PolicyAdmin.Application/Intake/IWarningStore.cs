namespace PolicyAdmin.Application.Intake;

/// <summary>How many stored events have a warning of one kind about one field, and the last of them.</summary>
public sealed record WarningCount(string Field, WarningKind Kind, long Events, DateTimeOffset LastAt, string LastPolicyNumber, string LastWarning)
{
    public const int MostListed = 200;
}

/// <summary>A stored event, and its warnings.</summary>
public sealed record WarnedEvent(
    long Position, string EventId, string PolicyNumber, string Actor, DateTimeOffset RecordedAt, IReadOnlyList<string> Warnings);

/// <summary>What intake warned of. It is kept for the operator, since a sender on a broker never sees an outcome.</summary>
public interface IWarningStore
{
    /// <summary>The most frequent first.</summary>
    Task<IReadOnlyList<WarningCount>> CountAsync(CancellationToken cancellation);

    /// <summary>The events after that position that have a warning, or one about that field, in the order they were stored.</summary>
    IAsyncEnumerable<WarnedEvent> ListAsync(string? field, long after, CancellationToken cancellation);
}
