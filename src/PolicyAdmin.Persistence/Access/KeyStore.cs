using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Access;

public sealed class KeyStore(Database database, Schema schema) : IKeyStore
{
    public async Task<bool> TryAddAsync(StoredKey key, CancellationToken cancellation)
    {
        await schema.RequireWritableAsync(cancellation);
        await using var context = database.NewContext();
        context.ApiKeys.Add(new ApiKeyEntity(key.Id, key.Key.Name, key.Key.Role.JsonName(), key.Hash, key.Key.CreatedAt, null));
        try
        {
            await context.SaveChangesAsync(cancellation);
            return true;
        }
        catch (DbUpdateException error) when (error.InnerException is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation })
        {
            return false;
        }
    }

    public async Task<bool> TryRevokeAsync(string name, DateTimeOffset at, CancellationToken cancellation)
    {
        await schema.RequireWritableAsync(cancellation);
        await using var context = database.NewContext();
        var inUse = context.ApiKeys.Where(key => key.Name == name && key.RevokedAt == null);
        return await inUse.ExecuteUpdateAsync(set => set.SetProperty(key => key.RevokedAt, at), cancellation) > 0;
    }

    public async Task<StoredKey?> FindAsync(string id, CancellationToken cancellation)
    {
        // Every request asks this, so it does without a context.
        await using var connection = await database.OpenForIntakeAsync(cancellation);
        var found = await connection.QueryAsync<StoredKey>(
            "SELECT id, hash, name, role, created_at, revoked_at FROM ledger.api_keys WHERE id = $1 AND revoked_at IS NULL", [id], cancellation);
        return found.SingleOrDefault();
    }

    public async Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation)
    {
        var keys = await database.ListAsync(ledger => ledger.ApiKeys.OrderBy(key => key.Name).ThenBy(key => key.CreatedAt), cancellation);
        return keys.ConvertAll(key => new ApiKey(key.Name, Enum.Parse<Role>(key.Role, ignoreCase: true), key.CreatedAt, key.RevokedAt));
    }
}
