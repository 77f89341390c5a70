namespace PolicyAdmin.Actuarial;

/// <summary>
/// A way to choose the premium that a reserve takes credit for. A modified method charges α in the first year, β in years 2 to k and P after that.
/// Its allowance is E = β − α, and c is the cost of the first year's cover.
/// </summary>
public enum ReserveMethod
{
    /// <summary>Net level premium: E = 0.</summary>
    Prospective,

    /// <summary>α = c, with β over all the premium years.</summary>
    FullPreliminaryTerm,

    /// <summary>Where P exceeds the 20-payment life premium, E = ₁₉Pₓ₊₁ − c over at most 20 years; otherwise full preliminary term.</summary>
    Illinois,

    /// <summary>CRVM: full preliminary term, with E no more than ₁₉Pₓ₊₁ − c.</summary>
    Commissioners,

    /// <summary>α = c, with β over at most 20 years.</summary>
    NewJersey,

    /// <summary>Where P exceeds the whole life premium Pₓ, α = P − (Pₓ − c); otherwise full preliminary term.</summary>
    Canadian,

    /// <summary>The allowance is worth <see cref="Basis.ZillmerRate"/> at issue.</summary>
    Zillmer,

    /// <summary>Future benefits and expenses less future gross premiums; see <see cref="ContractValues.GrossReserves"/>.</summary>
    GrossPremium,
}
