using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace PolicyAdmin.Application.Reports;

public enum CellType
{
    Text,
    Whole,
    Date,
    Instant,
    Flag,
    Amount,
}

public sealed record ExportColumn(string Name, CellType Type, Func<object, object?> Read);

/// <summary>Records to write as they come, a row for each.</summary>
public sealed class ExportTable
{
    private static readonly JsonSerializerOptions Shapes = new(JsonOutput.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };

    private static readonly Dictionary<Type, CellType> Scalars = new()
    {
        [typeof(string)] = CellType.Text,
        [typeof(int)] = CellType.Whole,
        [typeof(long)] = CellType.Whole,
        [typeof(DateOnly)] = CellType.Date,
        [typeof(DateTimeOffset)] = CellType.Instant,
        [typeof(bool)] = CellType.Flag,
        [typeof(decimal)] = CellType.Amount,
    };

    private ExportTable(string name, List<ExportColumn> columns, IAsyncEnumerable<object?[]> rows)
    {
        Name = name;
        Columns = columns;
        Rows = rows;
    }

    public string Name { get; }

    public IReadOnlyList<ExportColumn> Columns { get; }

    /// <summary>Any cell may be null.</summary>
    public IAsyncEnumerable<object?[]> Rows { get; }

    /// <summary>
    /// The columns are the members that a record has in JSON, named in snake case as in the audit views.
    /// A member that is a record gives a column for each of its own, and a list is JSON in one cell.
    /// </summary>
    public static ExportTable Of(string name, Type recordType, IAsyncEnumerable<object> records)
    {
        var columns = ColumnsOf(recordType, "", record => record).ToList();
        return new ExportTable(name, columns, records.Select(record => columns.Select(column => column.Read(record)).ToArray()));
    }

    public static ExportTable Of<T>(string name, IAsyncEnumerable<T> records)
        where T : class => Of(name, typeof(T), records);

    private static IEnumerable<ExportColumn> ColumnsOf(Type type, string name, Func<object, object?> read)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (Scalars.TryGetValue(type, out var scalar))
            return [new ExportColumn(name, scalar, read)];
        if (type.IsEnum)
        {
            var names = Enum.GetValues(type).Cast<object>()
                .ToDictionary(choice => choice, choice => JsonNamingPolicy.CamelCase.ConvertName($"{choice}"));
            return [new ExportColumn(name, CellType.Text, record => read(record) is { } choice ? names[choice] : null)];
        }

        if (Shapes.GetTypeInfo(type) is not { Kind: JsonTypeInfoKind.Object } shape)
            return [new ExportColumn(name, CellType.Text, record => read(record) is { } value ? JsonOutput.Write(value) : null)];
        return shape.Properties.Where(member => member.Get is not null).SelectMany(member => ColumnsOf(
            member.PropertyType,
            $"{name}_{JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name)}".TrimStart('_'),
            record => read(record) is { } owner ? member.Get!(owner) : null));
    }
}
