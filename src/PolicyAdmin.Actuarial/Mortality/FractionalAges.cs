namespace PolicyAdmin.Actuarial;

/// <summary>How a table's deaths fall within a year of age.</summary>
public enum FractionalAges
{
    /// <summary>Evenly: ₛqₓ = s·qₓ.</summary>
    Uniform,

    /// <summary>At a constant force: ₛpₓ = (pₓ)ˢ. A year with q = 1 falls back to <see cref="Uniform"/>.</summary>
    ConstantForce,
}
