using PolicyAdmin.Core;
using PolicyAdmin.Files.Exports;
using PolicyAdmin.Host.Api;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>A run's files, as <c>policyadmin export</c> writes them.</summary>
internal static class Downloads
{
    public static readonly (string Name, string Content)[] Tables =
    [
        ("reserves", "A row for each policy and method"),
        ("schedules", "A row for each policy, method and policy year"),
        ("premiums", "Every premium record that the run knew of"),
        ("summary", "Totals by product, basis, method and year of issue"),
        ("exceptions", "The policies that could not be valued"),
    ];

    public static readonly (string Ending, string Name, string ContentType)[] Formats =
    [
        ("csv", "CSV", "text/csv; charset=utf-8"),
        ("xlsx", "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        ("parquet", "Parquet", "application/vnd.apache.parquet"),
    ];

    public static async Task<IResult> GetAsync(long id, string name, string ending, Book book, HttpResponse response, CancellationToken cancellation)
    {
        var contentType = Formats.FirstOrDefault(format => format.Ending == ending).ContentType ?? throw NoSuchFile();
        var run = await book.Runs.CompletedAsync(id, cancellation);
        var table = name switch
        {
            "reserves" => ExportTable.Of(name, book.Reserves.ReservesAsync(run, "", cancellation)),
            "schedules" => ExportTable.Of(name, book.Reserves.SchedulesAsync(run, cancellation)),
            "premiums" => ExportTable.Of(name, book.Policies.PremiumsAsync(null, run.CutOff, cancellation)),
            "summary" => ExportTable.Of(name, (await book.Reports.SummaryAsync(run, cancellation)).ToAsyncEnumerable()),
            "exceptions" => ExportTable.Of(name, book.Runs.NotesAsync(run, Core.Valuation.NoteKind.Exception, 0, cancellation)),
            _ => throw NoSuchFile(),
        };

        var fileName = $"run-{id}-{run.Date.Iso()}-{name}.{ending}";
        response.Headers.CacheControl = "no-store";
        ReportHeading.Of(run, book).AddTo(response.Headers);
        return ending == "csv"
            ? TypedResults.Stream(body => CsvExport.WriteAsync(table, body, cancellation), contentType, fileName)
            : TypedResults.File(await WrittenWholeAsync(table, fileName, response, cancellation), contentType, fileName);
    }

    /// <summary>Excel may refuse a table at its millionth row, and the reader should get that reason and not half a file.</summary>
    private static async Task<FileStream> WrittenWholeAsync(ExportTable table, string fileName, HttpResponse response, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("policyadmin-download-");
        response.OnCompleted(() =>
        {
            folder.Delete(recursive: true);
            return Task.CompletedTask;
        });
        var path = Path.Combine(folder.FullName, fileName);
        await ExportFiles.WriteAsync(table, path, cancellation);
        return File.OpenRead(path);
    }

    private static NotFoundException NoSuchFile() => new("A run has no such file.");
}
