namespace PolicyAdmin.Application.Access;

public sealed record ApiKey(string Name, Role Role, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);

/// <summary>A key with its public id and the SHA-256 of the whole key.</summary>
public sealed record StoredKey(string Id, byte[] Hash, ApiKey Key);

public interface IKeyStore
{
    /// <summary>False where a key in use has the same name.</summary>
    Task<bool> TryAddAsync(StoredKey key, CancellationToken cancellation);

    /// <summary>False where no key in use has the name.</summary>
    Task<bool> TryRevokeAsync(string name, DateTimeOffset at, CancellationToken cancellation);

    /// <summary>Null where it is unknown or revoked.</summary>
    Task<StoredKey?> FindAsync(string id, CancellationToken cancellation);

    /// <summary>By name, revoked ones too.</summary>
    Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation);
}
