namespace PolicyAdmin.Web.Monitoring;

public sealed record Health(string Status, string? Database = null, string? Broker = null, IReadOnlyList<HealthCause>? Causes = null)
{
    public const string NotReady = "notReady";
}

/// <summary>Whether the instance can take events, and which work is not moving.</summary>
public delegate Task<Health> CheckHealth();
