using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Access;

public enum Role
{
    Issuer,
    Auditor,
    Operator,
    Admin,
}

public sealed record ApiKey(string Name, Role Role, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);

/// <summary>Keys are 256 random bits behind a public id. Only their SHA-256 is stored, which is enough for a secret that cannot be guessed.</summary>
public sealed class ApiKeys(Database database, TimeProvider clock)
{
    private const string Prefix = "pa_";
    private const int IdLength = 12;
    private const int SecretLength = 64;

    /// <summary>Gives the key itself, which cannot be had again.</summary>
    public async Task<string> CreateAsync(string name, Role role, CancellationToken cancellation)
    {
        if (name.Length > 100 || name.Trim() != name || name.Length == 0 || name.Any(char.IsControl))
            throw new InputRefusedException("name", $"found \"{Fault.Excerpt(name)}\"; expected 1 to 100 characters, with no outer spaces or control characters");

        await new Schema(database).RequireWritableAsync(cancellation);
        var id = RandomNumberGenerator.GetHexString(IdLength, lowercase: true);
        var key = $"{Prefix}{id}_{RandomNumberGenerator.GetHexString(SecretLength, lowercase: true)}";
        await using var context = database.NewContext();
        context.ApiKeys.Add(new ApiKeyEntity(id, name, role.JsonName(), HashOf(key), clock.GetUtcNow(), null));
        try
        {
            await context.SaveChangesAsync(cancellation);
            return key;
        }
        catch (DbUpdateException error) when (error.InnerException is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation })
        {
            throw new InputRefusedException("name", $"a key named {name} is in use; revoke it or choose another name");
        }
    }

    public async Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return (await context.ApiKeys.OrderBy(key => key.Name).ThenBy(key => key.CreatedAt).ToListAsync(cancellation)).ConvertAll(Describe);
    }

    public async Task RevokeAsync(string name, CancellationToken cancellation)
    {
        await new Schema(database).RequireWritableAsync(cancellation);
        await using var context = database.NewContext();
        var now = clock.GetUtcNow();
        if (await context.ApiKeys.Where(key => key.Name == name && key.RevokedAt == null).ExecuteUpdateAsync(set => set.SetProperty(key => key.RevokedAt, now), cancellation) == 0)
            throw new InputRefusedException("name", $"no key named {Fault.Excerpt(name)} is in use");
    }

    /// <summary>The key's name and role, or null where it is unknown or revoked. Nothing is cached, so a revocation holds at once.</summary>
    public async Task<ApiKey?> FindAsync(string key, CancellationToken cancellation)
    {
        if (key.Length != Prefix.Length + IdLength + 1 + SecretLength || key.Substring(Prefix.Length, IdLength) is var id && !id.All(char.IsAsciiHexDigit))
            return null;

        // Every request asks this, so it does without a context.
        await using var connection = await database.OpenForIntakeAsync(cancellation);
        var found = await connection.QueryAsync(
            "SELECT name, role, hash, created_at FROM ledger.api_keys WHERE id = $1 AND revoked_at IS NULL",
            [id],
            row => new ApiKeyEntity(id, row.GetString(0), row.GetString(1), row.GetFieldValue<byte[]>(2), row.GetFieldValue<DateTimeOffset>(3), null),
            cancellation);
        return found is [var stored] && CryptographicOperations.FixedTimeEquals(stored.Hash, HashOf(key)) ? Describe(stored) : null;
    }

    private static byte[] HashOf(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static ApiKey Describe(ApiKeyEntity key) => new(key.Name, Enum.Parse<Role>(key.Role, ignoreCase: true), key.CreatedAt, key.RevokedAt);
}
