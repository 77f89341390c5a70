using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>An event, or the faults that keep it from being one, with the ids that could be read either way.</summary>
public sealed record EventReading(PolicyEvent? Event, string? EventId, string? PolicyNumber, IReadOnlyList<Fault> Faults)
{
    public IReadOnlyList<UnknownField> Unknown { get; init; } = [];

    /// <summary>Names such as <c>premium_years</c>, which were read as the fields that they spell.</summary>
    public IReadOnlyList<string> OtherSpellings { get; init; } = [];

    public IReadOnlyList<DottedAmount> DottedAmounts { get; init; } = [];
}

/// <summary>Checks an event's form. It looks at neither the catalog nor the policy's state.</summary>
public static class EventReader
{
    public const int LargestEvent = 64 * 1024;
    public const int LongestEventId = 500;
    public const int LongestPolicyNumber = 100;
    internal const int MostYears = 200;

    private static readonly string[] AmountFields = ["sumAssured", "chargedAnnualPremium"];
    private static readonly string TypeNames = string.Join(", ", Enum.GetNames<EventType>());

    public static EventReading Read(ReadOnlyMemory<byte> json) => Read(json, storedEventId: null, takesOtherSpellings: true);

    /// <summary>As release 0.1.0 did, which left out a field such as <c>premium_years</c>.</summary>
    public static EventReading ReadAsFirstRelease(ReadOnlyMemory<byte> json) => Read(json, storedEventId: null, takesOtherSpellings: false);

    /// <summary>Reads the content of a stored event, which leaves out its id.</summary>
    public static EventReading ReadStored(ReadOnlyMemory<byte> content, string eventId) => Read(content, eventId, takesOtherSpellings: false);

    private static EventReading Read(ReadOnlyMemory<byte> json, string? storedEventId, bool takesOtherSpellings)
    {
        if (json.Length > LargestEvent)
            return new EventReading(null, null, null, [new Fault("", $"the event has {json.Length} bytes; expected at most {LargestEvent}")]);

        using var input = new JsonInput(json) { TakesOtherSpellings = takesOtherSpellings };
        if (input.Root.Object() is not { } fields)
            return new EventReading(null, null, null, input.Faults);

        var eventId = storedEventId ?? fields.Required("eventId").Text(LongestEventId);
        var policyNumber = fields.Required("policyNumber").Text(LongestPolicyNumber)?.Trim();
        var (id, number) = (eventId ?? "", policyNumber ?? "");
        var lives = new List<JsonFields>();

        // A field that cannot be read has left a fault, so the stand-in values below are never used.
        PolicyEvent? read = fields.Required("type").Choice<EventType>(TypeNames) switch
        {
            EventType.PolicyIssued => new TermsStated(id, number, 0, ReadTerms(fields, lives)),
            EventType.PolicyCorrected => new TermsStated(
                id, number, fields.Required("revision").Integer(least: 1) ?? 1, ReadTerms(fields, lives), fields["reason"].OptionalText(2000, allowLineBreaks: true)),
            EventType.PolicyTerminated => new Terminated(
                id, number, fields.Required("effectiveDate").Date() ?? default, fields.Required("reason").Choice<TerminationReason>() ?? default),
            EventType.PolicyReinstated => new Reinstated(id, number, fields.Required("effectiveDate").Date() ?? default),
            EventType.PolicyEventReversed => new Reversed(id, number, fields.Required("reverses").Text(LongestEventId) ?? ""),
            _ => null,
        };
        var reading = new EventReading(input.Faults.Count == 0 ? read : null, eventId, policyNumber, input.Faults);
        return read is null || storedEventId is not null ? reading : reading with
        {
            Unknown = UnknownFields.Of(fields, lives, (reading.Event as TermsStated)?.Terms),
            OtherSpellings = input.OtherSpellings,
            DottedAmounts = read is TermsStated ? [.. AmountFields.Select(name => DottedAmount.Of(fields[name])).OfType<DottedAmount>()] : [],
        };
    }

    private static PolicyTerms ReadTerms(JsonFields fields, List<JsonFields> lives)
    {
        var productCode = fields.Required("productCode").Text(CatalogChange.LongestCode)?.Trim();
        var issueDate = fields.Required("issueDate").Date();
        var sumAssured = fields.Required("sumAssured").Money();
        if (sumAssured == 0)
            fields["sumAssured"].Expected("an amount above 0");
        var termYears = fields["termYears"].Integer(1, MostYears);
        var charged = fields["chargedAnnualPremium"];
        lives.AddRange((fields.Required("insureds").Items(least: 1, most: 4) ?? []).Select(item => item.Object()).OfType<JsonFields>());
        return new PolicyTerms(
            productCode ?? "",
            issueDate ?? default,
            sumAssured ?? 0,
            fields["currency"].Text(CatalogChange.LongestCode)?.Trim().ToUpperInvariant(),
            termYears,
            fields["premiumYears"].Integer(1, MostYears) ?? termYears,
            fields["paymentsPerYear"].Integer(1, 12) ?? 1,
            charged.IsPresent ? charged.Money() : null,
            [.. lives.Select(life => ReadInsured(life, issueDate))]);
    }

    private static InsuredLife ReadInsured(JsonFields fields, DateOnly? issueDate)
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
        return insured;
    }
}
