using System.Text.Json;
using PolicyAdmin.Actuarial;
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
    internal static readonly string[] AmountFields = ["sumAssured", "chargedAnnualPremium"];

    /// <summary>Fills in what the sender left to the product, which is null where the catalog lacks it.</summary>
    public PolicyTerms WithDefaultsOf(Product? product)
    {
        var currency = Currency ?? product?.Currency;
        var premiumYears = PremiumYears ?? product?.Benefit switch
        {
            Benefit.WholeLife or Benefit.Term or Benefit.Endowment or Benefit.PureEndowment => TermYears,

            // Such terms are never stored, but a conflict names the fields in which they differ from the stored ones.
            null => TermYears,
        };
        var isComplete = currency == Currency && premiumYears == PremiumYears;
        return isComplete ? this : this with { Currency = currency, PremiumYears = premiumYears };
    }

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
        return new PolicyTerms(
            productCode ?? "",
            issueDate ?? default,
            sumAssured ?? 0,
            fields["currency"].Text(CatalogChange.LongestCode)?.Trim().ToUpperInvariant(),
            termYears,
            fields["premiumYears"].Integer(1, EventReader.MostYears),
            fields["paymentsPerYear"].Integer(1, 12) ?? 1,
            charged.IsPresent ? charged.Money() : null,
            [.. input.Lives.Select(life => InsuredLife.Read(life, issueDate))]);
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
