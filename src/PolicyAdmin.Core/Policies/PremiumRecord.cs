namespace PolicyAdmin.Core.Policies;

/// <summary>One revision of a policy as it was priced, with amounts in minor units. A correction adds a record and leaves the old one.</summary>
public sealed record PremiumRecord
{
    /// <summary>Where it was priced: at its event, or after the issue for a correction that had to wait.</summary>
    public long Position { get; init; }

    public required string PolicyNumber { get; init; }

    public required int Revision { get; init; }

    public required string ProductCode { get; init; }

    public required string BasisCode { get; init; }

    public required string Currency { get; init; }

    public required short Decimals { get; init; }

    public required DateOnly IssueDate { get; init; }

    /// <summary>A <see cref="Policies.Cell.Key"/>.</summary>
    public required string Cell { get; init; }

    public required long SumAssured { get; init; }

    public required long NetAnnualPremium { get; init; }

    public required long GrossAnnualPremium { get; init; }

    public required long Instalment { get; init; }

    public required long? ChargedAnnualPremium { get; init; }

    public decimal Amount(long minorUnits) => Money.FromMinorUnits(minorUnits, Decimals);

    public Premium ToPremium() => new(
        Amount(NetAnnualPremium), Amount(GrossAnnualPremium), Amount(Instalment), Currency, BasisCode, Revision, ChargedAnnualPremium is { } charged ? Amount(charged) : null);
}
