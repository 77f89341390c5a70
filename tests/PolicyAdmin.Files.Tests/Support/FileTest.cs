using System.IO.Compression;
using System.Text;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Tests.Support;

/// <summary>Gives each test a folder for the files that it writes.</summary>
public abstract class FileTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("policyadmin-files-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static void AssertRefused(string cause, Func<object> read) => Assert.Contains(cause, Assert.Throws<InputRefusedException>(read).Message, StringComparison.Ordinal);

    protected static void AssertOne(string part, IEnumerable<string> messages) => Assert.Single(messages, message => message.Contains(part, StringComparison.Ordinal));

    /// <summary>The text in an encoding, which with "+bom" after its name has a byte-order mark.</summary>
    protected static byte[] Encode(string text, string encoding) =>
        (encoding == "windows-1252" ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.GetEncoding(encoding.Split('+')[0])).GetBytes(encoding.EndsWith("+bom", StringComparison.Ordinal) ? $"\ufeff{text}" : text);

    protected static byte[] Gzipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    protected string Write(string text, string name = "file.csv") => Write(Encoding.UTF8.GetBytes(text), name);

    protected string Write(byte[] bytes, string name = "file.csv")
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
