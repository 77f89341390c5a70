using Npgsql;

namespace PolicyAdmin.Persistence.Connections;

/// <summary>The program's defaults for what a connection string leaves open.</summary>
public static class ConnectionSettings
{
    /// <summary>With the fixed pools of <see cref="Database"/> that makes ten, so two instances fit PgBouncer's default of twenty.</summary>
    private const int DefaultPoolSize = 4;

    private const int IdleSeconds = 20;
    private const int SecondsInDay = 86_400;

    public static NpgsqlConnectionStringBuilder WithDefaults(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);

        // The watchdog knows this program's sessions by their name.
        settings.ApplicationName ??= "policyadmin";
        if (!settings.ShouldSerialize("Maximum Pool Size"))
            settings.MaxPoolSize = Math.Max(DefaultPoolSize, settings.MinPoolSize);
        if (!settings.ShouldSerialize("Connection Idle Lifetime"))
            settings.ConnectionIdleLifetime = Math.Max(IdleSeconds, settings.ConnectionPruningInterval);

        if (settings.Host?.Contains(',', StringComparison.Ordinal) == true)
            ChooseOneKindOfHost(settings);
        else
            settings.Remove("Target Session Attributes");
        return settings;
    }

    private static void ChooseOneKindOfHost(NpgsqlConnectionStringBuilder settings)
    {
        // Given a choice, Npgsql turns to a standby whenever the primary's pool is busy, and a run would then read old data.
        if (settings.TargetSessionAttributes is not ("standby" or "read-only" or "read-write"))
            settings.TargetSessionAttributes = "primary";

        // Each new try of a host that is switched off stalls a request. The pool asks all hosts again when it has none left.
        if (!settings.ShouldSerialize("Host Recheck Seconds"))
            settings.HostRecheckSeconds = SecondsInDay;
    }
}
