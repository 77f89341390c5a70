using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Tests.Intake;

/// <summary>What intake says of events that are well-formed, but may not be what their sender meant.</summary>
public sealed class IntakeBatchTests
{
    private const string Unisex = """{"kind": "table", "name": "SULT"}""";
    private const string Heavier = """ "kind": "makeham", "a": 0.001, "b": 0.00001, "c": 1.12""";

    private static readonly ProductCatalog Catalog = ProductCatalog.Empty.With(1, CatalogChange.Read(
        Encoding.UTF8.GetBytes($$$"""
            {"bases": [
              {"code": "ONE", "mortality": {{{Unisex}}}, "interest": {"kind": "fixed", "rate": 0.05}},
              {"code": "MANY", "mortality": [{"sex": "female", {{{Heavier}}}}, {"riskClass": "smoker", {{{Heavier}}}}, {{{Unisex}}}], "interest": {"kind": "fixed", "rate": 0.05}}],
             "products": [
              {"code": "END", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "1990-01-01", "basis": "ONE"}]},
              {"code": "DINAR", "currency": "KWD", "benefit": "endowment", "pricing": [{"from": "1990-01-01", "basis": "ONE"}]},
              {"code": "RATED", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "1990-01-01", "basis": "MANY"}]}]}
            """),
        ProductCatalog.Empty,
        null).Addition);

    private IntakeBatch _batch = NewBatch(isStrict: false);

    [Theory]
    [InlineData("\"premiumYear\": 10", "", "premiumYear", "premiumYears")]
    [InlineData("\"premuimYaers\": 10", "", "premuimYaers", "premiumYears")]
    [InlineData("\"premiumYearsToPay\": \"10\"", "", "premiumYearsToPay", "premiumYears")]
    [InlineData("\"masa_bayar\": 10", "", "masa_bayar", "premiumYears")]
    [InlineData("\"premiumYears\": null, \"payTerm\": 10", "", "payTerm", "premiumYears")]
    [InlineData("\"paymentFrequency\": \"monthly\"", "", "paymentFrequency", "paymentsPerYear")]
    [InlineData("\"caraBayar\": \"sekaligus\"", "", "caraBayar", "paymentsPerYear")]
    [InlineData("\"ccy\": \"USD\"", "", "ccy", "currency")]
    [InlineData("\"terms\": {\"premium\": {\"premiumYears\": 10}}", "", "terms.premium.premiumYears", "premiumYears")]
    [InlineData("\"mortalityPercent\": 150", "", "mortalityPercent", "insureds[0].mortalityPercent")]
    [InlineData("", "\"mortalityPercentage\": 150", "insureds[0].mortalityPercentage", "insureds[0].mortalityPercent")]
    [InlineData("", "\"gender\": \"F\"", "insureds[0].gender", "insureds[0].sex")]
    [InlineData("", "\"smoker\": true", "insureds[0].smoker", "insureds[0].riskClass")]
    [InlineData("", "\"premiumYears\": 10", "insureds[0].premiumYears", "premiumYears")]
    [InlineData("\"premiumTermYears\": 10", "", "premiumTermYears", "premiumYears")]
    [InlineData("\"premiumTermMonths\": 120", "", "premiumTermMonths", "premiumYears")]
    [InlineData("\"premiumMonths\": 120", "", "premiumMonths", "premiumYears")]
    [InlineData("\"masaBayarTahun\": 10", "", "masaBayarTahun", "premiumYears")]
    [InlineData("\"payToAge\": 55", "", "payToAge", "premiumYears")]
    [InlineData("\"premiumTerm\": \"10 years\"", "", "premiumTerm", "premiumYears")]
    [InlineData("\"premiumTerm\": \"PAY_10\"", "", "premiumTerm", "premiumYears")]
    [InlineData("\"premiumTerm\": \"TO_55\"", "", "premiumTerm", "premiumYears")]
    [InlineData("\"premiumTerm\": \"single\"", "", "premiumTerm", "premiumYears")]
    [InlineData("\"payment\": {\"frequency\": 12}", "", "payment.frequency", "paymentsPerYear")]
    [InlineData("\"coverages\": [{\"premiumYears\": 10}]", "", "coverages[0].premiumYears", "premiumYears")]
    [InlineData("", "\"extraMortality\": 100", "insureds[0].extraMortality", "insureds[0].mortalityPercent")]
    [InlineData("", "\"mortalityPct\": \"+100%\"", "insureds[0].mortalityPct", "insureds[0].mortalityPercent")]
    public void A_name_that_would_change_the_premium_is_rejected(string more, string ofLife, string path, string meant)
    {
        var outcome = Take(Issue("P", more, ofLife, product: "RATED"));

        Assert.Equal(Outcome.Rejected, outcome.Outcome);
        Assert.Equal(path, Assert.Single(outcome.Errors).Field);
        Assert.Contains($"did you mean {meant}?", outcome.Errors[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"premiumYear\": 30", "", "premiumYear: is not a known field, and was left out; did you mean premiumYears?")]
    [InlineData("\"premiumYear\": 2024", "", "premiumYear: is not a known field, and was left out; did you mean premiumYears?")]
    [InlineData("\"premiumYears\": 30, \"premiumYear\": 10", "", "premiumYear: is not a known field, and was left out; it resembles premiumYears, which was used")]
    [InlineData("", "\"gender\": \"female\"", "insureds[0].gender: is not a known field, and was left out; did you mean insureds[0].sex?")]
    [InlineData("\"agent\": 7", "", "agent: is not a known field, and was left out")]
    [InlineData("\"tax\": 0", "", "tax: is not a known field, and was left out")]
    [InlineData("\"sales\": {\"id\": 7, \"branch\": \"Bandung\"}", "", "sales: is not a known field, and was left out")]
    public void Any_other_unknown_name_is_a_warning(string more, string ofLife, string warning)
    {
        var outcome = Take(Issue("P", more, ofLife));

        Assert.Equal((Outcome.Accepted, 147_178.94m), (outcome.Outcome, outcome.Premium?.NetAnnualPremium));
        Assert.Equal([warning], outcome.Warnings);
    }

    [Theory]
    [InlineData("\"riders\": [{\"premiumYears\": 5}]", "", "riders[0].premiumYears")]
    [InlineData("\"coverages\": [{\"premiumYears\": 30}, {\"premiumYears\": 5}]", "", "coverages[1].premiumYears")]
    [InlineData("\"existingCover\": {\"currency\": \"USD\"}", "", "existingCover.currency")]
    [InlineData("\"meta\": {\"mode\": 2}", "", "meta.mode")]
    [InlineData("", "\"alcohol\": {\"frequency\": \"monthly\"}", "insureds[0].alcohol.frequency")]
    [InlineData("\"premiumTermMonths\": 360", "", "premiumTermMonths")]
    [InlineData("\"payToAge\": 60", "", "payToAge")]
    public void A_value_that_is_about_something_else_or_changes_nothing_is_only_a_warning(string more, string ofLife, string path)
    {
        var outcome = Take(Issue("P", more, ofLife));

        Assert.Equal((Outcome.Accepted, 147_178.94m), (outcome.Outcome, outcome.Premium?.NetAnnualPremium));
        Assert.Contains("did you mean", outcome.WarningDetails.Single(warning => warning.Field == path).Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("perokok", true)]
    [InlineData("Smokers", true)]
    [InlineData("S", true)]
    [InlineData("Smoker", false)]
    [InlineData("non-smoker", false)]
    [InlineData("preferred", false)]
    public void A_class_that_is_nearly_one_of_the_basis_is_a_warning(string riskClass, bool warns) => Assert.Equal(
        warns,
        Take(Issue("P", ofLife: $"\"riskClass\": \"{riskClass}\"", product: "RATED")).Warnings.Any(text => text.EndsWith("did you mean \"smoker\"?", StringComparison.Ordinal)));

    [Theory]
    [InlineData("T00:00:00.000Z", true)]
    [InlineData(" 00:00:00 +0000 UTC", true)]
    [InlineData(" 0:00:00", true)]
    [InlineData(" 00:00:00 WIB", true)]
    [InlineData(" 12:00:00 AM", true)]
    [InlineData("T00:00:00-07:00[Etc/GMT+7]", true)]
    [InlineData("+07:00", true)]
    [InlineData("T17:00:00Z", false)]
    [InlineData("T00:00:01", false)]
    [InlineData(" 12:00:00", false)]
    [InlineData(" 12:00:00 PM", false)]
    [InlineData("-07", false)]
    public void Only_a_time_of_midnight_is_its_date(string time, bool isAccepted) => Assert.Equal(
        isAccepted ? 147_178.94m : null, Take(Issue("P").Replace("2020-02-29", $"2020-02-29{time}", StringComparison.Ordinal)).Premium?.NetAnnualPremium);

    [Fact]
    public void An_event_that_takes_the_effect_from_a_stored_one_says_so()
    {
        Take(Issue("P"));
        Take(End("P", "death", "2024-01-01"));

        Assert.StartsWith("event death 2024-01-01 has no effect", Assert.Single(Take(End("P", "surrender", "2023-01-01")).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_future_date_that_was_corrected_is_no_longer_a_warning()
    {
        var mistyped = Issue("P").Replace("2020-", "2052-", StringComparison.Ordinal);
        Take(mistyped);
        Take(Issue("P", "\"revision\": 1", id: "c").Replace("PolicyIssued", "PolicyCorrected", StringComparison.Ordinal));

        Assert.Empty(Take(mistyped).Warnings);
    }

    [Fact]
    public void A_conflict_over_a_long_text_shows_where_it_differs()
    {
        static string Correction(string end) => Issue("P", $"\"revision\": 1, \"reason\": \"{new string('a', 80)} {end}\"", id: "c")
            .Replace("PolicyIssued", "PolicyCorrected", StringComparison.Ordinal);
        Take(Correction("Monday"));

        Assert.Contains("reason: …Monday is stored, …Tuesday was sent", Take(Correction("Tuesday")).Errors[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_misspelt_name_is_found_behind_many_harmless_ones_and_in_a_correction()
    {
        var harmless = string.Concat(Enumerable.Range(0, 30).Select(number => $"\"note{number}\": 1, "));
        Take(Issue("P"));

        var outcome = Take(Issue("P", $"{harmless}\"revision\": 1, \"premiumYear\": 10", id: "c").Replace("PolicyIssued", "PolicyCorrected", StringComparison.Ordinal));

        Assert.Equal("premiumYear", Assert.Single(outcome.Errors).Field);
    }

    [Fact]
    public void A_misspelt_required_field_is_named_beside_its_absence() => Assert.Equal(
        ["sumAssured: is required", "sumAsured: is not a known field; did you mean sumAssured?"],
        Take(Issue("P").Replace("sumAssured", "sumAsured", StringComparison.Ordinal)).Errors.Select(fault => fault.ToString()));

    [Theory]
    [InlineData("END", "\"500.000\"", true)]
    [InlineData("END", "75.500", true)]
    [InlineData("END", "\"500.00\"", false)]
    [InlineData("END", "\"5000.000\"", false)]
    [InlineData("DINAR", "\"500.000\"", false)]
    public void A_point_that_may_mark_thousands_is_a_warning_and_when_strict_a_fault(string product, string amount, bool isDoubtful)
    {
        var issue = Issue("P", product: product).Replace("\"10000000\"", amount, StringComparison.Ordinal);

        Assert.Equal(isDoubtful, Take(issue).Warnings.Any(warning => warning.Contains($"may mean {amount.Trim('"').Replace('.', ',')}", StringComparison.Ordinal)));
        _batch = NewBatch(isStrict: true);
        Assert.Equal(isDoubtful ? Outcome.Rejected : Outcome.Accepted, Take(issue).Outcome);
    }

    [Fact]
    public void Strict_intake_rejects_an_unknown_field_unless_the_event_is_stored_already()
    {
        _batch = NewBatch(isStrict: true);

        Assert.Equal("branch", Assert.Single(Take(Issue("P", "\"branch\": 1")).Errors).Field);
        Assert.Equal(Outcome.Accepted, Take(Issue("P", "\"premium_years\": 30")).Outcome);
        Assert.Equal(Outcome.Duplicate, Take(Issue("P", "\"branch\": 1")).Outcome);
    }

    [Theory]
    [InlineData("\"age\": 100", null)]
    [InlineData("\"age\": 101", "insureds[0].age: the age at issue is 101")]
    [InlineData("\"birthDate\": \"1900-01-01\"", "insureds[0].birthDate: the age at issue is 120")]
    [InlineData("\"age\": 30, \"mortalityPercent\": 50", null)]
    [InlineData("\"age\": 30, \"mortalityPercent\": 1.5", "insureds[0].mortalityPercent: a rating of 1.5 is less than half of standard mortality; 100 is standard")]
    public void An_unusual_life_is_a_warning(string life, string? warning)
    {
        var outcome = Take(Issue("P").Replace("\"age\": 30", life, StringComparison.Ordinal).Replace("\"termYears\": 30", "\"termYears\": 5", StringComparison.Ordinal));

        Assert.Equal(Outcome.Accepted, outcome.Outcome);
        Assert.Equal(warning is null ? [] : [warning], outcome.WarningDetails.Where(one => one.Kind == WarningKind.DoubtfulValue).Select(one => one.Text[..warning!.Length]));
    }

    [Theory]
    [InlineData("death", "2025-06-30", false)]
    [InlineData("death", "2025-07-01", true)]
    [InlineData("lapse", "2026-06-30", false)]
    [InlineData("lapse", "2026-07-01", true)]
    public void A_date_too_far_ahead_is_a_warning(string reason, string date, bool warns)
    {
        Take(Issue("P"));

        Assert.Equal(warns ? 1 : 0, Take(End("P", reason, date)).Warnings.Count(warning => warning.Contains(date, StringComparison.Ordinal)));
    }

    [Fact]
    public void An_issue_too_far_ahead_is_a_warning() =>
        Assert.StartsWith("issueDate: 2052-02-29", Assert.Single(Take(Issue("P").Replace("2020-", "2052-", StringComparison.Ordinal)).Warnings), StringComparison.Ordinal);

    [Fact]
    public void An_event_with_no_effect_says_so_until_it_has_one()
    {
        const string Reinstatement = """{"type": "PolicyReinstated", "eventId": "back", "policyNumber": "P", "effectiveDate": "2024-05-01"}""";
        const string NoEffect = "event back has no effect: there is no lapse to reinstate on 2024-05-01";

        Assert.Empty(Take(Reinstatement).Warnings);
        Assert.Equal([NoEffect], Take(Issue("P")).Warnings);
        Assert.Equal([NoEffect], Take(Reinstatement).Warnings);
        Assert.Empty(Take(End("P", "lapse", "2024-01-01")).Warnings);
        Assert.Empty(Take(Reinstatement).Warnings);
    }

    [Fact]
    public void A_lower_revision_and_a_reversal_of_nothing_have_no_effect()
    {
        static string Correction(int revision) => Issue("P", $"\"revision\": {revision}", id: $"c{revision}").Replace("PolicyIssued", "PolicyCorrected", StringComparison.Ordinal);
        Take(Issue("P"));

        Assert.Empty(Take(Correction(2)).Warnings);
        Assert.Equal(["event c1 has no effect: revision 2 is higher, and applies"], Take(Correction(1)).Warnings);
        Assert.Equal(
            ["event r has no effect: c2 is not a termination, reinstatement, change or death of this policy"],
            Take("""{"type": "PolicyEventReversed", "eventId": "r", "policyNumber": "P", "reverses": "c2"}""").Warnings);
    }

    [Fact]
    public void A_duplicate_repeats_the_first_warnings()
    {
        var first = Take(Issue("P", "\"branch\": \"Bandung\""));

        Assert.Equal(["branch: is not a known field, and was left out"], first.Warnings);
        Assert.Equal(first.Warnings, Take(Issue("P")).Warnings);
        Assert.Single(_batch.Warnings);
    }

    [Fact]
    public void A_conflict_names_each_field_with_both_values()
    {
        Take(Issue("P"));

        var outcome = Take(Issue("P", "\"premium_years\": 10", "\"sex\": \"male\"").Replace("10000000", "20000000", StringComparison.Ordinal));

        Assert.Equal(Outcome.Conflict, outcome.Outcome);
        Assert.Contains(
            "(sumAssured: 10000000 is stored, 20000000 was sent; premiumYears: 30 is stored, 10 was sent; insureds[0].sex: nothing is stored, male was sent)",
            Assert.Single(outcome.Errors).Message,
            StringComparison.Ordinal);
    }

    private static IntakeBatch NewBatch(bool isStrict) => new(Catalog, new Pricer(), new StoredState(1, 0, [], [], [], []), new DateOnly(2025, 6, 30), isStrict);

    private static string Issue(string number, string more = "", string ofLife = "", string product = "END", string id = "issue") => $$"""
        {"type": "PolicyIssued", "eventId": "{{id}}", "policyNumber": "{{number}}", "productCode": "{{product}}", "issueDate": "2020-02-29",
         "sumAssured": "10000000", "termYears": 30, "insureds": [{"age": 30{{(ofLife.Length == 0 ? "" : $", {ofLife}")}}}]{{(more.Length == 0 ? "" : $", {more}")}}}
        """;

    private static string End(string number, string reason, string date) =>
        JsonOutput.Write(new { type = "PolicyTerminated", eventId = $"{reason} {date}", policyNumber = number, effectiveDate = date, reason });

    private EventOutcome Take(string json) => _batch.Take(PreparedEvent.Of(new IncomingEvent(Encoding.UTF8.GetBytes(json), "test"), Catalog, new Pricer()));
}
