namespace PolicyAdmin.Core.Assumptions;

/// <summary>What the rows of a select table stand for.</summary>
public enum SelectBy
{
    IssueAge,
    AttainedAge,
}

/// <summary>What a column of a table holds, where its heading does not say.</summary>
public enum TableValues
{
    Q,
    P,
    L,
    PerMille,

    /// <summary>Central death rates: deaths for each year lived.</summary>
    M,
}

/// <summary>A mortality table in a file, and the part of the file to read.</summary>
public sealed record TableFile(
    string Path, string? Column = null, string? Sheet = null, SelectBy? SelectBy = null, TableValues? Values = null, RowFilter? Where = null);

/// <summary>A table as it was read: q by attained age, its select rates if any, and what looked odd.</summary>
public sealed record TableRates(int FirstAge, IReadOnlyList<double> Q, SelectRates? Select, IReadOnlyList<string> Warnings);

/// <summary>One row for each age at issue from <paramref name="FirstAge"/>, one rate for each policy year; null where the table has none.</summary>
public sealed record SelectRates(int FirstAge, IReadOnlyList<IReadOnlyList<double?>> Q);
