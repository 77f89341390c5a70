using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;

namespace PolicyAdmin.Web.Access;

/// <summary>Finds who is asking. A route that names no permission is for admins alone.</summary>
internal static class AccessSetup
{
    private const string Caller = nameof(Caller);

    public static void AddAccess(this IServiceCollection services, JwtSettings? jwt)
    {
        // AddAuthentication would also write data protection keys to the disk, which bearer keys do not need.
        services.AddWebEncoders().AddAuthenticationCore(options => options.DefaultScheme = Caller);
        var authentication = new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null)
            .AddScheme<AuthenticationSchemeOptions, ConsoleAuthentication>(ConsoleAuthentication.Name, null)
            .AddPolicyScheme(Caller, null, options => options.ForwardDefaultSelector = context => SchemeOf(context, takesTokens: jwt is not null));
        if (jwt is not null)
            authentication.AddJwt(jwt);

        var authorization = services.AddAuthorizationBuilder().SetFallbackPolicy(Policy(Permission.Administer));
        foreach (var permission in Enum.GetValues<Permission>())
            authorization.AddPolicy(permission.ToString(), Policy(permission));
    }

    private static string SchemeOf(HttpContext context, bool takesTokens)
    {
        var headers = context.Request.Headers;
        var route = context.GetEndpoint()?.Metadata;
        if (headers.Authorization.Count > 0)
        {
            // A token has dots and a key has none.
            var isToken = takesTokens && headers.Authorization.ToString().Contains('.', StringComparison.Ordinal);
            return isToken && route?.GetMetadata<IAllowAnonymous>() is null ? JwtAuthentication.Name : KeyAuthentication.Name;
        }

        // A browser is sent to sign in; a program is told 401.
        var isBrowser = headers.Cookie.Count > 0 || headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        return isBrowser && route?.GetMetadata<TakesCookie>() is not null ? ConsoleAuthentication.Name : KeyAuthentication.Name;
    }

    // A request that matches no route should learn so, whatever its role.
    private static AuthorizationPolicy Policy(Permission permission) => new AuthorizationPolicyBuilder()
        .RequireAuthenticatedUser()
        .RequireAssertion(context => context.User.May(permission) || MatchesNoRoute(context.Resource))
        .Build();

    private static bool MatchesNoRoute(object? resource) => resource is HttpContext http && http.GetEndpoint() is not RouteEndpoint;

    /// <summary>Marks a route outside the console on which the console's cookie counts. No route under /v1 may have it.</summary>
    internal sealed class TakesCookie;
}
