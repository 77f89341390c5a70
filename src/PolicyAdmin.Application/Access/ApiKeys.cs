using System.Security.Cryptography;
using System.Text;

namespace PolicyAdmin.Application.Access;

/// <summary>
/// Keys are 256 random bits behind a public id. Only their SHA-256 is stored, which is enough for a secret that cannot be guessed.
/// </summary>
[UseCase(Permission.Administer)]
public sealed class ApiKeys(IKeyStore store, TimeProvider clock)
{
    private const string Prefix = "pa_";
    private const int IdLength = 12;
    private const int SecretLength = 64;
    private const int LongestName = 100;

    /// <summary>Gives the key itself, which cannot be had again.</summary>
    public async Task<string> CreateAsync(string name, Role role, CancellationToken cancellation)
    {
        if (name.Length is 0 or > LongestName || name.Trim() != name || name.Any(char.IsControl))
        {
            var expected = $"1 to {LongestName} characters, with no outer spaces or control characters";
            throw new InputRefusedException("name", $"found \"{Fault.Excerpt(name)}\"; expected {expected}");
        }

        var id = RandomNumberGenerator.GetHexString(IdLength, lowercase: true);
        var key = $"{Prefix}{id}_{RandomNumberGenerator.GetHexString(SecretLength, lowercase: true)}";
        var stored = new StoredKey(id, HashOf(key), new ApiKey(name, role, clock.GetUtcNow(), RevokedAt: null));
        return await store.TryAddAsync(stored, cancellation)
            ? key
            : throw new InputRefusedException("name", $"a key named {name} is in use; revoke it or choose another name");
    }

    public Task<IReadOnlyList<ApiKey>> ListAsync(CancellationToken cancellation) => store.ListAsync(cancellation);

    public async Task RevokeAsync(string name, CancellationToken cancellation)
    {
        if (!await store.TryRevokeAsync(name, clock.GetUtcNow(), cancellation))
            throw new InputRefusedException("name", $"no key named {Fault.Excerpt(name)} is in use");
    }

    /// <summary>Null where the key is unknown or revoked. Nothing is cached, so a revocation holds at once.</summary>
    public async Task<ApiKey?> FindAsync(string key, CancellationToken cancellation)
    {
        if (key.Length != Prefix.Length + IdLength + 1 + SecretLength)
            return null;
        var id = key.Substring(Prefix.Length, IdLength);
        var stored = id.All(char.IsAsciiHexDigit) ? await store.FindAsync(id, cancellation) : null;
        return stored is not null && Fits(key, stored) ? stored.Key : null;
    }

    internal static bool Fits(string key, StoredKey stored) => CryptographicOperations.FixedTimeEquals(stored.Hash, HashOf(key));

    private static byte[] HashOf(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
