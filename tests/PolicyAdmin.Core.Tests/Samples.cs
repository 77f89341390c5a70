using System.Reflection;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Tests;

/// <summary>
/// Pairs of values that differ in every field. A new field has its default in both, which fails the tests that go
/// through the fields, until it is given two values here and is handled everywhere.
/// </summary>
internal static class Samples
{
    public static (InsuredLife One, InsuredLife Other) Lives { get; } = (
        new(null, 30, null, null, 100, null),
        new(new DateOnly(1975, 3, 1), 47, Sex.Female, "smoker", 150, "customer 7"));

    /// <summary>No one product takes every field, so these are valid terms only in their form.</summary>
    public static (PolicyTerms One, PolicyTerms Other) AnyTerms => (
        Terms.One,
        Terms.Other with { TermMonths = 30, LoanRate = 0.12, DeferredYears = 5, GuaranteedYears = 10, Group = "Bank A" });

    /// <summary>Terms that the two products can price.</summary>
    public static (PolicyTerms One, PolicyTerms Other) Terms { get; } = (
        new("A", new DateOnly(2020, 1, 1), 1000, "IDR", 30, 15, 1, null, [Lives.One, Lives.One]),
        new("B", new DateOnly(2022, 1, 1), 2500.5m, "USD", 20, 10, 12, 99.5m, [Lives.Other, Lives.One]));

    public static (Product One, Product Other) Products { get; } = (
        new("A", "First", "IDR", 2, Benefit.Endowment, StatusKind.Joint, ClaimTiming.EndOfYear, PremiumTiming.Advance,
            AgeBasis.LastBirthday, [], []),
        new("B", "Second", "USD", 3, Benefit.Term, StatusKind.LastSurvivor, ClaimTiming.Immediate, PremiumTiming.Continuous,
            AgeBasis.NearestBirthday, [], []));

    /// <summary>Every feature, though no one product can have them all.</summary>
    public static PlanFeatures Features { get; } = new()
    {
        Cover = new CoverDefinition(CoverKind.Growing, Rate: 0.03),
        SurvivalBenefits = [new SurvivalBenefit(0.2, year: 5)],
        MaturityShare = 0.8,
        PaidAfterDeath = true,
        ReturnOfPremium = new ReturnOfPremium(onDeath: 1),
        Annuity = new AnnuityTerms(deferredYears: 5),
        CashValue = new CashValueDefinition(CashValueKind.AdjustedPremium),
    };

    public static (PolicyEvent One, PolicyEvent Other) Events(EventType type) => type switch
    {
        EventType.PolicyIssued => (new TermsStated("i1", "P", 0, Terms.One), new TermsStated("i2", "Q", 0, AnyTerms.Other)),
        EventType.PolicyCorrected => (
            new TermsStated("c1", "P", 1, Terms.Other, "Keyed wrongly"), new TermsStated("c2", "Q", 2, AnyTerms.Other with { ProductCode = "A" })),
        EventType.PolicyTerminated => (
            new Terminated("t1", "P", new DateOnly(2024, 5, 1), TerminationReason.Death),
            new Terminated("t2", "Q", new DateOnly(2024, 6, 1), TerminationReason.Lapse)),
        EventType.PolicyReinstated => (
            new Reinstated("r1", "P", new DateOnly(2023, 8, 1)), new Reinstated("r2", "Q", new DateOnly(2023, 9, 1))),
        EventType.PolicyEventReversed => (new Reversed("x1", "P", "lapse"), new Reversed("x2", "Q", "other")),
        EventType.PolicyChanged => (
            new Changed("g1", "P", new DateOnly(2022, 3, 1), ChangeKind.Reduced, 600),
            new Changed("g2", "Q", new DateOnly(2022, 4, 1), ChangeKind.PaidUp, null)),
        EventType.InsuredDied => (new Death("d1", "P", new DateOnly(2024, 5, 1), 2), new Death("d2", "Q", new DateOnly(2024, 6, 1), 1)),
    };

    public static IEnumerable<PropertyInfo> FieldsOf(Type type, params string[] except) =>
        type.GetProperties().ExceptBy(except, field => field.Name);

    /// <summary>The names of the fields that are the same in all these values, which are of one type.</summary>
    public static IEnumerable<string> FieldsAlike(params object[] values) => FieldsOf(values[0].GetType())
        .Where(field => values.DistinctBy(value => JsonOutput.Write(field.GetValue(value))).Count() == 1)
        .Select(field => field.Name);

    /// <summary>A copy of a record with one field taken from another.</summary>
    public static T With<T>(this T value, PropertyInfo field, T from)
    {
        var copy = (T)typeof(T).GetMethod("<Clone>$")!.Invoke(value, null)!;
        field.SetValue(copy, field.GetValue(from));
        return copy;
    }
}
