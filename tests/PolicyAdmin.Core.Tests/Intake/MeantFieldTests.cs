using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Core.Tests.Intake;

/// <summary>Unknown members that resemble the fields of a loan or an annuity.</summary>
public sealed class MeantFieldTests
{
    private const string Priced = """ "currency": "IDR", "pricing": [{"from": "1990-01-01", "basis": "B"}]""";

    private static readonly ProductCatalog Catalog = ProductCatalog.Empty.With(1, CatalogChange.Read(
        Encoding.UTF8.GetBytes($$$"""
            {"bases": [{"code": "B", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}}],
             "products": [
              {"code": "LOAN", "benefit": "term", "cover": {"kind": "loan", "rate": 0.12}, {{{Priced}}}},
              {"code": "PENSION", "benefit": "annuity", "annuity": {"deferredYears": 5}, {{{Priced}}}},
              {"code": "TERM", "benefit": "term", {{{Priced}}}},
              {"code": "END", "benefit": "endowment", {{{Priced}}}},
              {"code": "WL", "benefit": "wholeLife", {{{Priced}}}}]}
            """),
        ProductCatalog.Empty,
        null).Addition);

    [Theory]
    [InlineData("LOAN", "\"tenor_months\": 30", "termMonths")]
    [InlineData("LOAN", "\"jangkaWaktuKreditBulan\": 24", "termMonths")]
    [InlineData("LOAN", "\"termMonths\": 30, \"interestRate\": 0.18", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"suku_bunga\": \"14,5%\"", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"bungaPerBulan\": 1.5", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"loanRatePct\": 18", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"loan\": {\"interestRate\": 0.18}", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"rate\": 0.3", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"ratePct\": 30", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"apr\": \"30%\"", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"cover\": {\"kind\": \"loan\", \"rate\": 0.3}", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"loan\": {\"rate\": 0.3}", "loanRate")]
    [InlineData("LOAN", "\"termMonths\": 30, \"pinjaman\": {\"margin\": 0.3}", "loanRate")]
    [InlineData("PENSION", "\"deferral\": 10", "deferredYears")]
    [InlineData("PENSION", "\"deferralMonths\": 0", "deferredYears")]
    [InlineData("PENSION", "\"annuity\": {\"guaranteedYears\": 10}", "guaranteedYears")]
    [InlineData("PENSION", "\"masa_garansi\": \"10 tahun\"", "guaranteedYears")]
    [InlineData("END", "\"tenor_months\": 120", "termYears")]
    public void A_name_that_would_change_the_premium_is_rejected(string product, string members, string meant)
    {
        var outcome = Take(product, members);

        Assert.Equal(Outcome.Rejected, outcome.Outcome);
        Assert.Single(outcome.Errors, fault => fault.Message.Contains($"did you mean {meant}?", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("LOAN", "\"termMonths\": 30, \"interestRate\": \"12%\"")]
    [InlineData("LOAN", "\"termMonths\": 30, \"tenor\": 30")]
    [InlineData("LOAN", "\"termMonths\": 30, \"rate\": 0.12")]
    [InlineData("LOAN", "\"termMonths\": 30, \"cover\": {\"kind\": \"loan\", \"rate\": 0.12}")]
    [InlineData("LOAN", "\"termMonths\": 30, \"tax\": {\"rate\": 0.11}")]
    [InlineData("LOAN", "\"termMonths\": 30, \"premium\": {\"rate\": 0.004}")]
    [InlineData("TERM", "\"termYears\": 2, \"rate\": 0.3")]
    [InlineData("END", "\"termYears\": 20, \"cover\": {\"kind\": \"loan\", \"rate\": 0.3}")]
    [InlineData("PENSION", "\"rate\": 0.3")]
    [InlineData("PENSION", "\"deferral\": 5")]
    [InlineData("TERM", "\"termYears\": 2, \"tenor_months\": 24")]
    [InlineData("TERM", "\"termYears\": 2, \"termMonth\": 24")]
    [InlineData("TERM", "\"termYears\": 2, \"interestRate\": 0.18")]
    [InlineData("END", "\"termYears\": 20, \"guaranteePeriod\": 5")]
    [InlineData("WL", "\"waitingPeriod\": 2")]
    [InlineData("WL", "\"loanTermMonths\": 24")]
    public void A_name_that_changes_nothing_for_its_product_is_a_warning(string product, string members)
    {
        var outcome = Take(product, members);

        Assert.Equal(Outcome.Accepted, outcome.Outcome);
        Assert.Contains("is not a known field, and was left out", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    private static EventOutcome Take(string product, string members)
    {
        var json = $$"""
            {"type": "PolicyIssued", "eventId": "issue", "policyNumber": "P", "productCode": "{{product}}", "issueDate": "2020-02-29",
             "sumAssured": "100000000", "insureds": [{"age": 45}], {{members}}}
            """;
        var batch = new IntakeBatch(Catalog, new Pricer(), new StoredState(1, 0, [], [], [], []), new DateOnly(2025, 6, 30), isStrict: false);
        return batch.Take(PreparedEvent.Of(new IncomingEvent(Encoding.UTF8.GetBytes(json), "test"), Catalog, new Pricer()));
    }
}
