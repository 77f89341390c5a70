using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using PolicyAdmin.Core;
using PolicyAdmin.Persistence.Access;

namespace PolicyAdmin.Host.Api;

/// <summary>What each role may do. A route that names none of these is for admins alone.</summary>
internal static class Access
{
    public const string SendEvents = nameof(SendEvents);
    public const string Quote = nameof(Quote);
    public const string Read = nameof(Read);
    public const string Operate = nameof(Operate);
    public const string Administer = nameof(Administer);

    private static readonly Dictionary<string, Role[]> Roles = new()
    {
        [SendEvents] = [Role.Issuer, Role.Admin],
        [Quote] = [Role.Issuer, Role.Auditor, Role.Operator, Role.Admin],
        [Read] = [Role.Auditor, Role.Operator, Role.Admin],
        [Operate] = [Role.Operator, Role.Admin],
        [Administer] = [Role.Admin],
    };

    public static bool Allows(string permission, ClaimsPrincipal user) => Roles[permission].Any(role => user.IsInRole(role.JsonName()));

    /// <summary>Who the journal names for this request.</summary>
    public static string Actor(this ClaimsPrincipal user) => user.Identity?.Name ?? throw new InvalidOperationException("The request has no user.");

    public static void AddAccess(this IServiceCollection services)
    {
        // AddAuthentication would also write data protection keys to the disk, which bearer keys do not need.
        services.AddWebEncoders().AddSingleton(Book.Clock).AddAuthenticationCore(options => options.DefaultScheme = KeyAuthentication.Name);
        new AuthenticationBuilder(services).AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null);

        var authorization = services.AddAuthorizationBuilder().SetFallbackPolicy(Policy(Administer));
        foreach (var permission in Roles.Keys)
            authorization.AddPolicy(permission, Policy(permission));
    }

    // A request that matches no route should learn so, whatever its role.
    private static AuthorizationPolicy Policy(string permission) => new AuthorizationPolicyBuilder()
        .RequireAuthenticatedUser()
        .RequireAssertion(context => Allows(permission, context.User) || (context.Resource is HttpContext http && http.GetEndpoint() is not RouteEndpoint))
        .Build();
}
