using System.Text;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Tests;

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
        Assert.Equal(["insureds[0].name", "agent"], reading.Warnings.Select(warning => warning.Split(':')[0]));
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
    [InlineData("\"termYears\": 30", "\"termYears\": 30, \"chargedAnnualPremium\": null", "chargedAnnualPremium")]
    [InlineData("PolicyIssued", "PolicyCorrected", "revision")]
    [InlineData("PolicyIssued", "PolicySold", "type")]
    public void A_fault_names_its_field(string part, string replacement, string field) =>
        Assert.Equal(field, Assert.Single(Read(Issue.Replace(part, replacement, StringComparison.Ordinal)).Faults).Field);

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

    private static EventReading Read(string json) => EventReader.Read(Encoding.UTF8.GetBytes(json));
}
