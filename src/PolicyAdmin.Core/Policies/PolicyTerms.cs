using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

public record PolicyTerms(
    string ProductCode,
    DateOnly IssueDate,
    decimal SumAssured,
    string? Currency,
    int? TermYears,
    int? PremiumYears,
    int PaymentsPerYear,
    decimal? ChargedAnnualPremium,
    IReadOnlyList<InsuredLife> Insureds)
{
    /// <summary>A higher rate is more likely a percentage that is under 1.</summary>
    internal const double HighestUsualLoanRate = 0.5;

    internal static readonly string[] AmountFields = ["sumAssured", "chargedAnnualPremium"];

    /// <summary>Those that release 0.1.0 did not know, and so left out.</summary>
    internal static readonly string[] LaterFields = ["termMonths", "loanRate", "deferredYears", "guaranteedYears", "group"];

    /// <summary>In place of <see cref="TermYears"/>, for term cover with a single premium.</summary>
    public int? TermMonths { get; init; }

    /// <summary>The yearly rate of the loan that the cover follows.</summary>
    public double? LoanRate { get; init; }

    public int? DeferredYears { get; init; }

    public int? GuaranteedYears { get; init; }

    /// <summary>The lender, master policy or portfolio. It changes no figure.</summary>
    public string? Group { get; init; }

    /// <summary>The term, whichever way it was stated; none for a policy for life.</summary>
    internal int? Months => TermMonths ?? (12 * TermYears);

    /// <summary>Fills in what the sender left to the product, which is null where the catalog lacks it.</summary>
    public PolicyTerms WithDefaultsOf(Product? product)
    {
        // Release 0.1.0 took a term that was stated in both ways, for the products that it knew.
        var termMonths = TermMonths == 12 * TermYears && product is { HasNoFeatures: true } ? null : TermMonths;
        var deferredYears = OfAnnuity(DeferredYears, product?.Annuity?.DeferredYears);
        return this with
        {
            Currency = Currency ?? product?.Currency,
            TermMonths = termMonths,
            LoanRate = product is { HasLoan: true } ? LoanRate ?? product.Cover?.Rate : LoanRate == 0 ? null : LoanRate,
            DeferredYears = deferredYears,
            GuaranteedYears = OfAnnuity(GuaranteedYears, product?.Annuity?.GuaranteedYears),
            PremiumYears = PremiumYears ?? (termMonths is not null ? 1 : product?.Benefit switch
            {
                Benefit.WholeLife or Benefit.Term or Benefit.Endowment or Benefit.PureEndowment => TermYears,
                Benefit.Annuity => Math.Max(1, deferredYears.GetValueOrDefault()),

                // Such terms are never stored, but a conflict names the fields in which they differ from the stored ones.
                null => TermYears,
            }),
        };

        // A sender with one form for all its products may write 0 for "does not apply".
        static int? OfAnnuity(int? given, int? ofProduct) => ofProduct is null && given == 0 ? null : given ?? ofProduct;
    }

    /// <summary>As release 0.1.0 read the same input.</summary>
    internal PolicyTerms WithoutLaterFields() =>
        this with { TermMonths = null, LoanRate = null, DeferredYears = null, GuaranteedYears = null, Group = null };

    internal static PolicyTerms Read(EventInput input)
    {
        var fields = input.Fields;
        var productCode = fields.Required("productCode").Text(CatalogChange.LongestCode)?.Trim();
        var issueDate = fields.Required("issueDate").Date();
        var sumAssured = fields.Required("sumAssured").Money();
        if (sumAssured == 0)
            fields["sumAssured"].Expected("an amount above 0");
        var termYears = fields["termYears"].Integer(1, EventReader.MostYears);
        var charged = fields["chargedAnnualPremium"];
        var insureds = fields.Required("insureds").Items(least: 1, most: 4) ?? [];
        input.Lives.AddRange(insureds.Select(item => item.Object()).OfType<JsonFields>());
        var terms = new PolicyTerms(
            productCode ?? "",
            issueDate ?? default,
            sumAssured ?? 0,
            fields["currency"].Text(CatalogChange.LongestCode)?.Trim().ToUpperInvariant(),
            termYears,
            fields["premiumYears"].Integer(1, EventReader.MostYears),
            fields["paymentsPerYear"].Integer(1, 12) ?? 1,
            charged.IsPresent ? charged.Money() : null,
            [.. input.Lives.Select(life => InsuredLife.Read(life, issueDate))]);
        return input.IsAsFirstRelease ? terms : terms with
        {
            TermMonths = Filled("termMonths")?.Integer(0, 12 * EventReader.MostYears) is > 0 and var months ? months : null,
            LoanRate = Filled("loanRate")?.Figure(rate => rate is >= 0 and < 1, "a yearly rate of at least 0 and less than 1; 12% is 0.12"),
            DeferredYears = Filled("deferredYears")?.Integer(0, EventReader.MostYears),
            GuaranteedYears = Filled("guaranteedYears")?.Integer(0, EventReader.MostYears),
            Group = ReadGroup(fields),
        };

        // A sender with one form for all its products may leave these blank, as it could in release 0.1.0.
        JsonField? Filled(string name) => fields[name] is var field && field.Written() is "" ? null : field;
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteString("productCode", ProductCode);
        json.WriteString("issueDate", IssueDate.Iso());
        json.WriteAmountIfAny("sumAssured", SumAssured);
        json.WriteIfAny("currency", Currency);
        json.WriteIfAny("termYears", TermYears);
        json.WriteIfAny("premiumYears", PremiumYears);
        json.WriteNumber("paymentsPerYear", PaymentsPerYear);
        json.WriteAmountIfAny("chargedAnnualPremium", ChargedAnnualPremium);
        json.WriteStartArray("insureds");
        foreach (var insured in Insureds)
            insured.Write(json);
        json.WriteEndArray();
        json.WriteIfAny("termMonths", TermMonths);
        if (LoanRate is { } loanRate)
            json.WriteNumber("loanRate", loanRate);
        json.WriteIfAny("deferredYears", DeferredYears);
        json.WriteIfAny("guaranteedYears", GuaranteedYears);
        json.WriteIfAny("group", Group);
    }

    /// <summary>Release 0.1.0 took events that had a <c>group</c> of any form. So a number is its name, and an object stays an unknown member.</summary>
    private static string? ReadGroup(JsonFields fields)
    {
        if (fields.HasStructure("group"))
            return null;
        var group = fields["group"];
        var isShortValue = group.Element.ValueKind != JsonValueKind.String && group.Written()?.Length <= JsonField.LongestText;
        return isShortValue ? group.Written() : group.OptionalText();
    }
}

public sealed record InsuredLife(
    DateOnly? BirthDate, int? Age, Sex? Sex, string? RiskClass, double MortalityPercent, string? Reference)
{
    internal static InsuredLife Read(JsonFields fields, DateOnly? issueDate)
    {
        var insured = new InsuredLife(
            fields["birthDate"].Date(),
            fields["age"].Integer(0, EventReader.MostYears),
            fields["sex"].Choice<Sex>(),
            fields["riskClass"].OptionalText(CatalogChange.LongestCode)?.ToLowerInvariant(),
            fields["mortalityPercent"].Number() ?? 100,
            fields["reference"].OptionalText());
        if (!fields["birthDate"].IsPresent && !fields["age"].IsPresent)
            fields.Self.Refuse("has neither birthDate nor age; expected one of them");
        if (insured.BirthDate > issueDate)
            fields["birthDate"].Expected("a date that is not after the issue date");
        return insured;
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteIfAny("birthDate", BirthDate?.Iso());
        json.WriteIfAny("age", Age);
        json.WriteIfAny("sex", Sex?.JsonName());
        json.WriteIfAny("riskClass", RiskClass);
        json.WriteNumber("mortalityPercent", MortalityPercent);
        json.WriteIfAny("reference", Reference);
        json.WriteEndObject();
    }
}
