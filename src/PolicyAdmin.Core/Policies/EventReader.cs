using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>An event, or the faults that keep it from being one, with the ids that could be read either way.</summary>
public sealed record EventReading(PolicyEvent? Event, string? EventId, string? PolicyNumber, IReadOnlyList<Fault> Faults, IReadOnlyList<string> Warnings);

/// <summary>Checks an event's form. It looks at neither the catalog nor the policy's state.</summary>
public static class EventReader
{
    public const int LargestEvent = 64 * 1024;
    public const int LongestEventId = 500;
    public const int LongestPolicyNumber = 100;
    private const int MostYears = 200;

    private static readonly string TypeNames = string.Join(", ", Enum.GetNames<EventType>());

    /// <param name="json">The event's bytes.</param>
    /// <param name="storedEventId">The id of a stored event, whose content leaves it out.</param>
    public static EventReading Read(ReadOnlyMemory<byte> json, string? storedEventId = null)
    {
        if (json.Length > LargestEvent)
            return new EventReading(null, null, null, [new Fault("", $"the event has {json.Length} bytes; expected at most {LargestEvent}")], []);

        using var input = new JsonInput(json);
        if (input.Root.Object() is not { } fields)
            return new EventReading(null, null, null, input.Faults, []);

        var eventId = storedEventId ?? fields.Required("eventId").Text(LongestEventId);
        var policyNumber = fields.Required("policyNumber").Text(LongestPolicyNumber)?.Trim();
        var (id, number) = (eventId ?? "", policyNumber ?? "");
        var unknown = new List<string>();

        // A field that cannot be read has left a fault, so the stand-in values below are never used.
        PolicyEvent? read = fields.Required("type").Choice<EventType>(TypeNames) switch
        {
            EventType.PolicyIssued => new TermsStated(id, number, 0, ReadTerms(fields, unknown)),
            EventType.PolicyCorrected => new TermsStated(
                id, number, fields.Required("revision").Integer(least: 1) ?? 1, ReadTerms(fields, unknown), fields["reason"].OptionalText(2000, allowLineBreaks: true)),
            EventType.PolicyTerminated => new Terminated(
                id, number, fields.Required("effectiveDate").Date() ?? default, fields.Required("reason").Choice<TerminationReason>() ?? default),
            EventType.PolicyReinstated => new Reinstated(id, number, fields.Required("effectiveDate").Date() ?? default),
            EventType.PolicyEventReversed => new Reversed(id, number, fields.Required("reverses").Text(LongestEventId) ?? ""),
            _ => null,
        };
        if (read is not null && storedEventId is null)
            unknown.AddRange(fields.Unknown);

        return new EventReading(
            input.Faults.Count == 0 ? read : null, eventId, policyNumber, input.Faults, [.. unknown.Take(20).Select(path => $"{path}: is not a known field, and was left out")]);
    }

    private static PolicyTerms ReadTerms(JsonFields fields, List<string> unknown)
    {
        var productCode = fields.Required("productCode").Text(CatalogChange.LongestCode)?.Trim();
        var issueDate = fields.Required("issueDate").Date();
        var sumAssured = fields.Required("sumAssured").Money();
        if (sumAssured == 0)
            fields["sumAssured"].Expected("an amount above 0");
        var termYears = fields["termYears"].Integer(1, MostYears);
        var insureds = fields.Required("insureds").Items(least: 1, most: 4) ?? [];
        return new PolicyTerms(
            productCode ?? "",
            issueDate ?? default,
            sumAssured ?? 0,
            fields["currency"].Text(CatalogChange.LongestCode)?.Trim().ToUpperInvariant(),
            termYears,
            fields["premiumYears"].Integer(1, MostYears) ?? termYears,
            fields["paymentsPerYear"].Integer(1, 12) ?? 1,
            fields["chargedAnnualPremium"].Money(),
            [.. insureds.Select(item => item.Object()).OfType<JsonFields>().Select(insured => ReadInsured(insured, issueDate, unknown))]);
    }

    private static InsuredLife ReadInsured(JsonFields fields, DateOnly? issueDate, List<string> unknown)
    {
        var insured = new InsuredLife(
            fields["birthDate"].Date(),
            fields["age"].Integer(0, MostYears),
            fields["sex"].Choice<Sex>(),
            fields["riskClass"].OptionalText(CatalogChange.LongestCode)?.ToLowerInvariant(),
            fields["mortalityPercent"].Number() ?? 100,
            fields["reference"].OptionalText());
        if (!fields["birthDate"].IsPresent && !fields["age"].IsPresent)
            fields.Self.Refuse("has neither birthDate nor age; expected one of them");
        if (insured.BirthDate > issueDate)
            fields["birthDate"].Expected("a date that is not after the issue date");
        unknown.AddRange(fields.Unknown);
        return insured;
    }
}
