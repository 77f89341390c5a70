namespace PolicyAdmin.Core.Intake;

/// <summary>
/// Publishes messages of the types in <c>PolicyAdmin.Contracts</c>, and gives the places in the list of those that the broker refused.
/// Throws where the broker gave no answer.
/// </summary>
public delegate Task<IReadOnlyList<int>> Publish(IReadOnlyList<object> messages, CancellationToken cancellation);

/// <summary>The messages that were committed with the records they tell of, and have not yet reached a broker. Several relays may call it at once.</summary>
public interface IOutbox
{
    const int MessagesAtOnce = 500;

    /// <summary>Publishes the oldest messages that have not been refused. If <paramref name="publish"/> throws, they all stay as they were.</summary>
    Task<Relayed> RelayAsync(Publish publish, CancellationToken cancellation);

    /// <summary>The same for refused messages of one type, such as <c>PremiumCalculated</c>. They take turns.</summary>
    Task<Relayed> RetryRefusedAsync(string type, int most, Publish publish, CancellationToken cancellation);
}

/// <summary>How many messages were published, and how many of those the broker refused.</summary>
public readonly record struct Relayed(int Tried, int Refused);
