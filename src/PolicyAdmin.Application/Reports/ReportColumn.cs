namespace PolicyAdmin.Application.Reports;

public enum ColumnKind
{
    /// <summary>Words, a choice, a date, an instant or a year.</summary>
    Text,

    /// <summary>A count or an amount, which stands to the right.</summary>
    Number,

    /// <summary>A sentence.</summary>
    Prose,

    /// <summary>A name as a program knows it.</summary>
    Code,

    /// <summary>A policy's number, which the console links to its page.</summary>
    Policy,
}

/// <summary>A column of a report's table for people.</summary>
public sealed record ReportColumn(string Heading, ColumnKind Kind, Func<object, object?> ValueOf);
