using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>What a net premium method does to one contract: its allowance E over k years, and the branch of the method that gave them.</summary>
internal readonly record struct Modification(Modification.Branch Applied, double Allowance, int Years)
{
    private const int StatutoryYears = 20;

    internal enum Branch
    {
        NetLevel,
        NoPremiums,
        Refunds,
        OnePremiumYear,
        FullPreliminaryTerm,
        IllinoisLimited,
        IllinoisFull,
        CommissionersLimited,
        CommissionersFull,
        NewJersey,
        CanadianLimited,
        CanadianFull,
        Zillmer,
    }

    /// <summary>Whether the method looked at whole life premiums, and so at mortality beyond the term.</summary>
    public bool UsesWholeLife => Applied is Branch.IllinoisLimited or Branch.IllinoisFull or Branch.CommissionersLimited or Branch.CommissionersFull
        or Branch.CanadianLimited or Branch.CanadianFull;

    private bool IsRaisedToZero { get; init; }

    public static Modification Of(ReserveMethod method, ContractValues values)
    {
        var (grid, premium, h) = (values.Grid, values.NetPremium, values.PremiumYears);
        var k = Math.Min(h, StatutoryYears);
        if (values.Plan.WhyNot(Require.Defined(method, nameof(method))) is { } reason)
            throw new ActuarialException("reserveMethods", reason);

        return method switch
        {
            ReserveMethod.Prospective when h > 0 => new(Branch.NetLevel, 0, 0),
            ReserveMethod.GrossPremium => throw new ArgumentException("The gross premium reserve is not per unit of sum assured: call GrossReserves.", nameof(method)),
            _ when method.IsEstimate() => throw new ArgumentException("An estimate has no schedule by policy year: call Basis.Project.", nameof(method)),
            ReserveMethod.Zillmer when values.Basis.ZillmerRate is null =>
                throw new ActuarialException("zillmerRate", "the zillmer method needs a zillmerRate in the basis, such as 0.035"),
            _ when h == 0 => new(Branch.NoPremiums, 0, 0),
            _ when h == 1 => new(Branch.OnePremiumYear, 0, 0),

            ReserveMethod.FullPreliminaryTerm => new(Branch.FullPreliminaryTerm, Full(values, h), h),
            ReserveMethod.Illinois when premium > values.WholeLife.TwentyPayment => AtLeastZero(Branch.IllinoisLimited, Limit(values), k),
            ReserveMethod.Illinois => AtLeastZero(Branch.IllinoisFull, Full(values, h), h),
            ReserveMethod.Commissioners when Full(values, h) > Limit(values) => AtLeastZero(Branch.CommissionersLimited, Limit(values), h),
            ReserveMethod.Commissioners => AtLeastZero(Branch.CommissionersFull, Full(values, h), h),
            ReserveMethod.NewJersey => AtLeastZero(Branch.NewJersey, Full(values, k), k),
            ReserveMethod.Canadian when premium > values.WholeLife.ForLife =>
                AtLeastZero(Branch.CanadianLimited, (values.WholeLife.ForLife - FirstYearCost(values)) * values.AnnuityValue / grid.RenewalAnnuity(h), h),
            ReserveMethod.Canadian => AtLeastZero(Branch.CanadianFull, Full(values, h), h),
            _ => new(Branch.Zillmer, values.Basis.ZillmerRate.GetValueOrDefault() / grid[0].Annuity, h),
        };
    }

    /// <summary>Which branch applied and why, with its figures per unit of sum assured.</summary>
    public string Explain(ContractValues values)
    {
        var p = $"P = {Figure(values.NetPremium)}";
        var c = $"the first year's cost of cover c = {Figure(FirstYearCost(values))}";
        var full = $"the allowance is that of full preliminary term, which makes α equal to {c}";
        var reason = Applied switch
        {
            Branch.NetLevel => $"Net level premium: every premium year has {p}",
            Branch.NoPremiums => "No premiums are left, so the reserve is the value of the benefits that remain",
            Branch.Refunds => "The refunds for each unit of gross premium, less the level net premium that pays for them",
            Branch.OnePremiumYear => $"There is one premium year, so there is nothing to modify and the net premium is {p}",
            Branch.FullPreliminaryTerm => $"Full preliminary term: α equals {c}",
            Branch.IllinoisLimited => $"Illinois: {p} exceeds {TwentyPayment()}, so the allowance is {Limited()}",
            Branch.IllinoisFull => $"Illinois: {p} does not exceed {TwentyPayment()}, so {full}",
            Branch.CommissionersLimited => $"Commissioners: {FullAllowance()} exceeds the limit, so the allowance is {Limited()}",
            Branch.CommissionersFull => $"Commissioners: {FullAllowance()} does not exceed {Limited()}, so it applies",
            Branch.NewJersey => $"New Jersey: α equals {c}, and the allowance is repaid within {StatutoryYears} years",
            Branch.CanadianLimited => $"Canadian: {p} exceeds {ForLife()}, so α is P less the excess of that premium over {c}",
            Branch.CanadianFull => $"Canadian: {p} does not exceed {ForLife()}, so {full}",
            _ => Invariant($"Zillmer: the allowance is the rate {values.Basis.ZillmerRate} over the first year's annuity {Figure(values.Grid[0].Annuity)}"),
        };
        if (UsesWholeLife && values.WholeLife.LevelAmount is not 1 and var level)
            reason += $"; the whole life premiums are for the mean cover of policy years 2 to 10, {Figure(level)}";

        return IsRaisedToZero ? $"{reason}; but that allowance would be negative, so E = 0 and the net level premium applies."
            : Years == 0 ? $"{reason}."
            : $"{reason}; E = {Figure(Allowance)}, over k = {Plural.Of(Years, "year")}.";

        string TwentyPayment() => $"the 20-payment life premium {Figure(values.WholeLife.TwentyPayment)}";
        string ForLife() => $"the whole life premium {Figure(values.WholeLife.ForLife)}";
        string FullAllowance() => $"the full preliminary term allowance {Figure(Full(values, values.PremiumYears))}";
        string Limited() => $"the 19-payment life premium a year after issue, {Figure(values.WholeLife.NineteenPaymentAYearLater)}, less {c}";
    }

    /// <summary>c: the first year's death cover, and any payment at its end, as a yearly rate of premium.</summary>
    private static double FirstYearCost(ContractValues values) => values.FirstYearsBenefits / values.Grid[0].Annuity;

    /// <summary>The allowance over k years that makes α = c.</summary>
    private static double Full(ContractValues values, int k) =>
        (((values.NetPremium * values.Grid.Annuity(0, k)) - values.FirstYearsBenefits) / values.Grid.RenewalAnnuity(k)) - FirstYearCost(values);

    /// <summary>₁₉Pₓ₊₁ − c: the allowance that full preliminary term gives a 20-payment life policy.</summary>
    private static double Limit(ContractValues values) => values.WholeLife.NineteenPaymentAYearLater - FirstYearCost(values);

    private static Modification AtLeastZero(Branch branch, double allowance, int years) => new(branch, Math.Max(0, allowance), years) { IsRaisedToZero = allowance < 0 };

    private static string Figure(double perUnit) => Invariant($"{perUnit:0.0000000000}");
}
