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

    private const string Caller = nameof(Caller);

    private static readonly Dictionary<string, Role[]> Roles = new()
    {
        [SendEvents] = [Role.Issuer, Role.Admin],
        [Quote] = [Role.Issuer, Role.Auditor, Role.Operator, Role.Admin],
        [Read] = [Role.Auditor, Role.Operator, Role.Admin],
        [Operate] = [Role.Operator, Role.Admin],
        [Administer] = [Role.Admin],
    };

    public static bool Allows(string permission, ClaimsPrincipal user) => Roles[permission].Any(role => user.IsInRole(role.JsonName()));

    public static IReadOnlyList<Role> RolesWith(string permission) => Roles[permission];

    /// <summary>Who the journal names for this request.</summary>
    public static string Actor(this ClaimsPrincipal user) => user.Identity?.Name ?? throw new InvalidOperationException("The request has no user.");

    public static void AddAccess(this IServiceCollection services, JwtSettings? jwt)
    {
        // AddAuthentication would also write data protection keys to the disk, which bearer keys do not need.
        services.AddWebEncoders().AddSingleton(Book.Clock).AddAuthenticationCore(options => options.DefaultScheme = Caller);
        var authentication = new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null)
            .AddPolicyScheme(Caller, null, options => options.ForwardDefaultSelector = context => SchemeOf(context, takesTokens: jwt is not null));
        if (jwt is not null)
            authentication.AddJwt(jwt);

        var authorization = services.AddAuthorizationBuilder().SetFallbackPolicy(Policy(Administer));
        foreach (var permission in Roles.Keys)
            authorization.AddPolicy(permission, Policy(permission));
    }

    private static string SchemeOf(HttpContext context, bool takesTokens)
    {
        var (headers, route) = (context.Request.Headers, context.GetEndpoint()?.Metadata);

        // A token has dots and a key has none.
        if (headers.Authorization.Count > 0)
            return takesTokens && headers.Authorization.ToString().Contains('.', StringComparison.Ordinal) && route?.GetMetadata<IAllowAnonymous>() is null ? JwtAuthentication.Name : KeyAuthentication.Name;

        // A browser is sent to sign in; a program is told 401.
        var isBrowser = headers.Cookie.Count > 0 || headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        return isBrowser && route?.GetMetadata<TakesCookie>() is not null ? WebConsole.ConsoleAuthentication.Name : KeyAuthentication.Name;
    }

    // A request that matches no route should learn so, whatever its role.
    private static AuthorizationPolicy Policy(string permission) => new AuthorizationPolicyBuilder()
        .RequireAuthenticatedUser()
        .RequireAssertion(context => Allows(permission, context.User) || (context.Resource is HttpContext http && http.GetEndpoint() is not RouteEndpoint))
        .Build();

    /// <summary>Marks a route outside the console on which the console's cookie counts. No route under /v1 may have it.</summary>
    internal sealed class TakesCookie;
}
