using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Tests.Policies;

public sealed class EventReaderTests
{
    private const string Issue = """
        {"type": "PolicyIssued", "eventId": "e1", "policyNumber": "007/A 1", "productCode": "END", "issueDate": "2020-02-29",
         "sumAssured": 1000, "termYears": 30, "insureds": [{"age": 30}]}
        """;

    [Fact]
    public void Content_has_one_canonical_form()
    {
        const string Canonical = """
            {"format":1,"type":"PolicyIssued","policyNumber":"007/A 1","productCode":"END","issueDate":"2020-02-29","sumAssured":"1000","termYears":30,"premiumYears":30,"paymentsPerYear":1,"insureds":[{"age":30,"mortalityPercent":100}]}
            """;
        var reading = Read("""
            {"INSUREDS": [{"Age": 30.0, "mortalityPercent": 1e2, "sex": null, "name": "x"}], "Type": "policyissued", "eventId": "other", "policyNumber": " 007/A 1 ",
             "productCode": "END", "issueDate": "2020-02-29", "sumAssured": "1000.00", "termYears": 30, "premiumYears": 30, "paymentsPerYear": 1, "agent": 7}
            """);

        Assert.Equal(Canonical, EventContent.Write(Read(Issue).Event!));
        Assert.Equal(Canonical, EventContent.Write(reading.Event!));
        Assert.Equal(Canonical, EventContent.Write(EventContent.Read("e1", Canonical)));
        Assert.Equal(["insureds[0].name", "agent"], reading.Unknown.Select(unknown => unknown.Path));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("\"\"")]
    [InlineData("\"1234,56\"")]
    [InlineData("\"1,000\"")]
    [InlineData("\"1 000\"")]
    [InlineData("\"1.000.000\"")]
    [InlineData("\"1e3\"")]
    [InlineData("\"10\\u0000\"")]
    [InlineData("-5")]
    [InlineData("0")]
    [InlineData("1e400")]
    [InlineData("1e-400")]
    [InlineData("1000.000000000000000000000000000001")]
    [InlineData("true")]
    [InlineData("[1000]")]
    public void An_unreadable_amount_is_a_fault_and_never_a_guess(string amount)
    {
        var reading = Read(Issue.Replace("1000", amount, StringComparison.Ordinal));

        Assert.Null(reading.Event);
        Assert.Equal(("e1", "sumAssured"), (reading.EventId, Assert.Single(reading.Faults).Field));
    }

    [Theory]
    [InlineData("1.5e3", "1500")]
    [InlineData("1234.50", "1234.5")]
    [InlineData("\"0001234.56\"", "1234.56")]
    [InlineData("9999999999999.99", "9999999999999.99")]
    public void An_amount_is_read_exactly(string amount, string expected) =>
        Assert.Contains($"\"sumAssured\":\"{expected}\"", EventContent.Write(Read(Issue.Replace("1000", amount, StringComparison.Ordinal)).Event!), StringComparison.Ordinal);

    [Theory]
    [InlineData("\"007/A 1\"", "7", "policyNumber")]
    [InlineData("007/A 1", "a\\u0000b", "policyNumber")]
    [InlineData("007/A 1", "a\\ud800", "policyNumber")]
    [InlineData("2020-02-29", "2021-02-29", "issueDate")]
    [InlineData("2020-02-29", "02/03/2020", "issueDate")]
    [InlineData("{\"age\": 30}", "{}", "insureds[0]")]
    [InlineData("{\"age\": 30}", "null", "insureds[0]")]
    [InlineData("\"age\": 30", "\"age\": 30.5", "insureds[0].age")]
    [InlineData("\"age\": 30", "\"age\": -1", "insureds[0].age")]
    [InlineData("\"age\": 30", "\"birthDate\": \"2021-01-01\"", "insureds[0].birthDate")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"TERMYEARS\": 20", "TERMYEARS")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"term_years\": 20", "termYears")]
    [InlineData("\"termYears\": 30", "\"term-years\": 30, \"term_years\": 20", "termYears")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"chargedAnnualPremium\": \"\"", "chargedAnnualPremium")]
    [InlineData("2020-02-29", "2020-02-28T17:00:00Z", "issueDate")]
    [InlineData("2020-02-29", "2020-02-29T00:00:00.001", "issueDate")]
    [InlineData("2020-02-29", "2020-02-29T00:00:01+07:00", "issueDate")]
    [InlineData("2020-02-29", "2021-02-29T00:00:00", "issueDate")]
    [InlineData("PolicyIssued", "PolicyCorrected", "revision")]
    [InlineData("PolicyIssued", "PolicySold", "type")]
    public void A_fault_names_its_field(string part, string replacement, string field) =>
        Assert.Equal(field, Assert.Single(Read(Issue.Replace(part, replacement, StringComparison.Ordinal)).Faults).Field);

    [Theory]
    [InlineData("termYears", "term_years")]
    [InlineData("termYears", "TERM-YEARS")]
    [InlineData("termYears", "Term Years ")]
    [InlineData("eventId", "event_id")]
    [InlineData("\"age\": 30", "\"age\": 30, \"mortality_percent\": 100")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"term_years\": 30.0, \"sum_assured\": \"1000.00\"")]
    [InlineData("\"termYears\": 30", "\"termYears\": null, \"term_years\": 30")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"__type\": \"Sales.Sold\", \"a_b\": 1, \"ab\": 2")]
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"chargedAnnualPremium\": null, \"currency\": null, \"premiumYears\": null")]
    [InlineData("2020-02-29", "2020-02-29T00:00:00+07:00")]
    [InlineData("2020-02-29", "2020-02-29T00:00:00.0000000-0500")]
    [InlineData("2020-02-29", "2020-02-29T00:00Z")]
    [InlineData("2020-02-29", "2020-02-29 00:00:00")]
    [InlineData("2020-02-29", "2020-02-29 00:00:00+07")]
    public void Another_way_to_write_the_same_event_has_the_same_content(string part, string replacement)
    {
        var reading = Read(Issue.Replace(part, replacement, StringComparison.Ordinal));

        Assert.Empty(reading.Faults);
        Assert.Equal(("e1", EventContent.Write(Read(Issue).Event!)), (reading.EventId, EventContent.Write(reading.Event!)));
    }

    [Fact]
    public void A_time_of_day_is_refused_with_the_reason() => Assert.Contains(
        "time zone", Assert.Single(Read(Issue.Replace("2020-02-29", "2020-02-28T17:00:00Z", StringComparison.Ordinal)).Faults).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("", 1)]
    [InlineData("null", 1)]
    [InlineData("[]", 1)]
    [InlineData("{\"type\": ", 1)]
    [InlineData("{}", 3)]
    [InlineData("{\"type\": \"PolicyIssued\"}", 6)]
    public void Every_fault_is_listed(string json, int faults) => Assert.Equal(faults, Read(json).Faults.Count);

    [Fact]
    public void Policy_numbers_are_ordered_by_their_bytes()
    {
        string[] numbers = ["", "A", "A ", "AB", "a", "é", "\uFFFD", "😀"];

        foreach (var (left, right) in numbers.SelectMany(left => numbers.Select(right => (left, right))))
            Assert.Equal(Math.Sign(Encoding.UTF8.GetBytes(left).SequenceCompareTo(Encoding.UTF8.GetBytes(right))), Math.Sign(PolicyNumbers.Compare(left, right)));
    }

    // As intake reads it, which fills in the defaults that depend on the product.
    private static EventReading Read(string json) =>
        PreparedEvent.Of(new IncomingEvent(Encoding.UTF8.GetBytes(json), "test"), ProductCatalog.Empty, new Pricer()).Reading;
}
