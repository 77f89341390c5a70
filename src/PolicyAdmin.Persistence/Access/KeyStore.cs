using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Core;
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
        var found = await connection.QueryAsync(
            "SELECT name, role, hash, created_at FROM ledger.api_keys WHERE id = $1 AND revoked_at IS NULL",
            [id],
            row => new ApiKeyEntity(id, row.GetString(0), row.GetString(1), row.GetFieldValue<byte[]>(2), row.GetFieldValue<DateTimeOffset>(3), null),
            cancellation);
        return found is [var key] ? new StoredKey(id, key.Hash, Describe(key)) : null;
    }

    public async Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        var keys = await context.ApiKeys.OrderBy(key => key.Name).ThenBy(key => key.CreatedAt).ToListAsync(cancellation);
        return keys.ConvertAll(Describe);
    }

    private static ApiKey Describe(ApiKeyEntity key) =>
        new(key.Name, Enum.Parse<Role>(key.Role, ignoreCase: true), key.CreatedAt, key.RevokedAt);
}
