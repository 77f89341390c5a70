namespace PolicyAdmin.Application.Intake;

/// <summary>Refused input. <paramref name="Input"/> shows it as text, cut at the size of the largest event; all of its bytes are kept.</summary>
public sealed record Rejection(
    long Number, string Id, Outcome Outcome, string? EventId, string? PolicyNumber, IReadOnlyList<Fault> Errors, string Input,
    string Actor, DateTimeOffset RecordedAt, DateTimeOffset? ClosedAt);

public sealed record RefusedInput(string RejectionId, byte[] Json, string Actor);

/// <summary>Where a method takes ids, null stands for all rejections.</summary>
public interface IRejectionStore
{
    /// <summary>In the order they came, from after that number.</summary>
    IAsyncEnumerable<Rejection> ListAsync(long after, bool includeClosed, CancellationToken cancellation);

    Task<long> CountOpenAsync(CancellationToken cancellation);

    /// <summary>Those of the ids that no rejection has.</summary>
    Task<IReadOnlyList<string>> UnknownAsync(IReadOnlyList<string> ids, CancellationToken cancellation);

    /// <summary>The open ones that are larger than an event may be.</summary>
    Task<long> CountTooLargeAsync(IReadOnlyList<string>? ids, CancellationToken cancellation);

    /// <summary>The other open ones, oldest first. A page is read only when it is asked for, since retrying one may close some of the next.</summary>
    IAsyncEnumerable<List<RefusedInput>> OpenInputsAsync(IReadOnlyList<string>? ids, CancellationToken cancellation);
}
