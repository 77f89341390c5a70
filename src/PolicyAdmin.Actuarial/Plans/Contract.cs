namespace PolicyAdmin.Actuarial;

/// <summary>What a contract pays to the living in one policy year, per unit of sum assured.</summary>
/// <param name="Paid">The part that has fallen due.</param>
/// <param name="All">The whole year's payments.</param>
public readonly record struct YearsPayments(double Paid, double All);

/// <summary>A plan on particular lives, made by <see cref="Plan.On(Status)"/> and valued by <see cref="Basis.Value"/>. Immutable.</summary>
public sealed class Contract
{
    internal Contract(Plan plan, Status status)
    {
        Plan = plan;
        Status = status;
    }

    /// <summary>What is paid, and when.</summary>
    public Plan Plan { get; }

    /// <summary>The lives that it depends on.</summary>
    public Status Status { get; }

    /// <summary>The calendar year of issue, where it was given.</summary>
    public int? IssueYear { get; private set; }

    /// <summary>Whether its premiums and refunds have been stopped.</summary>
    public bool IsPaidUp { get; private set; }

    /// <summary>The places in <see cref="Status.Lives"/> of those who are known to have died.</summary>
    public IReadOnlyList<int> DeadLives { get; private set; } = [];

    /// <summary>Whether the known deaths leave nothing that depends on a life. Only certain payments can then remain.</summary>
    public bool HasFailed => ShareOfLiving == 0;

    /// <summary>The month from issue of the last payment that a death does not stop; null where there is none.</summary>
    public int? LastCertainMonth
    {
        get
        {
            var last = Plan.Months ?? (12 * (Plan.DeferredYears + (Plan.AnnuityTerms?.GuaranteedYears ?? 0)));
            for (var month = last; month >= 0; month--)
            {
                if (Plan.IsCertainAt(month) && Plan.PaymentAt(month) > 0)
                    return month;
            }

            return null;
        }
    }

    /// <summary>Cover on the last survivor goes on as before a first death, which is the Frasier method. An annuity does not.</summary>
    internal bool HasPremiums => !IsPaidUp && (DeadLives.Count == 0 || !(HasFailed || Plan.AnnuityTerms is not null));

    /// <summary>The share of a payment to the living that the known deaths leave.</summary>
    internal double ShareOfLiving
    {
        get
        {
            if (DeadLives.Count == 0)
                return 1;
            if (DeadLives.Count == Status.Lives.Count || Status.Kind == StatusKind.Joint)
                return 0;
            return Plan.AnnuityTerms?.ShareOfSurvivor(1 - DeadLives[0]) ?? 1;
        }
    }

    /// <summary>This contract, issued in that calendar year. Only mortality with an <see cref="ImprovementScale"/> needs it.</summary>
    public Contract IssuedIn(int year)
    {
        var contract = Copy();
        contract.IssueYear = Require.CalendarYear(year, "issueYear");
        return contract;
    }

    /// <summary>This contract with no premiums and no refunds. Every net premium method then holds the value of its benefits.</summary>
    public Contract PaidUp()
    {
        var contract = Copy();
        contract.IsPaidUp = true;
        return contract;
    }

    /// <summary>This contract once a life has died, and after any deferral. Its values hold from that death on.</summary>
    /// <param name="lifeIndex">The life's place in <see cref="Status.Lives"/>, from 0.</param>
    public Contract AfterDeathOf(int lifeIndex)
    {
        Require.That(lifeIndex >= 0 && lifeIndex < Status.Lives.Count, nameof(lifeIndex), lifeIndex, $"0 to {Status.Lives.Count - 1}");
        var contract = Copy();
        contract.DeadLives = [.. DeadLives.Union([lifeIndex]).Order()];
        return contract;
    }

    /// <summary>The survival benefits or annuity payments of that time's policy year, at the share that the known deaths give.</summary>
    public YearsPayments PaymentsAt(PolicyTime time)
    {
        double paid = 0, all = 0;
        if (Plan.AnnuityTerms is null && Plan.SurvivalBenefits.Count == 0)
            return new YearsPayments(paid, all);

        for (var inYear = 0; inYear < 12; inYear++)
        {
            var month = (12 * time.CompletedYears) + inYear;
            var payment = Plan.PaymentAt(month) * (Plan.IsCertainAt(month) ? 1 : ShareOfLiving);
            all += payment;
            paid += inYear <= time.MonthsElapsed ? payment : 0;
        }

        return new YearsPayments(paid, all);
    }

    private Contract Copy() => (Contract)MemberwiseClone();
}
