using System.Reflection;

namespace PolicyAdmin.Application.Access;

/// <summary>
/// Marks a class as something that a user can do. The container finds it by this mark, and every route and page that
/// takes it needs its permission. A command needs none, since whoever runs it has the database's password.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class UseCaseAttribute(Permission needs) : Attribute
{
    public Permission Needs => needs;

    /// <summary>Those that the container makes; a static one needs nothing.</summary>
    public static IEnumerable<Type> Classes =>
        typeof(UseCaseAttribute).Assembly.GetExportedTypes().Where(type => !type.IsAbstract && PermissionOf(type) is not null);

    /// <summary>Null where the type is not a use case.</summary>
    public static Permission? PermissionOf(Type type) => type.GetCustomAttribute<UseCaseAttribute>()?.Needs;
}
