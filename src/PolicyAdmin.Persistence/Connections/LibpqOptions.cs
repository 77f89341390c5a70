using System.Globalization;
using Npgsql;

namespace PolicyAdmin.Persistence.Connections;

/// <summary>Turns the connection options of libpq, PostgreSQL's own client, into Npgsql's.</summary>
internal static class LibpqOptions
{
    private const int LongestTimeoutSeconds = 1024;

    /// <summary>Any other name is Npgsql's too, with spaces for the underscores.</summary>
    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
        ["connect_timeout"] = "Timeout",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    private static readonly Dictionary<string, string> AuthenticationNames = new()
    {
        ["password"] = "Password",
        ["md5"] = "MD5",
        ["gss"] = "GSS",
        ["sspi"] = "SSPI",
        ["scram-sha-256"] = "ScramSHA256",
        ["none"] = "None",
    };

    /// <summary>Npgsql has nothing like these, and they decide neither where a connection goes nor how safe it is.</summary>
    private static readonly string[] Ignored =
    [
        "keepalives_count", "tcp_user_timeout", "fallback_application_name", "sslcompression", "sslsni", "gsslib", "gssdelegation",
        "max_protocol_version",
    ];

    /// <summary>Npgsql has nothing like these either, and to ignore one could weaken a check or reach another server.</summary>
    private static readonly string[] Unsupported =
    [
        "service", "hostaddr", "replication", "requirepeer", "sslcrl", "sslcrldir", "sslcertmode", "sslkeylogfile",
        "ssl_min_protocol_version", "ssl_max_protocol_version", "min_protocol_version",
        "oauth_issuer", "oauth_client_id", "oauth_client_secret", "oauth_scope", "scram_client_key", "scram_server_key",
    ];

    /// <exception cref="InputRefusedException">An option is known, but cannot be obeyed.</exception>
    public static NpgsqlConnectionStringBuilder ToNpgsql(OrderedDictionary<string, string> options)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        SetHosts(settings, options.GetValueOrDefault("host", "").Split(','), options.GetValueOrDefault("port", "").Split(','));
        foreach (var (name, value) in options)
        {
            if (name is "host" or "port" || value.Length == 0 || Ignored.Contains(name))
                continue;
            if (Unsupported.Contains(name))
                throw new InputRefusedException("", $"has the option {name}, which is not supported; remove it");
            try
            {
                Set(settings, name, value);
            }
            catch (ArgumentException) when (settings.ContainsKey(NpgsqlNameOf(name)))
            {
                // An unknown name is not repeated, since it may be a piece of a password.
                throw new InputRefusedException("", $"has a value for {name} that cannot be used");
            }
        }

        if (options.GetValueOrDefault("keepalives") == "0")
        {
            settings.TcpKeepAliveTime = 0;
            settings.TcpKeepAliveInterval = 0;
        }

        if (settings is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 })
            settings.TcpKeepAliveTime = settings.TcpKeepAliveInterval;
        if (options.GetValueOrDefault("sslrootcert") == "system")
            settings.SslMode = SslMode.VerifyFull;
        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            case ("sslmode", _):
                settings[NpgsqlNameOf(name)] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case ("ssl", "true"):
                settings.SslMode = settings.SslMode < SslMode.Require ? SslMode.Require : settings.SslMode;
                break;
            case ("keepalives", "0" or "1"):
                settings.TcpKeepAlive = value == "1";
                break;
            case ("load_balance_hosts", "random" or "disable"):
                settings.LoadBalanceHosts = value == "random";
                break;
            case ("require_auth", _):
                settings.RequireAuth = AuthenticationNames.Aggregate(
                    value, (methods, method) => methods.Replace(method.Key, method.Value, StringComparison.Ordinal));
                break;
            case ("connect_timeout", _) when int.TryParse(value, CultureInfo.InvariantCulture, out var seconds):
                settings.Timeout = Math.Clamp(seconds, 0, LongestTimeoutSeconds);
                break;
            case ("sslrootcert", "system") or ("client_encoding", "auto"):
                // Npgsql does so where it is told nothing else.
                break;
            default:
                settings[NpgsqlNameOf(name)] = value;
                break;
        }
    }

    private static string NpgsqlNameOf(string name) => NpgsqlNames.GetValueOrDefault(name, name.Replace('_', ' '));

    /// <summary>One port serves all hosts; otherwise each has its own.</summary>
    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string[] hosts, string[] ports)
    {
        if (ports.Length > 1 && ports.Length != hosts.Length)
            throw new InputRefusedException("", "has another number of ports than of hosts; expected one port, or one for each host");

        string Host(int index) => hosts[index].Length == 0 ? "localhost" : hosts[index];
        string PortText(int index) => ports[ports.Length == 1 ? 0 : index];
        int Port(int index) =>
            PortText(index) is { Length: > 0 } port ? ushort.Parse(port, CultureInfo.InvariantCulture) : NpgsqlConnection.DefaultPort;
        string HostAndPort(int index) => Host(index) switch
        {
            var host when host.Count(':') == 1 || host.Contains("]:", StringComparison.Ordinal) => host,
            var host when host.Contains(':', StringComparison.Ordinal) => $"[{host.Trim('[', ']')}]:{Port(index)}",
            var host => $"{host}:{Port(index)}",
        };

        settings.Host = hosts.Length == 1 ? Host(0) : string.Join(',', hosts.Select((_, index) => HostAndPort(index)));
        if (hosts.Length == 1)
            settings.Port = Port(0);
    }
}
