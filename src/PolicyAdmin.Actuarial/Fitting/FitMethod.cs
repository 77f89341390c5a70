namespace PolicyAdmin.Actuarial;

/// <summary>What makes one fit of a law better than another. Survival S is measured from the first age fitted.</summary>
public enum FitMethod
{
    /// <summary>The least squared gaps between S(x) and lₓ/l(first age).</summary>
    Survivors,

    /// <summary>The least squared gaps between μ(x + ½) and −ln pₓ, leaving out q = 1.</summary>
    Force,

    /// <summary>The greatest Σ dₓ·ln(S(x) − S(x + 1)), with l(first age) = 1 and the last age counting as "this age or later".</summary>
    Likelihood,
}
