using System.IO.Compression;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>Unpacks a gzipped file once, since its readers go through it several times.</summary>
internal static class Gzip
{
    private const int BufferSize = 1 << 16;

    public static bool IsPacked(Stream stream) => TextFile.Start(stream) is [0x1F, 0x8B, 8, _];

    /// <summary>The name that the file had before it was packed.</summary>
    public static string InnerName(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>Gives a temporary file, which is gone once it is closed.</summary>
    public static FileStream Unpack(Stream packed, string path, long mostBytes)
    {
        FileStream? unpacked = null;
        try
        {
            unpacked = TemporaryFile();
            Copy(packed, unpacked, path, mostBytes);
            unpacked.Position = 0;
            return unpacked;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or InputRefusedException)
        {
            unpacked?.Dispose();
            throw error as InputRefusedException ?? new InputRefusedException("", error is InvalidDataException
                ? $"{path} is gzipped, but damaged or cut short; copy it again"
                : $"{path} could not be unpacked into {Path.GetTempPath()} ({error.Message}); unpack it first");
        }
    }

    private static FileStream TemporaryFile()
    {
        var name = Path.GetTempFileName();
        var file = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, BufferSize);

        // An open file needs no name, and without one no policies stay on the disk if the process is killed.
        File.Delete(name);
        return file;
    }

    /// <summary>A file that was cut short throws only because Directory.Build.props turns on strict validation.</summary>
    private static void Copy(Stream packed, FileStream unpacked, string path, long mostBytes)
    {
        using var gzip = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[BufferSize];
        for (int count; (count = gzip.Read(buffer)) > 0; unpacked.Write(buffer, 0, count))
        {
            if (unpacked.Position + count > mostBytes)
                throw new InputRefusedException("", $"{path} unpacks to more than the limit of {mostBytes >> 20:N0} MB");
        }

        if (unpacked.Position == 0)
            throw new InputRefusedException("", $"{path} is empty");
    }
}
