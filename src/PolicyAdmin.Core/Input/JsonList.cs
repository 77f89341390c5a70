using System.Text.Json;

namespace PolicyAdmin.Core.Input;

/// <summary>One item of a JSON array, and the number of lines that end before it.</summary>
internal readonly record struct JsonItem(ReadOnlyMemory<byte> Utf8, long LinesBefore);

/// <summary>Finds the items of a JSON array without parsing it into a document, which can take several times the memory of its text.</summary>
internal static class JsonList
{
    /// <summary>Null where the input is not an array. An array that is malformed or too long is refused as <see cref="JsonInput"/> would refuse it.</summary>
    public static List<JsonItem>? Split(ReadOnlyMemory<byte> bytes, bool isFile, int most)
    {
        if (JsonInput.ToUtf8(bytes) is not { } utf8 || JsonInput.IsBlank(utf8.Span))
            return null;

        try
        {
            var options = JsonInput.OptionsFor(isFile);
            var reader = new Utf8JsonReader(utf8.Span, new JsonReaderOptions
            {
                MaxDepth = options.MaxDepth,
                AllowTrailingCommas = options.AllowTrailingCommas,
                CommentHandling = options.CommentHandling,
            });
            return reader.Read() && reader.TokenType == JsonTokenType.StartArray ? ItemsOf(ref reader, utf8, isFile, most) : null;
        }
        catch (JsonException error)
        {
            throw new InputRefusedException([JsonInput.Malformed(error, isFile)]);
        }
    }

    private static List<JsonItem> ItemsOf(ref Utf8JsonReader reader, ReadOnlyMemory<byte> utf8, bool isFile, int most)
    {
        var items = new List<JsonItem>();
        var count = 0;
        var counted = (int)reader.TokenStartIndex;
        long linesBefore = utf8.Span[..counted].Count((byte)'\n');
        var firstLine = linesBefore + 1;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            linesBefore += utf8.Span[counted..start].Count((byte)'\n');
            counted = start;
            if (++count <= most)
                items.Add(new JsonItem(utf8[start..(int)reader.BytesConsumed], linesBefore));
        }

        // It throws if anything follows the array.
        reader.Read();
        return count <= most ? items : throw new InputRefusedException("", $"found {count} items; expected 0 to {most}", isFile ? firstLine : null);
    }
}
