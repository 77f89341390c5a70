namespace PolicyAdmin.Application.Intake;

[UseCase(Permission.Read)]
public sealed class RejectionLookup(IRejectionStore rejections)
{
    /// <inheritdoc cref="IRejectionStore.ListAsync"/>
    public IAsyncEnumerable<Rejection> ListAsync(long after, bool includeClosed, CancellationToken cancellation) =>
        rejections.ListAsync(after, includeClosed, cancellation);

    public Task<long> CountOpenAsync(CancellationToken cancellation) => rejections.CountOpenAsync(cancellation);
}
