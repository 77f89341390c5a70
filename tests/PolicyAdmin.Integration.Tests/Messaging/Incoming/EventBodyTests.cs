using System.Text;
using PolicyAdmin.Messaging.Incoming;

namespace PolicyAdmin.Integration.Tests.Messaging.Incoming;

public sealed class EventBodyTests
{
    private const string Issued = "urn:message:PolicyAdmin.Contracts:PolicyIssued";

    [Theory]
    [InlineData("{}", """{"type":"PolicyIssued"}""")]
    [InlineData("""{"sumAssured": null, "ChargedAnnualPremium": null}""", """{"type":"PolicyIssued","sumAssured":null,"ChargedAnnualPremium":null}""")]
    [InlineData("""{"sumAssured": "1234,56", "chargedAnnualPremium": ""}""", """{"type":"PolicyIssued","sumAssured":"1234,56","chargedAnnualPremium":""}""")]
    [InlineData("""{"sumAssured": 1.00000000000000000000000000000001}""", """{"type":"PolicyIssued","sumAssured":1.00000000000000000000000000000001}""")]
    [InlineData("""{"a": "\ud800", "a": "\u0000"}""", """{"type":"PolicyIssued","a":"\ud800","a":"\u0000"}""")]
    [InlineData("""{"Type": "policyIssued"}""", """{"type":"PolicyIssued"}""")]
    [InlineData("""{"type": "PolicyCorrected"}""", """{"type":"PolicyIssued","type":"PolicyCorrected"}""")]
    public void A_typed_message_gains_its_type_and_keeps_its_values_as_written(string message, string expected)
    {
        Assert.Equal(expected, Unwrap($$"""{"messageType": ["urn:message:Sales:Sold", "{{Issued}}"], "message": {{message}}}""", null));
        Assert.Equal(expected, Unwrap(message, $"urn:message:Sales:Sold;{Issued}"));
    }

    [Theory]
    [InlineData($$"""{"messageType": ["{{Issued}}"], "message": null}""", null)]
    [InlineData($$$"""{"messageType": ["{{{Issued}}}"], "message": {}""", null)]
    [InlineData("""{"messageType": ["\ud800"], "message": {}}""", null)]
    [InlineData("""{"type": "PolicyIssued", "messageType": [], "message": {}}""", null)]
    [InlineData("""["messageType"]""", Issued)]
    [InlineData("", Issued)]
    [InlineData("""{ "chargedAnnualPremium": null }""", "urn:message:Sales:Sold")]
    public void Anything_else_is_left_as_it_came(string body, string? typeHeader) => Assert.Equal(body, Unwrap(body, typeHeader));

    private static string Unwrap(string body, string? typeHeader) => Encoding.UTF8.GetString(EventBody.Unwrap(Encoding.UTF8.GetBytes(body), typeHeader).Span);
}
