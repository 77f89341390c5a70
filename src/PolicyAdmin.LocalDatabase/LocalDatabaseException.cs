namespace PolicyAdmin.LocalDatabase;

/// <summary>The private PostgreSQL cluster cannot be made, started or stopped. The message says why.</summary>
public sealed class LocalDatabaseException(string message, Exception? cause = null) : Exception(message, cause);
