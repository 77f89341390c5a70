namespace PolicyAdmin.Actuarial;

/// <summary>How the Cox-Ingersoll-Ross model gives a discount factor. m(t) = θ + (r₀ − θ)·e^(−κt) is the expected rate.</summary>
public enum CirDiscount
{
    /// <summary>The price of a zero-coupon bond, E[exp(−∫r)].</summary>
    Bond,

    /// <summary>∏ 1/(1 + m(j)) for j from 0 to t − 1.</summary>
    ExpectedPath,

    /// <summary>(1 + m(t))⁻ᵗ.</summary>
    ExpectedSpot,
}
