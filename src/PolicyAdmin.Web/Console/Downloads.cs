using PolicyAdmin.Web.Api;

namespace PolicyAdmin.Web.Console;

/// <summary>A run's files, as <c>policyadmin export</c> writes them.</summary>
internal static class Downloads
{
    public static readonly (string Ending, string Name, string ContentType)[] Formats =
    [
        ("csv", "CSV", "text/csv; charset=utf-8"),
        ("xlsx", "Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        ("parquet", "Parquet", "application/vnd.apache.parquet"),
    ];

    public static async Task<IResult> GetAsync(
        AskedReport asked, string ending, ReportQueries queries, IFileFormats files, HttpResponse response, CancellationToken cancellation)
    {
        var contentType = Formats.FirstOrDefault(format => format.Ending == ending).ContentType
            ?? throw new NotFoundException("A run has no such file.");
        var report = asked.Report;
        var query = await queries.OfAsync(asked.Arguments, cancellation);
        var table = ExportTable.Of(report.Name, report.RowType, report.ReadAsync(query, cancellation));
        var fileName = $"run-{query.Heading.Run?.Id}-{query.Heading.Run?.Date.Iso()}-{report.Name}.{ending}";
        response.Headers.CacheControl = "no-store";
        var heading = await report.HeadingAsync(query, int.MaxValue, cancellation) ?? query.Heading;
        heading.AddTo(response.Headers);
        if (ending == "csv")
            return TypedResults.Stream(body => files.WriteCsvAsync(table, body, cancellation), contentType, fileName);

        // Excel may refuse a table at its millionth row, and the reader should get that reason and not half a file.
        var path = Path.Combine(FolderUntilSent(response), fileName);
        await files.WriteFileAsync(table, path, cancellation);
        return TypedResults.File(File.OpenRead(path), contentType, fileName);
    }

    private static string FolderUntilSent(HttpResponse response)
    {
        var folder = Directory.CreateTempSubdirectory("policyadmin-download-");
        response.OnCompleted(() =>
        {
            folder.Delete(recursive: true);
            return Task.CompletedTask;
        });
        return folder.FullName;
    }
}
