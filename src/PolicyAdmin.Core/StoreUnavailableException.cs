namespace PolicyAdmin.Core;

/// <summary>The database is out of reach or not ready. Nothing is wrong with the request, which may be made again: exit code 3, or 503 over HTTP.</summary>
public sealed class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
