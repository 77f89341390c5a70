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
}

public static class PolicyStatuses
{
    /// <summary>Whether a run values a policy that has this status.</summary>
    public static bool IsInForce(this PolicyStatus status) => status switch
    {
        InForce => true,
        NotYetInForce or Lapsed or Cancelled or Surrendered or Died or Matured or Expired => false,
    };

    /// <summary>Whether no later event can change it.</summary>
    internal static bool IsFinal(this PolicyStatus status) => status switch
    {
        NotYetInForce or InForce or Lapsed => false,
        Cancelled or Surrendered or Died or Matured or Expired => true,
    };
}
