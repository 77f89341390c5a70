using System.Security.Cryptography;
using Microsoft.IdentityModel.Tokens;

namespace PolicyAdmin.Web.Access;

/// <summary>The identity provider whose tokens are let in: found at its authority, or known by its issuer and public keys.</summary>
public sealed record JwtSettings(
    Uri? Authority, string? Issuer, IReadOnlyList<SecurityKey> SigningKeys, string Audience, string RoleClaim,
    IReadOnlyDictionary<Role, string> RoleValues)
{
    private const int ShortestRsaKey = 2048;

    private static readonly string[] Names = ["Authority", "Issuer", "SigningKeys", "Audience", "RoleClaim", "Roles"];

    /// <summary>Null where nothing in the section is set. Half a configuration is a fault, never a laxer check.</summary>
    public static JwtSettings? Read(IConfigurationSection section, List<Fault> faults)
    {
        if (section.AsEnumerable().All(setting => string.IsNullOrWhiteSpace(setting.Value)))
            return null;

        section.RefuseUnknown(Names, faults);
        section.GetSection("Roles").RefuseUnknown(Enum.GetNames<Role>(), faults);
        var authorityText = section.Text("Authority");
        var issuer = section.Text("Issuer");
        var audience = section.Text("Audience");
        var keys = section.GetSection("SigningKeys").AsEnumerable().Where(key => !string.IsNullOrWhiteSpace(key.Value)).ToList();
        if (audience is null)
            faults.Add(new Fault("Jwt:Audience", "is required with the other Jwt settings, or a token for any other application would be let in"));
        if (authorityText is null && (issuer is null || keys.Count == 0))
            faults.Add(new Fault("Jwt", "names no identity provider in full; expected Jwt:Authority, or both Jwt:Issuer and Jwt:SigningKeys"));
        if (authorityText is not null && keys.Count > 0)
            faults.Add(new Fault("Jwt:SigningKeys", "is set beside Jwt:Authority, which publishes its own keys; expected one of the two"));

        var isSafe = Uri.TryCreate(authorityText, UriKind.Absolute, out var authority)
            && authority is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };
        if (authorityText is not null && !isSafe)
            faults.Add(new Fault("Jwt:Authority", $"found \"{Fault.Excerpt(authorityText)}\"; expected an https:// URL, or http:// on loopback"));

        // Once one role is mapped, a group that merely happens to be called "admin" must not make admins.
        var mapped = Enum.GetValues<Role>().Where(role => section.Text($"Roles:{role}") is not null)
            .ToDictionary(role => role, role => section.Text($"Roles:{role}") ?? "");
        return new JwtSettings(
            authority,
            issuer,
            [.. keys.Select(key => PublicKey(key.Key, key.Value ?? "", faults)).OfType<SecurityKey>()],
            audience ?? "",
            section.Text("RoleClaim") ?? "roles",
            mapped.Count > 0 ? mapped : Enum.GetValues<Role>().ToDictionary(role => role, role => role.ToString()));
    }

    private static SecurityKey? PublicKey(string setting, string pem, List<Fault> faults)
    {
        if (!pem.Contains("PRIVATE", StringComparison.Ordinal))
        {
            if (Import(RSA.Create(), pem) is { KeySize: >= ShortestRsaKey } rsa)
                return new RsaSecurityKey(rsa);
            if (Import(ECDsa.Create(), pem) is { } curve)
                return new ECDsaSecurityKey(curve);
        }

        // It is not quoted, since it may be a secret that was put here by mistake.
        var expected = $"a public key in PEM (-----BEGIN PUBLIC KEY-----), elliptic or RSA of at least {ShortestRsaKey} bits";
        faults.Add(new Fault(setting, $"cannot be used; expected {expected}"));
        return null;
    }

    private static TKey? Import<TKey>(TKey key, string pem)
        where TKey : AsymmetricAlgorithm
    {
        try
        {
            key.ImportFromPem(pem);
            return key;
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            key.Dispose();
            return null;
        }
    }
}
