using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>A yield curve or a lapse table in a file, and what the user says of it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Column">The rates' heading, or their column's number from 1.</param>
/// <param name="Sheet">The workbook's sheet.</param>
/// <param name="Percent">Whether 5 with no percent sign means 5%; null where the file must show it.</param>
public sealed record YearlyRateFile(string Path, string? Column = null, string? Sheet = null, bool? Percent = null)
{
    /// <summary>The rates of the file that <paramref name="fields"/> names; or null, with faults recorded.</summary>
    internal static double[]? Read(
        JsonFields fields,
        TableFileReader? files,
        Func<TableFileReader, YearlyRateFile, YearlyRates> read,
        string inlineRemedy,
        List<string> warnings)
    {
        var file = new NamedFile(fields, inlineRemedy);
        var column = fields["column"].ColumnName();
        var percent = fields["percent"].Boolean();
        if (!file.CanBeReadBy(files) || fields["column"].Spoils(column) || fields["percent"].Spoils(percent))
            return null;
        if (file.Read(path => read(files, new YearlyRateFile(path, column, file.Sheet, percent))) is not { } found)
            return null;

        warnings.AddRange(file.WithPath(found.Warnings));
        return [.. found.Rates];
    }
}

/// <summary>A rate for each year from 1, and what looked odd in their file.</summary>
public sealed record YearlyRates(IReadOnlyList<double> Rates, IReadOnlyList<string> Warnings)
{
    public const int MostYears = 200;
}
