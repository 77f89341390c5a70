using Npgsql;

namespace PolicyAdmin.Persistence.Connections;

/// <summary>
/// Sorts PostgreSQL's errors by the class of their SQLSTATE. Only those that are known to be about the work are listed,
/// so that any other, also one of a later version, counts as an outage.
/// </summary>
internal static class PostgresErrors
{
    private const string TransactionTimeout = "25P04";

    /// <summary>A bad value, a broken constraint, a value above a limit, or a trigger's refusal.</summary>
    public static bool IsAboutTheData(this PostgresException error) => !error.EndsTheSession() && error.SqlState[..2] is "22" or "23" or "54" or "P0";

    /// <summary>An unsupported feature, too many rows, bad SQL or a missing right, or damaged storage.</summary>
    public static bool IsAboutTheStatement(this PostgresException error) => !error.EndsTheSession() && error.SqlState[..2] is "0A" or "21" or "42" or "XX";

    public static bool IsOverrun(this PostgresException error) => error.SqlState
        is PostgresErrorCodes.QueryCanceled or TransactionTimeout or PostgresErrorCodes.OutOfMemory or PostgresErrorCodes.ConfigurationLimitExceeded;

    /// <summary>Npgsql tells this from a silent server only by its words.</summary>
    public static bool IsFullPool(this Exception? error) => error is not null
        && (error.Message.StartsWith("The connection pool has been exhausted", StringComparison.Ordinal) || error.InnerException.IsFullPool());

    // A pooler may leave out the field that is never translated.
    private static bool EndsTheSession(this PostgresException error) =>
        (string.IsNullOrEmpty(error.InvariantSeverity) ? error.Severity : error.InvariantSeverity) is "FATAL" or "PANIC";
}
