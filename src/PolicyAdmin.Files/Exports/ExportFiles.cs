using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Exports;

public static class ExportFiles
{
    private static readonly Dictionary<string, Func<ExportTable, Stream, CancellationToken, Task<long>>> Writers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = CsvExport.WriteAsync,
        [".xlsx"] = ExcelExport.WriteAsync,
        [".parquet"] = ParquetExport.WriteAsync,
    };

    /// <summary>Why nothing can be exported to this path, or null where something can.</summary>
    public static string? Misfit(string path) =>
        !Writers.ContainsKey(Path.GetExtension(path)) ? $"found \"{Fault.Excerpt(path)}\"; expected a name that ends in {string.Join(", ", Writers.Keys)}"
        : Path.GetDirectoryName(Path.GetFullPath(path)) is var folder && !Directory.Exists(folder) ? $"there is no folder {folder}"
        : null;

    /// <summary>Writes in the format of the path's ending, and gives the number of rows. The path gets the whole file or stays as it was.</summary>
    public static async Task<long> WriteAsync(ExportTable table, string path, CancellationToken cancellation)
    {
        if (Misfit(path) is { } misfit)
            throw new InputRefusedException("--out", misfit);

        var partial = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, $".export-{Guid.NewGuid():N}.partial");
        try
        {
            long rows;
            await using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                rows = await Writers[Path.GetExtension(path)](table, stream, cancellation);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
            return rows;
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
