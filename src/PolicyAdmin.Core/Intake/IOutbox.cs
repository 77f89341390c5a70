namespace PolicyAdmin.Core.Intake;

/// <summary>The messages that were committed with the records they tell of, and have not yet reached a broker.</summary>
public interface IOutbox
{
    /// <summary>
    /// Hands the oldest waiting messages (of the types in <c>PolicyAdmin.Contracts</c>) to <paramref name="publish"/>, and marks them as sent
    /// only if it returns. Gives their number: 0 where none wait. Several relays may call it at once.
    /// </summary>
    Task<int> RelayAsync(Func<IReadOnlyList<object>, CancellationToken, Task> publish, CancellationToken cancellation);
}
