using System.Globalization;
using Parquet;
using Parquet.Schema;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Core;

namespace PolicyAdmin.Files.Exports;

internal static class ParquetExport
{
    private const int RowsInGroup = 50_000;

    public static async Task<long> WriteAsync(ExportTable table, Stream output, CancellationToken cancellation)
    {
        var fields = table.Columns.Select(Field).ToList();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output, cancellationToken: cancellation);
        var count = 0L;
        await foreach (var rows in table.Rows.Chunk(RowsInGroup).WithCancellation(cancellation))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (index, column) in table.Columns.Index())
            {
                Task Write<T>(Func<object, T> convert)
                    where T : struct => group.WriteAsync<T>(fields[index], Array.ConvertAll(rows, row => row[index] is { } cell ? convert(cell) : default(T?)).AsMemory(), cancellationToken: cancellation);

                await (column.Type switch
                {
                    CellType.Text => group.WriteAsync(fields[index], Array.ConvertAll(rows, row => (string?)row[index])),
                    CellType.Whole => Write(cell => Convert.ToInt64(cell, CultureInfo.InvariantCulture)),
                    CellType.Date => Write(cell => ((DateOnly)cell).ToDateTime(default, DateTimeKind.Utc)),
                    CellType.Instant => Write(cell => ((DateTimeOffset)cell).UtcDateTime),
                    CellType.Flag => Write(cell => (bool)cell),
                    _ => Write(cell => (decimal)cell),
                });
            }

            count += rows.Length;
        }

        return count;
    }

    private static DataField Field(ExportColumn column) => column.Type switch
    {
        CellType.Text => new DataField<string?>(column.Name),
        CellType.Whole => new DataField<long?>(column.Name),
        CellType.Date => new DateTimeDataField(column.Name, DateTimeFormat.Date, isNullable: true),
        CellType.Instant => new DateTimeDataField(column.Name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros, isNullable: true),
        CellType.Flag => new DataField<bool?>(column.Name),
        _ => new DecimalDataField(column.Name, precision: 28, scale: Money.MaxDecimals, isNullable: true),
    };
}
