namespace PolicyAdmin.Application.Audit;

/// <summary>The hash chain over all that is stored.</summary>
public interface IChain
{
    Task<Digest> DigestAsync(CancellationToken cancellation);

    /// <summary>Recomputes it from every stored row. It must still pass through <paramref name="digest"/>, if one is given.</summary>
    Task<Verification> VerifyAsync(Digest? digest, CancellationToken cancellation);
}
