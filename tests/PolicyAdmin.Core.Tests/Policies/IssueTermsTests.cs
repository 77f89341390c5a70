using System.Text;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using static PolicyAdmin.Core.Tests.Policies.PlainBook;

namespace PolicyAdmin.Core.Tests.Policies;

/// <summary>What an issue may say of months, loans, annuities and groups, and a product's limits.</summary>
public sealed class IssueTermsTests
{
    [Theory]
    [InlineData("LOAN", "'termMonths': 24, 'termYears': 2", "termMonths: termMonths cannot go with termYears")]
    [InlineData("TERM", "'termMonths': 30, 'termYears': 3", "termMonths: termMonths cannot go with termYears")]
    [InlineData("LEVEL", "'termMonths': 30", "termMonths: termMonths cannot go with the benefit endowment")]
    [InlineData("LOAN", "'termMonths': 30, 'paymentsPerYear': 12", "paymentsPerYear: paymentsPerYear is 12; expected 1, since cover with termMonths")]
    [InlineData("LOAN", "'termMonths': 30, 'loanRate': 12", "loanRate: found 12; expected a yearly rate")]
    [InlineData("ANYLOAN", "'termMonths': 30", "loanRate: is required")]
    [InlineData("TERM", "'termYears': 3, 'loanRate': 0.1", "loanRate: loanRate needs a cover of the kind loan")]
    [InlineData("LEVEL", "'termYears': 3, 'deferredYears': 1", "deferredYears: deferredYears needs the benefit annuity")]
    [InlineData("LEVEL", "'termYears': 3, 'guaranteedYears': 1", "guaranteedYears: guaranteedYears needs the benefit annuity")]
    [InlineData("PENSION", "'termYears': 4", "guaranteedYears: deferredYears and guaranteedYears add up to 5")]
    [InlineData("PENSION", "'premiumYears': 4", "premiumYears: premiumYears is 4; expected at most the deferredYears, 3")]
    [InlineData("COUPLE", "'deferredYears': 4", "deferredYears: deferredYears is 4; expected 0 for an annuity with a survivorShare")]
    [InlineData("STAGE", "'termYears': 6", "termYears: survivalBenefits has the year 6")]
    [InlineData("ROWS", "'termYears': 3", "productCode: the cashValue table has no row for age 30")]
    public void Terms_that_the_product_does_not_define_are_rejected(string product, string terms, string fault) =>
        Assert.StartsWith(fault, Assert.Single(new PlainBook().Take(Issue(product, terms)).Errors).ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData(1000, 18, "'termYears': 20", null)]
    [InlineData(5000, 60, "'termMonths': 60", null)]
    [InlineData(1000, 30, "'termMonths': 6", null)]
    [InlineData(999, 30, "'termYears': 5", "sumAssured: found 999; expected at least 1000, the limit on sumAssured of product LIMITED")]
    [InlineData(5001, 30, "'termYears': 5", "sumAssured: found 5001; expected at most 5000")]
    [InlineData(1000, 17, "'termYears': 5", "insureds[0].age: the age at issue is 17; expected at least 18")]
    [InlineData(1000, 61, "'termYears': 1", "insureds[0].age: the age at issue is 61; expected at most 60")]
    [InlineData(1000, 30, "'termYears': 21", "termYears: the term is 21 years; expected at most 20")]
    [InlineData(1000, 30, "'termMonths': 241", "termMonths: the term is 21 years; expected at most 20")]
    [InlineData(1000, 30, "'termMonths': 5", "termMonths: the term is 5 months; expected at least 6")]
    [InlineData(1000, 60, "'termMonths': 61", "termMonths: insureds[0] is 66 at the end; expected at most 65")]
    public void An_issue_or_correction_outside_the_limits_is_rejected(int sum, int age, string term, string? fault)
    {
        var corrected = new PlainBook();
        corrected.Take(Issue("LIMITED"));

        EventOutcome[] outcomes = [new PlainBook().Take(Issue("LIMITED", term, age, sum)), corrected.Take(Issue("LIMITED", term, age, sum, revision: 1))];

        Assert.All(outcomes, outcome => Assert.Equal(fault, outcome.Errors.SingleOrDefault()?.ToString()[..fault!.Length]));
    }

    [Theory]
    [InlineData("LOAN", "'termMonths': 30", "'termMonths': 30, 'loanRate': 0.12, 'premiumYears': 1")]
    [InlineData("PENSION", "", "'deferredYears': 3, 'guaranteedYears': 2, 'premiumYears': 3")]
    [InlineData("PENSION", "'deferredYears': 0", "'deferredYears': 0, 'premiumYears': 1")]
    [InlineData("LEVEL", "'termYears': 2", "'termYears': 2, 'termMonths': 24, 'deferredYears': 0, 'group': ' '")]
    [InlineData("TERM", "'termYears': 2", "'termYears': 2, 'termMonths': 0, 'loanRate': 0, 'guaranteedYears': 0")]
    [InlineData("TERM", "'termYears': 2", "'termYears': 2, 'termMonths': '', 'loanRate': '', 'deferredYears': ''")]
    [InlineData("LEVEL", "'termYears': 2, 'group': 17", "'termYears': 2, 'group': ' 17'")]
    public void A_default_that_is_spelt_out_is_the_same_event(string product, string terms, string speltOut)
    {
        var book = new PlainBook();

        Assert.Equal(Outcome.Accepted, book.Take(Issue(product, terms)).Outcome);
        Assert.Equal(Outcome.Duplicate, book.Take(Issue(product, speltOut)).Outcome);
    }

    [Theory]
    [InlineData("'termYears': 15", 4000)]
    [InlineData("'termYears': 15, 'deferredYears': 10", 500)]
    [InlineData("'termYears': 15, 'deferredYears': 0", 15_000)]
    public void An_annuitys_premiums_last_as_long_as_its_own_deferral(string terms, int premium) =>
        Assert.Equal(premium, new PlainBook().Take(Issue("PENSION", terms)).Premium!.NetAnnualPremium);

    [Theory]
    [InlineData("'group': 'Bank A'")]
    [InlineData("'loanRate': 0.1")]
    [InlineData("'termMonths': '24 months'")]
    public void An_event_whose_member_the_first_release_left_out_is_still_a_duplicate(string member)
    {
        var json = Issue("TERM", $"'termYears': 2, {member}");
        var read = (TermsStated)EventReader.ReadAsFirstRelease(Encoding.UTF8.GetBytes(json.Replace('\'', '"'))).Event!;
        var stored = read with { Terms = read.Terms.WithDefaultsOf(PlainBook.Catalog.Products["TERM"]) };

        var outcome = new PlainBook(stored).Take(json);

        Assert.Equal(Outcome.Duplicate, outcome.Outcome);
        Assert.Contains(outcome.WarningDetails, warning => warning.Kind == WarningKind.StoredDifferently);
    }

    [Fact]
    public void A_group_that_is_an_object_is_left_out_with_a_warning() => Assert.Equal(
        ["group: is not a known field, and was left out"],
        new PlainBook().Take(Issue("TERM", "'termYears': 2, 'group': {'id': 7}")).Warnings);

    [Fact]
    public void A_group_that_could_not_be_read_back_as_text_is_rejected() => Assert.Equal(
        "group", Assert.Single(new PlainBook().Take(Issue("TERM", $"'termYears': 2, 'group': {new string('7', 201)}")).Errors).Field);

    [Theory]
    [InlineData("'type': 'PolicyChanged', 'change': 'reduced'", "sumAssured: is required")]
    [InlineData("'type': 'PolicyChanged', 'change': 'paidUp', 'sumAssured': 0", "sumAssured: found 0; expected an amount above 0")]
    [InlineData("'type': 'PolicyChanged', 'change': 'increased', 'sumAssured': 5", "change: found \"increased\"; expected one of paidUp, reduced")]
    [InlineData("'type': 'InsuredDied'", "insured: is required")]
    [InlineData("'type': 'InsuredDied', 'insured': 0", "insured: found 0; expected a whole number from 1 to 4")]
    public void A_change_or_death_that_is_not_well_formed_is_rejected(string fields, string fault) => Assert.StartsWith(
        fault,
        Assert.Single(new PlainBook().Take($"{{'eventId': 'e', 'policyNumber': 'P', 'effectiveDate': '2022-01-01', {fields}}}").Errors).ToString(),
        StringComparison.Ordinal);
}
