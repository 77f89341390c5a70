using System.Text.Json;

namespace PolicyAdmin.Web.Access;

/// <summary>Reads the roles from a token's claims.</summary>
internal static class TokenRoles
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    public static IEnumerable<Role> Of(JsonElement claims, JwtSettings settings)
    {
        var held = Find(claims, settings.RoleClaim) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } items => items.EnumerateArray().Select(item => item.ToString()),
            { ValueKind: JsonValueKind.String } text => ValuesIn(text.ToString(), settings),
            { } other => [other.ToString()],
        };
        return settings.RoleValues.Where(role => held.Contains(role.Value, AnyCase)).Select(role => role.Key);
    }

    /// <summary>A name with dots is tried whole, then as a path such as <c>realm_access.roles</c>.</summary>
    private static JsonElement? Find(JsonElement claims, string name)
    {
        if (claims.ValueKind != JsonValueKind.Object)
            return null;
        if (claims.TryGetProperty(name, out var claim))
            return claim;
        return name.Split('.', 2) is [var outer, var rest] && claims.TryGetProperty(outer, out var inner) ? Find(inner, rest) : null;
    }

    /// <summary>Some providers send a lone group as plain text, and "Printer Admin" must not make an admin. So only a clear list is split.</summary>
    private static string[] ValuesIn(string text, JwtSettings settings)
    {
        bool IsRoleValue(string value) => settings.RoleValues.Values.Contains(value, AnyCase);
        if (IsRoleValue(text))
            return [text];

        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var isScope = settings.RoleClaim.Split('.', '/')[^1] is "scope" or "scp";
        return isScope || words.All(IsRoleValue) ? words : [];
    }
}
