namespace PolicyAdmin.Actuarial;

/// <summary>When in its period an annuity's payment is due.</summary>
public enum AnnuityTiming
{
    /// <summary>ä: at the start.</summary>
    Advance,

    /// <summary>a: at the end.</summary>
    Arrears,
}

/// <summary>Which death cuts an annuity on two lives to the survivor's share.</summary>
public enum ReducesOn
{
    /// <summary>That of the first life in the list. That life keeps the whole payment if the other dies.</summary>
    FirstLifesDeath,

    /// <summary>That of either life.</summary>
    EitherDeath,
}

/// <summary>How an annuity pays.</summary>
public sealed record AnnuityTerms
{
    /// <summary>By default, level yearly payments in advance from issue, on one life.</summary>
    public AnnuityTerms(
        int paymentsPerYear = 1,
        AnnuityTiming timing = AnnuityTiming.Advance,
        int deferredYears = 0,
        int guaranteedYears = 0,
        double escalation = 0,
        double? survivorShare = null,
        ReducesOn? reducesOn = null)
    {
        Require.That(survivorShare is null or (>= 0 and <= 1), nameof(survivorShare), survivorShare, "a share from 0 to 1; 60% is 0.6");
        if (survivorShare is null && reducesOn is not null)
            throw new ActuarialException(nameof(reducesOn), "reducesOn needs a survivorShare");

        PaymentsPerYear = Require.PaymentsPerYear(paymentsPerYear);
        Timing = Require.Defined(timing, nameof(timing));
        DeferredYears = deferredYears;
        GuaranteedYears = guaranteedYears;
        Escalation = Require.Rate(escalation, nameof(escalation));
        SurvivorShare = survivorShare;
        ReducesOn = survivorShare is null ? null : Require.Defined(reducesOn ?? Actuarial.ReducesOn.FirstLifesDeath, nameof(reducesOn));
    }

    /// <summary>The payments in a year. The premiums have their own number, in <see cref="Plan.PaymentsPerYear"/>.</summary>
    public int PaymentsPerYear { get; }

    /// <summary>When in its period a payment is due.</summary>
    public AnnuityTiming Timing { get; }

    /// <summary>The years from issue to the start of the first period.</summary>
    public int DeferredYears { get; init => field = Require.Years(value, "deferredYears"); }

    /// <summary>The periods that start in so many years after the deferral are paid in full, dead or alive, if the annuitant outlived the deferral.</summary>
    public int GuaranteedYears { get; init => field = Require.Years(value, "guaranteedYears"); }

    /// <summary>The rate by which payments rise in each year after the first year of payment.</summary>
    public double Escalation { get; }

    /// <summary>δ: the share that goes on after a death, for an annuity on two lives.</summary>
    public double? SurvivorShare { get; }

    /// <summary>Which death cuts the payments; null on one life.</summary>
    public ReducesOn? ReducesOn { get; }

    internal int MonthsInPeriod => 12 / PaymentsPerYear;

    /// <summary>From the start of a period to its payment.</summary>
    internal int MonthsToPayment => Timing == AnnuityTiming.Advance ? 0 : MonthsInPeriod;

    /// <summary>The share of a payment that is due while that one of two lives is alive and the other is dead.</summary>
    internal double ShareOfSurvivor(int life) => life == 0 && ReducesOn == Actuarial.ReducesOn.FirstLifesDeath ? 1 : SurvivorShare.GetValueOrDefault();
}
