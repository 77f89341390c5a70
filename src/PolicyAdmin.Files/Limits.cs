using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files;

/// <summary>The most that a file may hold. docs/limits.md states the same figures.</summary>
internal static class Limits
{
    /// <summary>For a file that is read whole: any table of rates or of cash values.</summary>
    public const long SmallFileBytes = 32L << 20;

    public const int SmallFileCells = 2_000_000;

    /// <summary>For a file that is streamed: policies or events.</summary>
    public const long LargeFileBytes = 64L << 30;

    /// <summary>Characters in a line or cell, and bytes in an event.</summary>
    public const int LineLength = 1 << 20;

    public const int Columns = 2_000;

    public const int SheetRows = 1 << 20;

    public const int XmlDepth = 32;

    public const long UnpackedWorkbookBytes = 2L << 30;

    /// <summary>For a workbook's shared text and styles, which are held in memory.</summary>
    public const long UnpackedPartBytes = 256L << 20;

    /// <summary>Opens a file that can be read more than once and is within <paramref name="mostBytes"/>, also when unpacked.</summary>
    public static FileStream Open(string path, long mostBytes)
    {
        if (!File.Exists(path))
            throw new InputRefusedException("", Directory.Exists(path) ? $"{path} is a folder; expected a file" : $"there is no file {path}");

        // Excel keeps a file that it shows open for writing.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        var fault = !stream.CanSeek ? "is a pipe, which cannot be read twice; save it to a file first"
            : stream.Length == 0 ? "is empty"
            : stream.Length > mostBytes ? $"has {stream.Length:N0} bytes; the limit is {mostBytes >> 20:N0} MB"
            : null;
        if (fault is null && !Gzip.IsPacked(stream))
            return stream;
        using (stream)
            return fault is null ? Gzip.Unpack(stream, path, mostBytes) : throw new InputRefusedException("", $"{path} {fault}");
    }
}
