namespace PolicyAdmin.Application;

/// <summary>The database's outage behind an exception, or null where it has another cause.</summary>
public delegate StoreUnavailableException? FindOutage(Exception error);
