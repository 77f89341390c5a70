namespace PolicyAdmin.Application.Policies;

/// <summary>A premium record as an auditor sees it.</summary>
public sealed record PremiumView(
    string PolicyNumber, int Revision, string ProductCode, string BasisCode, string Currency, DateOnly IssueDate, decimal SumAssured,
    decimal NetAnnualPremium, decimal GrossAnnualPremium, decimal Instalment, decimal? ChargedAnnualPremium, decimal? Margin,
    long Position, DateTimeOffset RecordedAt);

/// <summary>How many events wait for their policy's issue, and the first few of those policies.</summary>
public sealed record Waiting(int Events, IReadOnlyList<string> FirstPolicies);

/// <summary>Reads policies as they were known at a journal position.</summary>
public interface IPolicyStore
{
    /// <summary>The journal's last position. All up to it is committed, so reads that stop there agree with each other.</summary>
    Task<long> PositionAsync(CancellationToken cancellation);

    /// <summary>The last position recorded by that instant.</summary>
    Task<long> PositionAtAsync(DateTimeOffset instant, CancellationToken cancellation);

    /// <summary>When the journal's first entry was made, if it has one.</summary>
    Task<DateTimeOffset?> FirstRecordedAsync(CancellationToken cancellation);

    /// <summary>Null where no event had named the policy.</summary>
    Task<PolicyHistory?> FindAsync(string policyNumber, long knownAt, CancellationToken cancellation);

    /// <summary>The histories of those that have one, in the order asked for.</summary>
    Task<List<PolicyHistory>> HistoriesAsync(IReadOnlyList<string> policyNumbers, long knownAt, CancellationToken cancellation);

    /// <summary>The issued policies, in the order of their numbers.</summary>
    IAsyncEnumerable<PolicyHistory> ListAsync(string after, long knownAt, int pageSize, CancellationToken cancellation);

    /// <summary>Every premium record there has been, or one policy's, by policy number and revision.</summary>
    IAsyncEnumerable<PremiumView> PremiumsAsync(string? policyNumber, long knownAt, CancellationToken cancellation);

    /// <summary>The group of the revision that each of these premium records prices, by its position. One with no group is left out.</summary>
    Task<Dictionary<long, string>> GroupsAsync(long[] premiumPositions, CancellationToken cancellation);

    /// <summary>The issued policies whose numbers are nearly one of these.</summary>
    Task<List<string>> ResemblingAsync(string[] numbers, long knownAt, CancellationToken cancellation);

    /// <summary>The events that wait for their policy's issue.</summary>
    Task<Waiting> WaitingAsync(CancellationToken cancellation);
}
