using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Turns a MassTransit message into the bare form of its event. Values are copied as bytes, so no amount is ever read here.</summary>
internal static class EventBody
{
    private const string Contracts = "urn:message:PolicyAdmin.Contracts:";

    /// <summary>The event in a body; the body itself where it is not a MassTransit message.</summary>
    /// <param name="body">Any bytes.</param>
    /// <param name="typeHeader">The message types that MassTransit's raw JSON serializer sends beside the body.</param>
    public static ReadOnlyMemory<byte> Unwrap(byte[] body, string? typeHeader)
    {
        var headerType = ContractName(typeHeader?.Split(';') ?? []);
        if (headerType is null && body.AsSpan().IndexOf("\"messageType\""u8) < 0)
            return body;

        try
        {
            using var document = JsonDocument.Parse(body);
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object)
                return body;

            // An envelope is known by its shape, since those written by hand often lack MassTransit's content type.
            if (!root.EnumerateObject().Any(field => Is(field, "type"))
                && root.TryGetProperty("messageType", out var types) && types.ValueKind == JsonValueKind.Array
                && root.TryGetProperty("message", out var message) && message.ValueKind == JsonValueKind.Object)
            {
                return WithType(message, ContractName(types.EnumerateArray().Select(type => type.ToString())));
            }

            return headerType is null ? body : WithType(root, headerType);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // It is malformed or holds invalid text, and the intake will say which.
            return body;
        }
    }

    private static string? ContractName(IEnumerable<string> messageTypes) =>
        messageTypes.FirstOrDefault(type => type.StartsWith(Contracts, StringComparison.Ordinal))?[Contracts.Length..];

    private static ReadOnlyMemory<byte> WithType(JsonElement message, string? type)
    {
        var json = new ArrayBufferWriter<byte>();
        json.Write("{"u8);
        if (type is not null)
            WriteField(json, "type"u8, JsonSerializer.SerializeToUtf8Bytes(type));

        foreach (var field in message.EnumerateObject())
        {
            // A `type` of the message's own stays only if it differs, and gets the event rejected.
            var repeatsType = Is(field, "type") && string.Equals(field.Value.ToString(), type, StringComparison.OrdinalIgnoreCase);
            if (!repeatsType)
                WriteField(json, JsonMarshal.GetRawUtf8PropertyName(field), JsonMarshal.GetRawUtf8Value(field.Value));
        }

        json.Write("}"u8);
        return json.WrittenMemory;
    }

    private static void WriteField(ArrayBufferWriter<byte> json, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        json.Write(json.WrittenCount > 1 ? ",\""u8 : "\""u8);
        json.Write(name);
        json.Write("\":"u8);
        json.Write(value);
    }

    private static bool Is(JsonProperty field, string name) => Ascii.EqualsIgnoreCase(JsonMarshal.GetRawUtf8PropertyName(field), name);
}
