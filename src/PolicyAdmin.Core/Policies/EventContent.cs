using System.Buffers;
using System.Text;
using System.Text.Json;

namespace PolicyAdmin.Core.Policies;

/// <summary>
/// An event's canonical form, which is what the journal stores: fields in one order, defaults filled in, amounts without trailing zeros,
/// and no <c>eventId</c>. Two events are the same exactly when these texts are.
/// </summary>
public static class EventContent
{
    private const int Format = 1;

    public static string Write(PolicyEvent policyEvent)
    {
        var buffer = new ArrayBufferWriter<byte>(512);
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JsonOutput.Options.Encoder }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("type", policyEvent.Type.ToString());
            json.WriteString("policyNumber", policyEvent.PolicyNumber);
            policyEvent.WriteFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static PolicyEvent Read(string eventId, string content)
    {
        var reading = EventReader.ReadStored(Encoding.UTF8.GetBytes(content), eventId);
        return reading.Event ?? throw new InvalidDataException($"The stored event {eventId} cannot be read ({string.Join("; ", reading.Faults)}). Run `policyadmin audit verify`.");
    }

    internal static void WriteAmountIfAny(this Utf8JsonWriter json, string name, decimal? amount) =>
        json.WriteIfAny(name, amount is null ? null : Money.Format(Money.Normalize(amount.Value)));

    internal static void WriteIfAny(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
            json.WriteString(name, text);
    }

    internal static void WriteIfAny(this Utf8JsonWriter json, string name, int? number)
    {
        if (number is not null)
            json.WriteNumber(name, number.Value);
    }
}
