namespace PolicyAdmin.Actuarial;

/// <summary>Sums over antithetic pairs. Benefits and annuities enter as gaps from their exact values, so that their squares keep their digits.</summary>
internal struct Tally
{
    public double Benefit;
    public double Annuity;
    public double LossSquared;
    public int Losses;
    public int Claims;

    private double _benefitSquared;
    private double _annuitySquared;
    private double _product;

    public void AddPair(Payoff one, Payoff twin, Payoff exact)
    {
        var (benefit, annuity) = (((one.Benefit + twin.Benefit) / 2) - exact.Benefit, ((one.Annuity + twin.Annuity) / 2) - exact.Annuity);
        Benefit += benefit;
        Annuity += annuity;
        _benefitSquared += benefit * benefit;
        _annuitySquared += annuity * annuity;
        _product += benefit * annuity;
    }

    /// <summary>Counts paths that have one payoff, and gives back its loss.</summary>
    public double AddPaths(Payoff payoff, double premium, int count)
    {
        // A contract with no risk, such as a one-year endowment, must not show a loss through rounding.
        var loss = payoff.Loss(premium);
        Losses += loss > 1e-12 * payoff.Benefit ? count : 0;
        Claims += payoff.Benefit > 0 ? count : 0;
        LossSquared += count * loss * loss;
        return loss;
    }

    public readonly Tally Plus(Tally other) => new()
    {
        Benefit = Benefit + other.Benefit,
        Annuity = Annuity + other.Annuity,
        LossSquared = LossSquared + other.LossSquared,
        Losses = Losses + other.Losses,
        Claims = Claims + other.Claims,
        _benefitSquared = _benefitSquared + other._benefitSquared,
        _annuitySquared = _annuitySquared + other._annuitySquared,
        _product = _product + other._product,
    };

    /// <summary>The sample variance over pairs of b·benefit + a·annuity.</summary>
    public readonly double Variance(double b, double a, int pairs)
    {
        var sum = (b * Benefit) + (a * Annuity);
        var squares = (b * b * _benefitSquared) + (2 * a * b * _product) + (a * a * _annuitySquared);
        return Math.Max(0, squares - (sum * sum / pairs)) / (pairs - 1);
    }
}
