using System.Text.Json;
using System.Text.Json.Serialization;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>An event in the journal.</summary>
public sealed record RecordedEvent(long Position, DateTimeOffset RecordedAt, string Actor, PolicyEvent Event)
{
    /// <summary>What its sender was told when it was stored.</summary>
    public IReadOnlyList<EventWarning> Warnings { get; init; } = [];

    public EventView ToView() => new(
        Position, Event.EventId, Event.Type.ToString(), Event.PolicyNumber, RecordedAt, Actor,
        JsonElement.Parse(EventContent.Write(Event)), [.. Warnings.Select(warning => warning.Text)])
    {
        Detail = Event.Detail(),
    };
}

public sealed record EventView(
    long Position, string EventId, string Type, string PolicyNumber, DateTimeOffset RecordedAt, string Actor, JsonElement Body, IReadOnlyList<string> Warnings)
{
    /// <inheritdoc cref="PolicyEvent.Detail"/>
    [JsonIgnore]
    public string Detail { get; init; } = "";
}

/// <summary>A policy on one day, as it was known at one moment.</summary>
public sealed record PolicyView : PolicyTerms
{
    internal PolicyView(PolicyTerms terms)
        : base(terms)
    {
    }

    public required string PolicyNumber { get; init; }

    public required DateOnly AsOf { get; init; }

    public required PolicyStatus Status { get; init; }

    public required int Revision { get; init; }

    /// <summary>The day it matures or expires.</summary>
    public required DateOnly? EndDate { get; init; }

    /// <summary>As its revision was priced, before any change in mid-term.</summary>
    public required Premium Premium { get; init; }

    /// <summary>The sum assured before any change in mid-term; null where there has been none.</summary>
    public required decimal? OriginalSumAssured { get; init; }

    /// <summary>The gross or charged premium after a change in mid-term; null where there has been none.</summary>
    public required decimal? AnnualPremiumAfterChange { get; init; }

    /// <summary>True or null.</summary>
    public required bool? PaidUp { get; init; }

    /// <summary>The insureds, counted from 1, who have died; null where none has, or the policy has ended.</summary>
    public required IReadOnlyList<int>? DeadInsureds { get; init; }

    /// <summary>What a surrender would pay that day; null where the product has no cash value, or the policy is not in force.</summary>
    public required decimal? CashValue { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <summary>All that was known of a policy at some journal position, in the order it was recorded.</summary>
public sealed record PolicyHistory(string PolicyNumber, IReadOnlyList<RecordedEvent> Events, IReadOnlyList<PremiumRecord> Premiums)
{
    /// <summary>False while its events only wait for the issue.</summary>
    public bool IsIssued => Premiums.Count > 0;

    public IReadOnlyList<PolicyEvent> StatusEvents => [.. Events.Select(recorded => recorded.Event).Where(policyEvent => policyEvent is not TermsStated)];

    public PolicyHistory KnownAt(long position) =>
        new(PolicyNumber, [.. Events.Where(recorded => recorded.Position <= position)], [.. Premiums.Where(premium => premium.Position <= position)]);

    public Lifecycle Lifecycle(ProductCatalog catalog, StatusRules rules) => new(AsStated(catalog), rules);

    /// <summary>Before any change in mid-term. It comes from the journal's events, and takes only the basis and the gross premium from what pricing stored.</summary>
    public Holding AsStated(ProductCatalog catalog)
    {
        var (terms, record, _) = HighestRevision();
        var product = catalog.Products[terms.ProductCode];
        var sumAssured = Money.ToMinorUnits(terms.SumAssured, product.Decimals);
        var grossPremium = terms.ChargedAnnualPremium is { } charged
            ? Money.ToMinorUnits(charged, product.Decimals)
            : record.GrossAnnualPremium;
        return new Holding(record.Position, PolicyNumber, product, terms.IssueDate, Cell.Of(terms, product), sumAssured, grossPremium)
        {
            CashValueBasis = product.CashValue is null ? null : catalog.Bases[record.BasisCode],
            Events = StatusEvents,
        };
    }

    public Holding HoldingOn(DateOnly date, ProductCatalog catalog) => Lifecycle(catalog, StatusRules.Current).HoldingOn(date);

    public PolicyView On(DateOnly date, ProductCatalog catalog) => On(date, catalog, StatusRules.Current);

    public PolicyView On(DateOnly date, ProductCatalog catalog, StatusRules rules)
    {
        var (terms, record, warnings) = HighestRevision();
        var lifecycle = Lifecycle(catalog, rules);
        var holding = lifecycle.HoldingOn(date);
        var status = lifecycle.StatusOn(date);
        var isChanged = holding.Cell.Parts.IsPaidUp || holding.SumAssured != record.SumAssured;
        var dead = status.IsInForce() ? lifecycle.DeadOn(date) : default;
        var ofTerms = warnings.Where(warning => warning.IsLasting).Select(warning => warning.Text);
        var premium = record.ToPremium();
        return new PolicyView(terms with { SumAssured = record.Amount(holding.SumAssured), ChargedAnnualPremium = premium.ChargedAnnualPremium })
        {
            PolicyNumber = PolicyNumber,
            AsOf = date,
            Status = status,
            Revision = record.Revision,
            EndDate = lifecycle.EndDate,
            Premium = premium,
            OriginalSumAssured = isChanged ? record.Amount(record.SumAssured) : null,
            AnnualPremiumAfterChange = isChanged ? record.Amount(holding.GrossPremium) : null,
            PaidUp = holding.Cell.Parts.IsPaidUp ? true : null,
            DeadInsureds = dead.Any ? [.. dead.Indexes().Select(index => index + 1)] : null,
            CashValue = status.IsInForce() && holding.CashValueOn(date) is { } cashValue ? record.Amount(cashValue) : null,
            Warnings = [.. lifecycle.Idle.Select(idle => idle.ToString()), .. ofTerms.Union(premium.Warnings())],
        };
    }

    /// <summary>It is private so that nothing takes these for the terms of every day.</summary>
    private (PolicyTerms Terms, PremiumRecord Premium, IReadOnlyList<EventWarning> Warnings) HighestRevision()
    {
        var premium = Premiums.MaxBy(record => record.Revision)
            ?? throw new InvalidOperationException($"Policy {PolicyNumber} has not been issued.");
        var recorded = Events.Single(one => one.Event is TermsStated stated && stated.Revision == premium.Revision);
        return (((TermsStated)recorded.Event).Terms, premium, recorded.Warnings);
    }
}
