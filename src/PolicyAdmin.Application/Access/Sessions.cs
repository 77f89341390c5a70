using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace PolicyAdmin.Application.Access;

/// <summary>
/// Tickets that stand for a key for some hours, so that a browser never keeps the key. A ticket is the key and an expiry,
/// sealed with AES-GCM under the key's stored hash. So no secret is stored for them: a ticket gives up its key only with
/// the database, and the database alone cannot make one.
/// </summary>
public sealed class Sessions(IKeyStore store, ApiKeys keys, TimeProvider clock)
{
    private const int NonceLength = 12;
    private const int TagLength = 16;

    public static TimeSpan Lifetime { get; } = TimeSpan.FromHours(12);

    /// <summary>A ticket, or null where the key is unknown or revoked.</summary>
    public async Task<string?> StartAsync(string key, CancellationToken cancellation)
    {
        if (await keys.FindAsync(key, cancellation) is null || await store.FindAsync(key.Split('_')[1], cancellation) is not { } stored)
            return null;

        using var cipher = CipherOf(stored);
        var content = Encoding.UTF8.GetBytes($"{key} {(clock.GetUtcNow() + Lifetime).ToUnixTimeSeconds()}");
        var nonce = RandomNumberGenerator.GetBytes(NonceLength);
        var tag = new byte[TagLength];
        cipher.Encrypt(nonce, content, content, tag);
        return $"{stored.Id}.{Base64Url.EncodeToString([.. nonce, .. tag, .. content])}";
    }

    /// <summary>The ticket's key, or null where the ticket is false or has expired, or the key is revoked.</summary>
    public async Task<ApiKey?> FindAsync(string ticket, CancellationToken cancellation)
    {
        if (ticket.Split('.') is not [var id, var encoded] || !id.All(char.IsAsciiHexDigit))
            return null;
        if (!Base64Url.IsValid(encoded, out var length) || length <= NonceLength + TagLength)
            return null;
        if (await store.FindAsync(id, cancellation) is not { } stored)
            return null;

        using var cipher = CipherOf(stored);
        var bytes = Base64Url.DecodeFromChars(encoded);
        var content = new byte[length - NonceLength - TagLength];
        try
        {
            cipher.Decrypt(bytes.AsSpan(0, NonceLength), bytes.AsSpan(NonceLength + TagLength), bytes.AsSpan(NonceLength, TagLength), content);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }

        if (Encoding.UTF8.GetString(content).Split(' ') is not [var key, var expiry] || !ApiKeys.Fits(key, stored))
            return null;
        var isInTime = long.TryParse(expiry, CultureInfo.InvariantCulture, out var seconds) && clock.GetUtcNow().ToUnixTimeSeconds() < seconds;
        return isInTime ? stored.Key : null;
    }

    private static AesGcm CipherOf(StoredKey key) => new(HMACSHA256.HashData(key.Hash, "console session"u8), TagLength);
}
