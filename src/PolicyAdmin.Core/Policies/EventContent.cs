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
            switch (policyEvent)
            {
                case TermsStated stated:
                    WriteIfAny(json, "revision", stated.Revision == 0 ? null : stated.Revision);
                    WriteIfAny(json, "reason", stated.Reason);
                    WriteTerms(json, stated.Terms);
                    break;
                case Terminated terminated:
                    json.WriteString("effectiveDate", terminated.EffectiveDate.Iso());
                    json.WriteString("reason", terminated.Reason.JsonName());
                    break;
                case Reinstated reinstated:
                    json.WriteString("effectiveDate", reinstated.EffectiveDate.Iso());
                    break;
                case Reversed reversed:
                    json.WriteString("reverses", reversed.Reverses);
                    break;
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static PolicyEvent Read(string eventId, string content)
    {
        var reading = EventReader.ReadStored(Encoding.UTF8.GetBytes(content), eventId);
        return reading.Event ?? throw new InvalidDataException($"The stored event {eventId} cannot be read ({string.Join("; ", reading.Faults)}). Run `policyadmin audit verify`.");
    }

    private static void WriteTerms(Utf8JsonWriter json, PolicyTerms terms)
    {
        json.WriteString("productCode", terms.ProductCode);
        json.WriteString("issueDate", terms.IssueDate.Iso());
        WriteIfAny(json, "sumAssured", Plain(terms.SumAssured));
        WriteIfAny(json, "currency", terms.Currency);
        WriteIfAny(json, "termYears", terms.TermYears);
        WriteIfAny(json, "premiumYears", terms.PremiumYears);
        json.WriteNumber("paymentsPerYear", terms.PaymentsPerYear);
        WriteIfAny(json, "chargedAnnualPremium", Plain(terms.ChargedAnnualPremium));
        json.WriteStartArray("insureds");
        foreach (var insured in terms.Insureds)
        {
            json.WriteStartObject();
            WriteIfAny(json, "birthDate", insured.BirthDate?.Iso());
            WriteIfAny(json, "age", insured.Age);
            WriteIfAny(json, "sex", insured.Sex?.JsonName());
            WriteIfAny(json, "riskClass", insured.RiskClass);
            json.WriteNumber("mortalityPercent", insured.MortalityPercent);
            WriteIfAny(json, "reference", insured.Reference);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static string? Plain(decimal? amount) => amount is null ? null : Money.Format(Money.Normalize(amount.Value));

    private static void WriteIfAny(Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
            json.WriteString(name, text);
    }

    private static void WriteIfAny(Utf8JsonWriter json, string name, int? number)
    {
        if (number is not null)
            json.WriteNumber(name, number.Value);
    }
}
