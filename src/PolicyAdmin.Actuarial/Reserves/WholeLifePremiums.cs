namespace PolicyAdmin.Actuarial;

/// <summary>Whole life premiums on a contract's own lives, status, interest and timing, for the level amount that its cover is equivalent to.</summary>
internal sealed class WholeLifePremiums(YearlyGrid grid, double levelAmount)
{
    public double LevelAmount => levelAmount;

    /// <summary>Pₓ.</summary>
    public double ForLife => Premium(0, grid.Years);

    /// <summary>₂₀Pₓ.</summary>
    public double TwentyPayment => Premium(0, 20);

    /// <summary>₁₉P₍ₓ₎₊₁: a select life stays on its path.</summary>
    public double NineteenPaymentAYearLater => Premium(1, 20);

    private double Premium(int from, int to) =>
        Require.Finite(levelAmount * grid.Benefits(from, onDeath: true, atMaturity: 1) / grid.Annuity(from, to));
}
