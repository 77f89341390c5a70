namespace PolicyAdmin.Core.Policies;

/// <summary>The price of one revision of a policy.</summary>
public sealed record Premium(
    decimal NetAnnualPremium, decimal GrossAnnualPremium, decimal Instalment, string Currency, string BasisCode, int Revision, decimal? ChargedAnnualPremium)
{
    /// <summary>The charged premium less the net premium.</summary>
    public decimal? Margin => ChargedAnnualPremium - NetAnnualPremium;

    public bool? ChargedBelowNet => Margin is { } margin ? margin < 0 : null;

    public IReadOnlyList<string> Warnings() => ChargedAnnualPremium is { } charged && charged < NetAnnualPremium
        ? [$"the charged premium of {Money.Format(charged)} is below the net premium of {Money.Format(NetAnnualPremium)}"]
        : [];
}
