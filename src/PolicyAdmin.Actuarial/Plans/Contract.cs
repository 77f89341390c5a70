namespace PolicyAdmin.Actuarial;

/// <summary>A plan on particular lives, made by <see cref="Plan.On(Status)"/> and valued by <see cref="Basis.Value"/>.</summary>
public sealed class Contract
{
    internal Contract(Plan plan, Status status) => (Plan, Status) = (plan, status);

    /// <summary>What is paid, and when.</summary>
    public Plan Plan { get; }

    /// <summary>The lives that it depends on.</summary>
    public Status Status { get; }
}
