using System.Web;
using Npgsql;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Host;

/// <summary>Reads a database's address in Npgsql's form or as a <c>postgres://</c> URL. A fault never repeats it, since it holds a password.</summary>
internal static class PostgresAddress
{
    private static readonly Dictionary<string, string> KeywordsOfUrl = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["connect_timeout"] = "Timeout",
    };

    public static string? ToConnectionString(string address, List<Fault> faults)
    {
        try
        {
            var isUrl = address.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || address.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
            var builder = isUrl ? FromUrl(address) : new NpgsqlConnectionStringBuilder(address);
            if (!string.IsNullOrEmpty(builder.Host))
                return builder.ConnectionString;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // Reported below, without the exception's text.
        }

        faults.Add(new Fault(
            "ConnectionStrings:Postgres",
            "cannot be read; expected Host=…;Database=…;Username=…;Password=… or postgres://user:password@host:5432/database, with known options and any @ : / ? # inside a part percent-encoded"));
        return null;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(string address)
    {
        // Uri refuses the empty host with which a URL names a socket folder in its query.
        var url = new Uri(address.Replace(":///", "://localhost/", StringComparison.Ordinal).Replace("@/", "@localhost/", StringComparison.Ordinal));

        // A password with a bare / ? or # would be taken for another part, which errors do print.
        var options = HttpUtility.ParseQueryString(url.Query.Replace("+", "%2B", StringComparison.Ordinal));
        if (url.AbsolutePath.Contains('@', StringComparison.Ordinal) || url.Fragment.Length > 0 || options.AllKeys.Contains(null))
            throw new FormatException();

        var credentials = url.UserInfo.Split(':', 2).Select(part => part.Length == 0 ? null : Uri.UnescapeDataString(part)).ToList();
        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = credentials[0],
            Password = credentials.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
        };
        foreach (var name in options.AllKeys.OfType<string>())
            builder[KeywordsOfUrl.GetValueOrDefault(name, name.Replace('_', ' '))] = name == "sslmode" ? options[name]?.Replace("-", "", StringComparison.Ordinal) : options[name];
        return builder;
    }
}
