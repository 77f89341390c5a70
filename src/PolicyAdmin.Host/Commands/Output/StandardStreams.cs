using System.Text;

namespace PolicyAdmin.Host.Commands.Output;

/// <summary>
/// Escapes the control characters of all that goes through <see cref="Console"/>, logs included. So no text can steer the terminal,
/// and a line break inside a value cannot fake a line of output. The program starts a line of its own with <c>WriteLine</c>, never with <c>\n</c>.
/// </summary>
internal static class StandardStreams
{
    /// <summary>For laid-out text whose parts were escaped already.</summary>
    public static TextWriter RawOutput { get; } = Console.Out;

    /// <inheritdoc cref="RawOutput"/>
    public static TextWriter RawError { get; } = Console.Error;

    public static void EscapeControlCharacters()
    {
        Console.SetOut(new EscapingWriter(RawOutput));
        Console.SetError(new EscapingWriter(RawError));
    }

    private sealed class EscapingWriter(TextWriter raw) : TextWriter
    {
        public override Encoding Encoding => raw.Encoding;

        public override void Write(char value) => raw.Write(ControlCharacters.Escape(value.ToString()));

        public override void Write(string? value)
        {
            // A logger writes each entry in one piece, with the end of its line.
            if (value?.EndsWith(NewLine, StringComparison.Ordinal) == true)
                WriteLine(value[..^NewLine.Length]);
            else
                raw.Write(ControlCharacters.Escape(value ?? ""));
        }

        public override void WriteLine() => raw.WriteLine();

        public override void WriteLine(string? value) => raw.WriteLine(ControlCharacters.Escape(value ?? ""));

        public override void Flush() => raw.Flush();
    }
}
