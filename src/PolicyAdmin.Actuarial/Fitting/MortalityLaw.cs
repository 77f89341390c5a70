namespace PolicyAdmin.Actuarial;

/// <summary>A law that can be fitted to a table.</summary>
public enum MortalityLaw
{
    /// <summary>μₓ = 1/(ω − x), for a whole ω.</summary>
    DeMoivre,

    /// <summary>μₓ = b·cˣ.</summary>
    Gompertz,

    /// <summary>μₓ = a + b·cˣ.</summary>
    Makeham,

    /// <summary>ₓp₀ = exp(−(x/scale)^shape).</summary>
    Weibull,
}
