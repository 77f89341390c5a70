using System.Numerics;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Host.Commands.Options;

/// <summary>JSON that the user names on the command line, where <c>-</c> is standard input.</summary>
internal static class JsonFile
{
    public const string StandardInput = "-";

    private const int MostBytes = 64 << 20;

    public static ReadOnlyMemory<byte> Read(string path)
    {
        if (path != StandardInput && !File.Exists(path))
            throw new InputRefusedException("", Directory.Exists(path) ? $"{path} is a folder; expected a file" : $"there is no file {path}");

        // Read in pieces, since a pipe has no length to check.
        using var source = path == StandardInput
            ? Console.OpenStandardInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream(source.CanSeek ? (int)Math.Min(source.Length, MostBytes) : 0);
        var piece = new byte[1 << 16];
        for (var count = source.Read(piece); count > 0; count = source.Read(piece))
        {
            if (bytes.Length + count > MostBytes)
                throw new InputRefusedException("", $"the input is larger than the limit of {MostBytes >> 20} MB");

            // Left to itself, it could grow to nearly twice the limit.
            if (bytes.Length + count > bytes.Capacity)
                bytes.Capacity = (int)BitOperations.RoundUpToPowerOf2((uint)(bytes.Length + count));
            bytes.Write(piece, 0, count);
        }

        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    /// <summary>Reads the tables that a JSON file names, relative to that file.</summary>
    public static TableFileReader TablesBeside(string path) => new TablesInFolder(Path.GetDirectoryName(path) ?? "");
}
