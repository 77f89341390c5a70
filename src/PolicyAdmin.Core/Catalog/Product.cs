using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Catalog;

/// <summary>
/// A kind of policy. Its shape never changes; its entries only grow, and stand in the order they were recorded.
/// The journal stores its public properties as JSON, so a new one must be null at its default, which leaves it out.
/// </summary>
public sealed record Product(
    string Code,
    string Name,
    string Currency,
    int Decimals,
    Benefit Benefit,
    StatusKind Status,
    ClaimTiming ClaimTiming,
    PremiumTiming PremiumTiming,
    AgeBasis AgeBasis,
    IReadOnlyList<PricingEntry> Pricing,
    IReadOnlyList<ValuationEntry> Valuation) : PlanFeatures
{
    /// <inheritdoc cref="PricingEntry.Remarks"/>
    public string? Remarks { get; init; }

    public PricingEntry? PricingOn(DateOnly issueDate)
    {
        PricingEntry? best = null;
        foreach (var entry in Pricing)
        {
            if (entry.From <= issueDate && (best is null || entry.From >= best.From))
                best = entry;
        }

        return best;
    }

    /// <summary>The latest <c>issuedFrom</c> wins, then the latest <c>from</c>, then the later recorded.</summary>
    public ValuationEntry? ValuationOn(DateOnly date, DateOnly issueDate)
    {
        ValuationEntry? best = null;
        for (var index = 0; index < Valuation.Count; index++)
        {
            var entry = Valuation[index];
            if (entry.From <= date && !(entry.IssuedFrom > issueDate) && (best is null || entry.Rank.CompareTo(best.Rank) >= 0))
                best = entry;
        }

        return best;
    }

    /// <summary>The codes of the basis that prices a policy of that date, and of the newest ones that value it.</summary>
    public IEnumerable<string> BasesFor(DateOnly issueDate)
    {
        var newest = ValuationOn(DateOnly.MaxValue, issueDate);
        return new[] { PricingOn(issueDate)?.Basis, newest?.Basis, newest?.ProjectionBasis }.OfType<string>();
    }

    public decimal Amount(decimal minorUnits) => Money.FromMinorUnits(minorUnits, Decimals);

    /// <summary>Why a method is not defined for this product; null where it is.</summary>
    public string? WhyNot(ReserveMethod method) => Specimen().Plan.WhyNot(method);

    /// <summary>A policy whose own terms fit any product, so that what the library refuses in it is the product's fault.</summary>
    /// <exception cref="ActuarialException">The product has features that cannot go together.</exception>
    internal Contract Specimen()
    {
        var plan = new Plan(Benefit, Benefit == Benefit.WholeLife ? null : EventReader.MostYears, premiumYears: 1, 1, ClaimTiming, PremiumTiming);
        Life[] lives = Status == StatusKind.Single ? [new(0)] : [new(0), new(0)];
        return AddTo(plan, new CellParts { LoanRate = 0 }).On(Actuarial.Status.Of(Status, lives));
    }

    internal Product WithEntriesOf(Product added) => this with
    {
        Pricing = GrowingList<PricingEntry>.Of(Pricing).With(added.Pricing),
        Valuation = GrowingList<ValuationEntry>.Of(Valuation).With(added.Valuation),
    };
}

/// <summary>Policies issued from this date are priced on this basis.</summary>
public sealed record PricingEntry(DateOnly From, string Basis)
{
    public ProductLimits? Limits { get; init; }

    /// <summary>Set only in a <see cref="CatalogDocument"/>. The catalog itself keeps remarks apart, so that they never affect what is equal.</summary>
    public string? Remarks { get; init; }
}

/// <summary>From this date, policies issued since <paramref name="IssuedFrom"/> are valued on this basis. The first method is the one held.</summary>
public sealed record ValuationEntry(DateOnly From, DateOnly? IssuedFrom, string Basis, MethodList Methods)
{
    /// <summary>Null for the default, which is zero.</summary>
    public ReserveFloor? Floor { get; init; }

    /// <summary>The basis of the estimates; null where that is <see cref="Basis"/> too.</summary>
    public string? ProjectionBasis { get; init; }

    /// <inheritdoc cref="PricingEntry.Remarks"/>
    public string? Remarks { get; init; }

    internal (DateOnly IssuedFrom, DateOnly From) Rank => (IssuedFrom ?? DateOnly.MinValue, From);

    public string BasisOf(ReserveMethod method) => method.IsEstimate() ? ProjectionBasis ?? Basis : Basis;
}
