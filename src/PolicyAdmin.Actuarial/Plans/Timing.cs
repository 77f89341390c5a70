namespace PolicyAdmin.Actuarial;

/// <summary>When a death is paid.</summary>
public enum ClaimTiming
{
    /// <summary>A: at the end of the policy year.</summary>
    EndOfYear,

    /// <summary>A⁽ᵐ⁾: at the end of the 1/m-th of a year, m being the payments in a year.</summary>
    EndOfPeriod,

    /// <summary>Ā: at the moment of death.</summary>
    Immediate,
}

/// <summary>When premiums are paid.</summary>
public enum PremiumTiming
{
    /// <summary>ä⁽ᵐ⁾: at the start of each 1/m-th of a year.</summary>
    Advance,

    /// <summary>ā: continuously.</summary>
    Continuous,

    /// <summary>ä{ᵐ} = ā·δ/d⁽ᵐ⁾: in advance, with the unearned part refunded at death. Also called discounted continuous.</summary>
    Apportionable,
}
