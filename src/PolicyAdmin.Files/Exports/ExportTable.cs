namespace PolicyAdmin.Files.Exports;

/// <summary>The type of a column, and in each summary that of its cells. Any cell may be null.</summary>
public enum CellType
{
    /// <summary><see cref="string"/></summary>
    Text,

    /// <summary><see cref="long"/> or <see cref="int"/></summary>
    Whole,

    /// <summary><see cref="DateOnly"/></summary>
    Date,

    /// <summary><see cref="DateTimeOffset"/></summary>
    Instant,

    /// <summary><see cref="bool"/></summary>
    Flag,

    /// <summary><see cref="decimal"/>, with its currency's number of decimals</summary>
    Amount,
}

public sealed record ExportColumn(string Name, CellType Type);

/// <summary>Rows to write as they come, each with a cell for every column.</summary>
public sealed record ExportTable(string Name, IReadOnlyList<ExportColumn> Columns, IAsyncEnumerable<object?[]> Rows);
