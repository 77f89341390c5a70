using System.Security.Claims;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Web.Access;

/// <summary><c>Authorization: Bearer TOKEN</c>, from the company's identity provider. Its holder has the same roles that a key can have.</summary>
internal static class JwtAuthentication
{
    public const string Name = "Jwt";
    private const int LongestSubject = 255;

    public static void AddJwt(this AuthenticationBuilder authentication, JwtSettings settings)
    {
        if (settings.Authority is { } authority)
            authentication.Services.AddProviderKeys(authority);

        // AddJwtBearer would also take options from a second section of the settings, which nothing checks.
        authentication.AddScheme<JwtBearerOptions, JwtBearerHandler>(Name, options =>
        {
            options.ForwardForbid = KeyAuthentication.Name;
            options.TokenValidationParameters = new TokenValidationParameters
            {
                ValidIssuer = settings.Issuer,
                ValidAudience = settings.Audience,
                IssuerSigningKeys = settings.SigningKeys,
                ClockSkew = TimeSpan.FromMinutes(1),
            };
            options.Events = new JwtBearerEvents { OnTokenValidated = context => IdentifyAsync(context, settings), OnChallenge = ChallengeAsync };
        });
    }

    private static void AddProviderKeys(this IServiceCollection services, Uri authority)
    {
        services.AddSingleton(all =>
            new ProviderKeys(authority, ProviderKeys.UsualRefreshInterval, all.GetRequiredService<ILogger<ProviderKeys>>()));
        services.AddHostedService(all => all.GetRequiredService<ProviderKeys>());
        services.AddOptions<JwtBearerOptions>(Name).Configure<ProviderKeys>((options, keys) =>
        {
            options.TokenHandlers.Clear();
            options.TokenHandlers.Add(new ProviderTokenHandler(keys));
        });
    }

    /// <summary>Keeps the subject and the roles alone, so that no other claim of the token can pass for one of ours.</summary>
    private static Task IdentifyAsync(TokenValidatedContext context, JwtSettings settings)
    {
        if (context.SecurityToken is not JsonWebToken { Subject: { Length: > 0 and <= LongestSubject } subject } token
            || subject.Any(char.IsControl))
        {
            context.Fail(new SubjectException());
            return Task.CompletedTask;
        }

        var claims = JsonElement.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload));
        var roles = TokenRoles.Of(claims, settings).Select(role => new Claim(ClaimTypes.Role, role.JsonName()));
        context.Principal = new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, $"jwt:{subject}"), .. roles], Name));
        return Task.CompletedTask;
    }

    private static async Task ChallengeAsync(JwtBearerChallengeContext context)
    {
        context.HandleResponse();
        if (context.AuthenticateFailure is ProviderTokenHandler.KeysUnavailableException)
        {
            // The token may be good, and a sender that is told 401 would give its event up.
            await Problems.UnavailableAsync(context.HttpContext, "The identity provider's keys are out of reach.");
            return;
        }

        context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        var reason = context.AuthenticateFailure switch
        {
            SecurityTokenExpiredException => "it has expired",
            SecurityTokenNotYetValidException => "it is not valid yet",
            SecurityTokenNoExpirationException => "it has no expiry",
            SecurityTokenInvalidAudienceException => "it is for another audience",
            SecurityTokenInvalidIssuerException => "it is from another issuer",
            SubjectException => $"it needs a subject (sub) of 1 to {LongestSubject} characters, with no control characters",
            _ => "it is not signed with a key of the identity provider",
        };
        await Problems.WriteAsync(context.HttpContext, StatusCodes.Status401Unauthorized, $"The token was refused: {reason}.");
    }

    private sealed class SubjectException : SecurityTokenValidationException;
}
