using System.Text;
using System.Text.Json;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

internal readonly record struct JsonPiece(long Line, ReadOnlyMemory<byte> Json);

/// <summary>Cuts a file of any size into its events, as UTF-8, holding one buffer of it at a time.</summary>
internal sealed class JsonSplitter(Stream file)
{
    private readonly byte[] _buffer = new byte[Limits.LineLength];
    private Stream _utf8 = Stream.Null;
    private int _start;
    private int _end;
    private bool _isLast;
    private long _line;

    private Span<byte> Unread => _buffer.AsSpan(_start.._end);

    /// <summary>The lines that are neither empty nor comments, which start with #.</summary>
    public IEnumerable<JsonPiece> Lines()
    {
        Rewind();
        while (!_isLast || _start < _end)
        {
            var length = Unread.IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0 && !_isLast)
            {
                Fill();
                continue;
            }

            var text = (length < 0 ? Unread : Unread[..length]).Trim(" \t\u001a"u8);
            var piece = new JsonPiece(_line, (text.StartsWith(Encoding.UTF8.Preamble) ? text[3..] : text).ToArray());
            Take(length < 0 ? Unread.Length : length + 1);
            if (piece.Json.Span is [not (byte)'#', ..])
                yield return piece;
        }
    }

    /// <summary>The items of the file's array, or else its values. JSON that is malformed anywhere is refused.</summary>
    public IEnumerable<JsonPiece> Values()
    {
        Rewind();
        var state = new JsonReaderState(new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = JsonInput.MaxDepth + 1 });
        while (true)
        {
            if (NextValue(ref state) is { } piece)
                yield return piece;
            else if (_isLast)
                yield break;
            else
                Fill();
        }
    }

    private JsonPiece? NextValue(ref JsonReaderState state)
    {
        try
        {
            while (true)
            {
                var json = new Utf8JsonReader(Unread, _isLast, state);
                if (!json.Read())
                    return null;
                var (start, isOuterBracket) = ((int)json.TokenStartIndex, json is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray });
                if (!isOuterBracket && !json.TrySkip())
                    return null;
                var piece = new JsonPiece(_line + Unread[..start].Count((byte)'\n'), Unread[start..(int)json.BytesConsumed].ToArray());
                state = json.CurrentState;
                Take((int)json.BytesConsumed);
                if (!isOuterBracket)
                    return piece;
            }
        }
        catch (JsonException error)
        {
            throw new InputRefusedException("", $"malformed JSON: {Fault.Excerpt(error.Message.Split(" LineNumber:")[0])}", error.LineNumber + 1);
        }
    }

    private void Take(int count)
    {
        _line += Unread[..count].Count((byte)'\n');
        _start += count;
    }

    private void Rewind()
    {
        var encoding = TextFile.MarkedEncoding(file) ?? TextFile.Utf8;
        _utf8 = encoding == TextFile.Utf8 ? file : Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8, leaveOpen: true);
        (_start, _end, _isLast, _line) = (0, 0, false, 1);
        Fill();
        if (Unread.StartsWith(Encoding.UTF8.Preamble))
            Take(3);
    }

    private void Fill()
    {
        if (Unread.Length == _buffer.Length)
            throw new InputRefusedException("", $"a line or event is longer than the limit of {Limits.LineLength:N0} bytes", _line);
        Unread.CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            _end += _utf8.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _isLast = _end < _buffer.Length;
        }
        catch (DecoderFallbackException)
        {
            throw new InputRefusedException("", "the file starts as UTF-16 or UTF-32 but does not go on so; save it again as UTF-8");
        }
    }
}
