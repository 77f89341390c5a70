using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Web.Access;

/// <summary><c>Authorization: Bearer KEY</c>.</summary>
internal sealed class KeyAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, ApiKeys keys)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Key";
    private const string Bearer = "Bearer ";

    public static AuthenticateResult HolderOf(ApiKey key, string scheme)
    {
        Claim[] claims = [new(ClaimTypes.Name, $"key:{key.Name}"), new(ClaimTypes.Role, key.Role.JsonName())];
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(new ClaimsIdentity(claims, scheme)), scheme));
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // The health routes must answer while the database, which holds the keys, is unavailable.
        var header = Request.Headers.Authorization.ToString();
        var isOpenRoute = Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (isOpenRoute || !header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            return AuthenticateResult.NoResult();
        if (await keys.FindAsync(header[Bearer.Length..].Trim(), Context.RequestAborted) is not { } key)
            return AuthenticateResult.Fail("The key is unknown or revoked.");

        return HolderOf(key, Name);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return Problems.WriteAsync(
            Context, StatusCodes.Status401Unauthorized, "Send a key in use, as `Authorization: Bearer KEY`. `policyadmin keys create` makes one.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var roles = string.Join(" or ", Context.User.FindAll(ClaimTypes.Role).Select(role => role.Value));
        var detail = roles.Length > 0 ? $"The role {roles} may not use this route." : "The token holds none of this service's roles.";
        return Problems.WriteAsync(Context, StatusCodes.Status403Forbidden, detail);
    }
}
