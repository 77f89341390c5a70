using System.Diagnostics.CodeAnalysis;

namespace PolicyAdmin.Application.Access;

/// <summary>What the holder of a key or a token is. The names are stored.</summary>
public enum Role
{
    Issuer,
    Auditor,
    Operator,
    Admin,
}

/// <summary>What a use case needs of its caller.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "The ending is kept for a feature that .NET no longer has.")]
public enum Permission
{
    SendEvents,
    Quote,
    Read,
    Operate,
    Administer,
}

public static class Permissions
{
    public static IReadOnlyList<Role> Roles(this Permission permission) => permission switch
    {
        Permission.SendEvents => [Role.Issuer, Role.Admin],
        Permission.Quote => [Role.Issuer, Role.Auditor, Role.Operator, Role.Admin],
        Permission.Read => [Role.Auditor, Role.Operator, Role.Admin],
        Permission.Operate => [Role.Operator, Role.Admin],
        Permission.Administer => [Role.Admin],
    };
}
