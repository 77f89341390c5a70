namespace PolicyAdmin.Actuarial;

/// <summary>When the sum assured is due.</summary>
public enum Benefit
{
    /// <summary>Aₓ: on death.</summary>
    WholeLife,

    /// <summary>A¹ₓ:ₙ: on death within the term.</summary>
    Term,

    /// <summary>Aₓ:ₙ: on death within the term, or at its end.</summary>
    Endowment,

    /// <summary>ₙEₓ: at the end of the term, if the status is alive.</summary>
    PureEndowment,

    /// <summary>äₓ: every year while an annuitant lives, as <see cref="Plan.AnnuityTerms"/> says. The sum assured is the first year's payments.</summary>
    Annuity,
}
