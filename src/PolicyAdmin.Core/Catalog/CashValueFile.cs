using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads the members <c>file</c> and <c>sheet</c> of a table of cash values.</summary>
internal static class CashValueFile
{
    /// <summary>The file's rows in order; or null, with faults recorded.</summary>
    public static IReadOnlyList<CashValueRow>? Read(JsonFields cashValue, TableFileReader? files, List<string> warnings)
    {
        var file = new NamedFile(cashValue, "give the values inline, as rows");
        if (!file.CanBeReadBy(files) || file.Read(path => files.ReadCashValues(path, file.Sheet)) is not { } table)
            return null;

        warnings.AddRange(file.WithPath(table.Warnings));
        return table.Rows;
    }
}
