using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;

namespace PolicyAdmin.Core.Tests.Policies;

/// <summary>
/// Events as release 0.1.0 stored them. Never change these texts: an event that is sent again is a duplicate only if
/// it gives the same one. So a new field must be left out of the canonical form where it has its default.
/// </summary>
public sealed class StoredEventTests
{
    private static readonly string[] Wrapped =
    [
        """
        {"format":1,"type":"PolicyIssued","policyNumber":"00001","productCode":"WL","issueDate":"2018-02-04",
        "sumAssured":"50000000","currency":"IDR","paymentsPerYear":1,"chargedAnnualPremium":"3000000",
        "insureds":[{"age":18,"sex":"female","mortalityPercent":100}]}
        """,
        """
        {"format":1,"type":"PolicyIssued","policyNumber":"PA/2020/0001","productCode":"END","issueDate":"2020-02-29",
        "sumAssured":"10000000","currency":"IDR","termYears":30,"premiumYears":30,"paymentsPerYear":1,
        "insureds":[{"birthDate":"1990-01-10","sex":"male","mortalityPercent":100}]}
        """,
        """
        {"format":1,"type":"PolicyIssued","policyNumber":"PA/2022/0007","productCode":"JOINT",
        "issueDate":"2022-12-12","sumAssured":"100000","currency":"USD","termYears":30,"premiumYears":30,
        "paymentsPerYear":1,"insureds":[{"age":30,"sex":"male","mortalityPercent":100},{"age":25,"sex":"female",
        "mortalityPercent":100}]}
        """,
        """
        {"format":1,"type":"PolicyIssued","policyNumber":"CORRECTED","productCode":"SAVE","issueDate":"2020-01-01",
        "sumAssured":"1000","currency":"IDR","termYears":10,"premiumYears":10,"paymentsPerYear":1,
        "insureds":[{"age":30,"mortalityPercent":100}]}
        """,
        """
        {"format":1,"type":"PolicyCorrected","policyNumber":"PA/2021/0004","revision":1,
        "reason":"The age was keyed wrongly","productCode":"END","issueDate":"2021-06-01","sumAssured":"250000000",
        "currency":"IDR","termYears":25,"premiumYears":15,"paymentsPerYear":1,"insureds":[{"age":36,"sex":"male",
        "mortalityPercent":150}]}
        """,
        """
        {"format":1,"type":"PolicyCorrected","policyNumber":"CORRECTED","revision":1,"productCode":"SAVE",
        "issueDate":"2020-01-01","sumAssured":"2000","currency":"IDR","termYears":10,"premiumYears":10,
        "paymentsPerYear":1,"insureds":[{"age":30,"mortalityPercent":100}]}
        """,
        """
        {"format":1,"type":"PolicyTerminated","policyNumber":"PA/2023/0006","effectiveDate":"2024-10-30",
        "reason":"lapse"}
        """,
        """
        {"format":1,"type":"PolicyTerminated","policyNumber":"00017","effectiveDate":"2025-05-09","reason":"death"}
        """,
        """
        {"format":1,"type":"PolicyTerminated","policyNumber":"00005","effectiveDate":"2025-11-14",
        "reason":"surrender"}
        """,
        """
        {"format":1,"type":"PolicyReinstated","policyNumber":"PA/2023/0006","effectiveDate":"2025-02-03"}
        """,
        """
        {"format":1,"type":"PolicyEventReversed","policyNumber":"CORRECTED","reverses":"CORRECTED:death:2021-01-01"}
        """,
    ];

    public static TheoryData<string> Stored => [.. Wrapped.Select(text => text.ReplaceLineEndings(""))];

    [Theory]
    [MemberData(nameof(Stored))]
    public void A_stored_event_is_written_as_it_was(string stored) =>
        Assert.Equal(stored, EventContent.Write(EventContent.Read("e", stored)));

    [Theory]
    [MemberData(nameof(Stored))]
    public void The_same_event_sent_without_its_defaults_has_the_same_content(string stored) =>
        Assert.Equal(stored, ContentOf(WithoutDefaults(stored), StoredCatalogTests.Catalog));

    [Theory]
    [InlineData("WL")]
    [InlineData("TERM")]
    [InlineData("UNKNOWN")]
    public void Premiums_run_for_the_term_by_default_even_in_an_event_that_is_rejected(string product)
    {
        var sent = JsonNode.Parse($$"""
            {"type": "PolicyIssued", "eventId": "e", "policyNumber": "P", "productCode": "{{product}}",
             "issueDate": "2020-01-01", "sumAssured": 1000, "termYears": 12, "insureds": [{"age": 30}]}
            """)!;

        Assert.Contains("\"premiumYears\":12,", ContentOf(sent, StoredCatalogTests.Catalog), StringComparison.Ordinal);
    }

    private static string? ContentOf(JsonNode sent, ProductCatalog catalog) =>
        PreparedEvent.Of(new IncomingEvent(Encoding.UTF8.GetBytes(sent.ToJsonString()), "test"), catalog, new Pricer()).Content;

    private static JsonObject WithoutDefaults(string stored)
    {
        var sent = JsonNode.Parse(stored.Replace(",\"mortalityPercent\":100", "", StringComparison.Ordinal))!.AsObject();
        sent["eventId"] = "e";
        sent.Remove("format");
        sent.Remove("currency");
        if ((int?)sent["premiumYears"] == (int?)sent["termYears"])
            sent.Remove("premiumYears");
        if ((int?)sent["paymentsPerYear"] == 1)
            sent.Remove("paymentsPerYear");
        return sent;
    }
}
