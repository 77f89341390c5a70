using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;

namespace PolicyAdmin.Web.Access;

/// <summary>Gives a route or page the roles of its use cases, so that it states none of its own.</summary>
public static class RouteRoles
{
    public static bool May(this ClaimsPrincipal user, Permission permission) => permission.Roles().Any(role => user.IsInRole(role.JsonName()));

    public static bool May<TUseCase>(this ClaimsPrincipal user) => user.May(PermissionOf<TUseCase>());

    /// <summary>Who the journal names for this request.</summary>
    public static string Actor(this ClaimsPrincipal user) => user.Identity?.Name ?? throw new InvalidOperationException("The request has no user.");

    /// <summary>Each route of the group needs what the use cases among its handler's parameters need.</summary>
    public static RouteGroupBuilder NeedsRolesOfUseCases(this RouteGroupBuilder group)
    {
        ((IEndpointConventionBuilder)group).Add(endpoint =>
        {
            var parameters = endpoint.Metadata.OfType<MethodInfo>().Single().GetParameters();
            foreach (var permission in PermissionsOf(parameters.Select(parameter => parameter.ParameterType)))
                endpoint.Metadata.Add(new AuthorizeAttribute(permission.ToString()));
        });
        return group;
    }

    /// <summary>For a route that takes no use case as a parameter.</summary>
    public static TBuilder Needs<TBuilder>(this TBuilder route, params IEnumerable<Permission> permissions)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata([.. permissions.Select(permission => new AuthorizeAttribute(permission.ToString()))]);

    internal static Permission PermissionOf<TUseCase>() => PermissionsOf([typeof(TUseCase)]).Single();

    internal static IEnumerable<Permission> PermissionsOf(IEnumerable<Type> types) =>
        types.Select(UseCaseAttribute.PermissionOf).OfType<Permission>().Distinct();

    /// <summary>The roles that have every permission which a route's metadata names; null where it names none.</summary>
    internal static IEnumerable<Role>? RolesOf(IEnumerable<object> metadata)
    {
        var needed = metadata.OfType<IAuthorizeData>().Select(data => data.Policy).OfType<string>().Select(Enum.Parse<Permission>).ToList();
        return needed.Count == 0 ? null : Enum.GetValues<Role>().Where(role => needed.TrueForAll(permission => permission.Roles().Contains(role)));
    }
}
