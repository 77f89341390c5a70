using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>A policy between two of its events.</summary>
/// <param name="Status">Its status, leaving aside the end of its term.</param>
/// <param name="Holding">Its terms.</param>
internal sealed record PolicyState(PolicyStatus Status, Holding Holding)
{
    public DeadLives Dead { get; init; }

    /// <summary>For a policy that is paying after a death.</summary>
    public DateOnly? LastPayment { get; init; }

    /// <summary>As it stands at the end of a day, if no event comes before.</summary>
    public PolicyState On(DateOnly date) =>
        Status == PolicyStatus.PayingAfterDeath && date >= LastPayment ? this with { Status = PolicyStatus.Died } : this;

    /// <summary>Why its payments can no longer be given up or changed; null where they can.</summary>
    public string? WhyPaymentsAreOwed(DateOnly date) =>
        Status == PolicyStatus.PayingAfterDeath ? $"by {date.Iso()} the policy was paying after a death"
        : Status == PolicyStatus.InForce && date >= Holding.EndOfDeferral ? $"by {date.Iso()} the annuity was in payment"
        : null;

    /// <param name="dead">All who are dead by now.</param>
    /// <param name="date">The day of the latest death.</param>
    public PolicyState AfterDeaths(DeadLives dead, DateOnly date)
    {
        var state = this with { Dead = dead };
        var everyone = DeadLives.All(Holding.Cell.Lives);
        if (Status == PolicyStatus.PayingAfterDeath)
            return state;
        if (Status == PolicyStatus.Lapsed || (dead == everyone && !Holding.Product.MayPayAfterDeath))
            return state with { Status = PolicyStatus.Died };

        // Cover on the last survivor keeps its factors, but its estimates and an annuity are valued on those who are alive.
        var bereaved = Holding.WithDead(dead);
        var contract = bereaved.Contract();
        if (!contract.HasFailed)
            return state with { Holding = bereaved };

        DateOnly? lastPayment = contract.LastCertainMonth is { } month ? Holding.IssueDate.AddMonths(month) : null;
        var diedInDeferral = date < Holding.EndOfDeferral;
        return lastPayment > date && !diedInDeferral
            ? state with { Status = PolicyStatus.PayingAfterDeath, Holding = Holding.WithDead(everyone), LastPayment = lastPayment }
            : state with { Status = PolicyStatus.Died };
    }
}

/// <summary>What an event does: the state that it leaves, or the reason that it cannot apply.</summary>
internal readonly record struct Effect(PolicyState? State, string? WhyNot)
{
    public static implicit operator Effect(PolicyState state) => new(state, null);

    public static Effect None(string reason) => new(null, reason);
}
