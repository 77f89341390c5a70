using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>
/// Reads the files that a basis or a product names, or throws <see cref="Input.InputRefusedException"/>. Only the command line supplies one.
/// </summary>
public abstract class TableFileReader
{
    public abstract TableRates ReadMortality(TableFile file);

    public abstract ScaleRates ReadScale(ScaleFile file);

    public abstract CashValueRows ReadCashValues(string path, string? sheet);

    /// <summary>The spot rates for the terms of 1, 2 and more years.</summary>
    public abstract YearlyRates ReadCurve(YearlyRateFile file);

    /// <summary>The lapse rates of policy years 1, 2 and so on.</summary>
    public abstract YearlyRates ReadLapses(YearlyRateFile file);
}

/// <summary>An improvement scale in a file, and the part of the file to read.</summary>
public sealed record ScaleFile(string Path, string? Column = null, string? Sheet = null);

/// <summary>A table of cash values as it was read, and what looked odd.</summary>
public sealed record CashValueRows(IReadOnlyList<CashValueRow> Rows, IReadOnlyList<string> Warnings);
