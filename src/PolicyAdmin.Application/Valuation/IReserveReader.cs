namespace PolicyAdmin.Application.Valuation;

/// <summary>Reads the results that runs stored, in the order of their policy numbers and in constant memory.</summary>
public interface IReserveReader
{
    /// <summary>The run's policies whose numbers are not before <paramref name="from"/>.</summary>
    IAsyncEnumerable<ValuedPolicy> PoliciesAsync(Run run, string from, CancellationToken cancellation);

    /// <summary>The factors that these policies were valued with, in their order.</summary>
    Task<IReadOnlyList<CellSchedule>> SchedulesAsync(IReadOnlyList<ValuedPolicy> policies, CancellationToken cancellation);

    /// <summary>The flows of the run's best estimates, in the order of their products' codes.</summary>
    Task<IReadOnlyList<ProductFlows>> FlowsAsync(Run run, CancellationToken cancellation);

    /// <summary>One policy's reserves in every run that was completed by that position, oldest first.</summary>
    Task<IReadOnlyList<ReserveRow>> HistoryAsync(string policyNumber, long knownAt, CancellationToken cancellation);
}
