using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>An event, or the faults that keep it from being one, with the ids that could be read either way.</summary>
public sealed record EventReading(PolicyEvent? Event, string? EventId, string? PolicyNumber, IReadOnlyList<Fault> Faults)
{
    public IReadOnlyList<UnknownField> Unknown { get; init; } = [];

    /// <summary>Names such as <c>premium_years</c>, which were read as the fields that they spell.</summary>
    public IReadOnlyList<string> OtherSpellings { get; init; } = [];

    public IReadOnlyList<DottedAmount> DottedAmounts { get; init; } = [];

    /// <summary>Whether it gives a field of a policy's terms that release 0.1.0 did not know.</summary>
    public bool HasLaterFields { get; init; }
}

/// <summary>
/// Checks an event's form. It looks at neither the catalog nor the policy's state, so it leaves to
/// <see cref="PolicyTerms.WithDefaultsOf"/> the defaults that depend on the product.
/// </summary>
public static class EventReader
{
    public const int LargestEvent = 64 * 1024;
    public const int LongestEventId = 500;
    public const int LongestPolicyNumber = 100;
    internal const int MostYears = 200;

    private static readonly string TypeNames = string.Join(", ", Enum.GetNames<EventType>());

    public static EventReading Read(ReadOnlyMemory<byte> json) => Read(json, storedEventId: null, isAsFirstRelease: false);

    /// <summary>As release 0.1.0 did, which left out a field such as <c>premium_years</c> or <c>group</c>.</summary>
    public static EventReading ReadAsFirstRelease(ReadOnlyMemory<byte> json) => Read(json, storedEventId: null, isAsFirstRelease: true);

    /// <summary>Reads the content of a stored event, which leaves out its id.</summary>
    public static EventReading ReadStored(ReadOnlyMemory<byte> content, string eventId) => Read(content, eventId, isAsFirstRelease: false);

    private static EventReading Read(ReadOnlyMemory<byte> json, string? storedEventId, bool isAsFirstRelease)
    {
        if (json.Length > LargestEvent)
            return new EventReading(null, null, null, [new Fault("", $"the event has {json.Length} bytes; expected at most {LargestEvent}")]);

        using var input = new JsonInput(json) { TakesOtherSpellings = storedEventId is null && !isAsFirstRelease };
        if (input.Root.Object() is not { } fields)
            return new EventReading(null, null, null, input.Faults);

        var eventId = storedEventId ?? fields.Required("eventId").Text(LongestEventId);
        var policyNumber = fields.Required("policyNumber").Text(LongestPolicyNumber)?.Trim();
        if (fields.Required("type").Choice<EventType>(TypeNames) is not { } type)
            return new EventReading(null, eventId, policyNumber, input.Faults);

        var lives = new List<JsonFields>();
        var read = new EventInput(eventId ?? "", policyNumber ?? "", fields, lives, isAsFirstRelease).ReadAs(type);
        var valid = input.Faults.Count == 0 ? read : null;
        if (storedEventId is not null)
            return new EventReading(valid, eventId, policyNumber, input.Faults);

        return new EventReading(valid, eventId, policyNumber, input.Faults)
        {
            Unknown = UnknownFields.Of(fields, lives, (valid as TermsStated)?.Terms),
            OtherSpellings = input.OtherSpellings,
            DottedAmounts = DottedAmountsIn(fields, read.AmountFields),
            HasLaterFields = read is TermsStated && Array.Exists(PolicyTerms.LaterFields, fields.Has),
        };
    }

    private static DottedAmount[] DottedAmountsIn(JsonFields fields, string[] names)
    {
        DottedAmount[] found = [];
        foreach (var name in names)
        {
            if (DottedAmount.Of(fields[name]) is { } amount)
                found = [.. found, amount];
        }

        return found;
    }
}
