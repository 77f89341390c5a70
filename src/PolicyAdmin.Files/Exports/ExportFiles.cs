using PolicyAdmin.Application.Reports;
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

    /// <summary>Writes in the format of the path's ending, and gives the number of rows. The path gets the whole file or stays as it was.</summary>
    public static async Task<long> WriteAsync(ExportTable table, string path, CancellationToken cancellation)
    {
        if (!Writers.TryGetValue(Path.GetExtension(path), out var write))
            throw new InputRefusedException("--out", $"found \"{Fault.Excerpt(path)}\"; expected a name that ends in {string.Join(", ", Writers.Keys)}");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (!Directory.Exists(folder))
            throw new InputRefusedException("--out", $"there is no folder {folder}");

        var partial = Path.Combine(folder, $".export-{Guid.NewGuid():N}.partial");
        try
        {
            long rows;
            await using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                rows = await write(table, stream, cancellation);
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
