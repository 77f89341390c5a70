using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace PolicyAdmin.Core.Input;

/// <summary>A user's JSON, read strictly. Reading a field never throws: its faults gather here, so that all are reported at once.</summary>
public sealed class JsonInput : IDisposable
{
    public const int MaxDepth = 32;
    private const int MaxFaults = 100;

    private readonly ReadOnlyMemory<byte> _utf8;
    private readonly JsonDocument? _document;
    private readonly bool _isFile;
    private readonly List<Fault> _faults = [];

    /// <param name="bytes">UTF-8 or UTF-16, with or without a byte-order mark.</param>
    /// <param name="isFile">Whether a person wrote it: faults name their line, and comments and trailing commas are allowed.</param>
    public JsonInput(ReadOnlyMemory<byte> bytes, bool isFile = false)
    {
        _isFile = isFile;
        if (ToUtf8(bytes) is not { } utf8)
        {
            _faults.Add(new Fault("", "the text is neither UTF-8 nor UTF-16"));
            return;
        }

        _utf8 = utf8;
        if (IsBlank(utf8.Span))
        {
            _faults.Add(new Fault("", "the input is empty; expected JSON"));
            return;
        }

        try
        {
            _document = JsonDocument.Parse(utf8, OptionsFor(isFile));
        }
        catch (JsonException error)
        {
            _faults.Add(Malformed(error, isFile));
        }
    }

    /// <summary>The whole document; absent where it is malformed.</summary>
    public JsonField Root => new(this, "", _document?.RootElement ?? default);

    public IReadOnlyList<Fault> Faults => _faults;

    /// <summary>Whether a name that differs from a field's only by <c>_</c>, <c>-</c> or spaces is that field.</summary>
    public bool TakesOtherSpellings { get; init; }

    /// <summary>The names that were read in that way.</summary>
    public List<string> OtherSpellings { get; } = [];

    /// <summary>The same text in UTF-8 with no byte-order mark, or null where it is in no encoding that JSON may have.</summary>
    public static ReadOnlyMemory<byte>? ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var utf8 = bytes.Span switch
            {
                [0xEF, 0xBB, 0xBF, ..] => bytes[3..],
                [0xFF, 0xFE, ..] => FromUtf16(bytes.Span[2..], bigEndian: false),
                [0xFE, 0xFF, ..] => FromUtf16(bytes.Span[2..], bigEndian: true),
                [not 0, 0, ..] => FromUtf16(bytes.Span, bigEndian: false),
                [0, not 0, ..] => FromUtf16(bytes.Span, bigEndian: true),
                _ => bytes,
            };
            return Utf8.IsValid(utf8.Span) ? utf8 : default(ReadOnlyMemory<byte>?);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    public void ThrowIfRefused()
    {
        if (_faults.Count > 0)
            throw new InputRefusedException(_faults);
    }

    public void Dispose() => _document?.Dispose();

    internal static bool IsBlank(ReadOnlySpan<byte> utf8) => utf8.Trim(" \t\r\n"u8).IsEmpty;

    internal static JsonDocumentOptions OptionsFor(bool isFile) => new()
    {
        MaxDepth = MaxDepth,
        AllowTrailingCommas = isFile,
        CommentHandling = isFile ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow,
    };

    internal static Fault Malformed(JsonException error, bool isFile)
    {
        var reason = error.Message.Split(" LineNumber:")[0];
        var shown = reason.Length > 200 ? Fault.Excerpt(reason) : reason.Replace("\0", "", StringComparison.Ordinal);
        return new Fault("", $"malformed JSON at byte {error.BytePositionInLine + 1} of the line: {shown}", isFile ? error.LineNumber + 1 : null);
    }

    internal void Refuse(string field, string message, JsonElement near)
    {
        if (_faults.Count < MaxFaults)
            _faults.Add(new Fault(field, message, LineOf(near)));
        else if (_faults.Count == MaxFaults)
            _faults.Add(new Fault("", $"there are more faults than these {MaxFaults}"));
    }

    private static ReadOnlyMemory<byte> FromUtf16(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        Encoding.UTF8.GetBytes(new UnicodeEncoding(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true).GetString(bytes));

    private long? LineOf(JsonElement element) =>
        _isFile && element.ValueKind != JsonValueKind.Undefined && _utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out var offset)
            ? _utf8.Span[..offset].Count((byte)'\n') + 1
            : null;
}
