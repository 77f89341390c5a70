using static PolicyAdmin.Core.Policies.PolicyStatus;

namespace PolicyAdmin.Core.Policies;

public enum PolicyStatus
{
    NotYetInForce,
    InForce,
    Lapsed,
    Cancelled,
    Surrendered,
    Died,
    Matured,
    Expired,

    /// <summary>A death has left payments that are certain. After the last of them the status is <see cref="Died"/>.</summary>
    PayingAfterDeath,
}

public static class PolicyStatuses
{
    /// <summary>Whether a run values a policy that has this status.</summary>
    public static bool IsInForce(this PolicyStatus status) => status switch
    {
        InForce or PayingAfterDeath => true,
        NotYetInForce or Lapsed or Cancelled or Surrendered or Died or Matured or Expired => false,
    };

    /// <summary>Whether no later event can change it.</summary>
    internal static bool IsFinal(this PolicyStatus status) => status switch
    {
        NotYetInForce or InForce or Lapsed or PayingAfterDeath => false,
        Cancelled or Surrendered or Died or Matured or Expired => true,
    };
}
