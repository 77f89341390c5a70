using System.Collections.Concurrent;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.ByYear;
using PolicyAdmin.Files.CashValues;

namespace PolicyAdmin.Files.Tables;

/// <summary>Reads files relative to a folder, and each only once, even if it is refused.</summary>
public sealed class TablesInFolder(string folder) : TableFileReader
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _read = new();

    public override TableRates ReadMortality(TableFile file) => Once(file, () => MortalityFiles.Read(file with { Path = Full(file.Path) }).Rates);

    public override ScaleRates ReadScale(ScaleFile file) => Once(file, () => ScaleFiles.Read(file with { Path = Full(file.Path) }).Rates);

    public override CashValueRows ReadCashValues(string path, string? sheet) => Once((path, sheet), () => CashValueFiles.Read(Full(path), sheet));

    public override YearlyRates ReadCurve(YearlyRateFile file) =>
        Once((nameof(ReadCurve), file), () => CurveFiles.Read(file with { Path = Full(file.Path) }));

    public override YearlyRates ReadLapses(YearlyRateFile file) =>
        Once((nameof(ReadLapses), file), () => LapseFiles.Read(file with { Path = Full(file.Path) }));

    private string Full(string path) => Path.Combine(folder, path);

    private T Once<T>(object key, Func<T> read)
        where T : class => (T)_read.GetOrAdd(key, _ => new Lazy<object>(read)).Value;
}
