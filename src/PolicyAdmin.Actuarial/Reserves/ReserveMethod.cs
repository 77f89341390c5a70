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

    /// <summary>The present value of outgo less premiums, month by month on current estimates; see <see cref="Basis.Project"/>.</summary>
    BestEstimate,

    /// <summary>The same under the basis's margins, and no less than the best estimate.</summary>
    PrudentEstimate,
}

/// <summary>The kinds of <see cref="ReserveMethod"/>.</summary>
public static class ReserveMethods
{
    /// <summary>Whether a method comes from a <see cref="Projection"/> on a date, and so has no schedule by policy year.</summary>
    public static bool IsEstimate(this ReserveMethod method) => method switch
    {
        ReserveMethod.BestEstimate or ReserveMethod.PrudentEstimate => true,
        ReserveMethod.Prospective or ReserveMethod.FullPreliminaryTerm or ReserveMethod.Illinois or ReserveMethod.Commissioners
            or ReserveMethod.NewJersey or ReserveMethod.Canadian or ReserveMethod.Zillmer or ReserveMethod.GrossPremium => false,
    };
}
