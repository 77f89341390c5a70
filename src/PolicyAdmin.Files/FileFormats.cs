using PolicyAdmin.Application;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Files.Exports;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files;

public sealed class FileFormats : IFileFormats
{
    public ImportFile OpenImport(ImportOptions options, IReadOnlyDictionary<string, ProductFacts> products, CancellationToken cancellation)
    {
        var stream = Limits.Open(options.Path, Limits.LargeFileBytes);
        try
        {
            var isJson = Path.GetExtension(options.Name).ToLowerInvariant() switch
            {
                ".json" or ".jsonl" or ".ndjson" => true,
                _ => TextFile.FirstCharacter(stream) is '{' || (TextFile.FirstCharacter(stream) is '[' && !options.Name.EndsWith("sv", StringComparison.OrdinalIgnoreCase)),
            };
            var codes = new ProductCodes(products);
            return isJson ? new EventFile(stream, options, codes, cancellation) : new PolicySheet(stream, options, codes, cancellation);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public TypedNumber ReadNumber(string field, string text, Product? product, int? age = null) => TypedNumbers.Read(field, text, product, age);

    public Task WriteCsvAsync(ExportTable table, Stream output, CancellationToken cancellation) => CsvExport.WriteAsync(table, output, cancellation);

    public Task<long> WriteFileAsync(ExportTable table, string path, CancellationToken cancellation) => ExportFiles.WriteAsync(table, path, cancellation);
}
