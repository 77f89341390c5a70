namespace PolicyAdmin.Actuarial;

/// <summary>Refunds, as multiples of the gross premiums that were paid, without interest.</summary>
public sealed record ReturnOfPremium
{
    private const int LargestMultiple = 10;

    /// <summary>Refunds on death, at maturity, or both.</summary>
    public ReturnOfPremium(double onDeath = 0, double atMaturity = 0)
    {
        OnDeath = Require.Multiple(onDeath, nameof(onDeath), LargestMultiple);
        AtMaturity = Require.Multiple(atMaturity, nameof(atMaturity), LargestMultiple);
        if (onDeath + atMaturity == 0)
            throw new ActuarialException(nameof(onDeath), "returnOfPremium returns nothing; expected onDeath or atMaturity above 0");
    }

    /// <summary>Paid with a claim. An annuity pays it only during the deferral.</summary>
    public double OnDeath { get; }

    /// <summary>Paid at the end of the term, if the status is alive.</summary>
    public double AtMaturity { get; }
}
