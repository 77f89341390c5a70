using System.Text;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>Finds a text file's encoding.</summary>
internal static class TextFile
{
    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    private const int BufferSize = 1 << 16;

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding that the first bytes show, if they show one.</summary>
    public static Encoding? MarkedEncoding(Stream stream) => Start(stream) switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Utf8,
        [0xFF, 0xFE, 0, 0] => new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] or [not 0, 0, _, 0] => new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, not 0, 0, _] => new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
        _ => null,
    };

    /// <summary>With no mark, a file is UTF-8 if all of it can be, and else Windows-1252.</summary>
    public static Encoding EncodingOf(Stream stream) => MarkedEncoding(stream) ?? (IsUtf8(stream) ? Utf8 : Windows1252);

    public static TextReader Read(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new CheckedReader(new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferSize, leaveOpen: true));
    }

    /// <summary>The first character that is not white space, which tells XML and JSON from rows.</summary>
    public static char FirstCharacter(Stream stream)
    {
        var encoding = MarkedEncoding(stream) is { } marked ? Encoding.GetEncoding(marked.CodePage) : Encoding.Latin1;
        var start = encoding.GetString(Start(stream, 4096)).AsSpan().TrimStart('\ufeff').TrimStart();
        return start.IsEmpty ? ' ' : start[0];
    }

    public static byte[] Start(Stream stream, int length = 4)
    {
        var start = new byte[length];
        stream.Position = 0;
        var count = stream.ReadAtLeast(start, length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..count];
    }

    private static bool IsUtf8(Stream stream)
    {
        var (bytes, characters, decoder) = (new byte[BufferSize], new char[BufferSize + 4], Utf8.GetDecoder());
        try
        {
            for (var count = 1; count > 0;)
            {
                count = stream.Read(bytes);
                decoder.GetChars(bytes, 0, count, characters, 0, flush: count == 0);
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    /// <summary>Stops at an endless line or at binary content, before a parser has gathered it in memory.</summary>
    private sealed class CheckedReader(StreamReader text) : TextReader
    {
        private int _lineLength;

        public override int Read(char[] buffer, int index, int count)
        {
            try
            {
                var read = buffer.AsSpan(index, text.Read(buffer, index, Math.Min(count, BufferSize)));
                if (read.Contains('\0'))
                    throw new InputRefusedException("", "the file holds binary data; expected CSV, text or an Excel workbook");
                var firstBreak = read.IndexOfAny('\r', '\n');
                _lineLength += firstBreak < 0 ? read.Length : firstBreak;
                if (_lineLength > Limits.LineLength)
                    throw new InputRefusedException("", $"a line is longer than the limit of {Limits.LineLength:N0} characters");
                if (firstBreak >= 0)
                    _lineLength = read.Length - 1 - read.LastIndexOfAny('\r', '\n');
                return read.Length;
            }
            catch (DecoderFallbackException)
            {
                throw new InputRefusedException("", $"the file starts as {text.CurrentEncoding.WebName} but does not go on so; save it again as UTF-8");
            }
        }

        public override int Read()
        {
            var one = new char[1];
            return Read(one, 0, 1) == 0 ? -1 : one[0];
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                text.Dispose();
            base.Dispose(disposing);
        }
    }
}
