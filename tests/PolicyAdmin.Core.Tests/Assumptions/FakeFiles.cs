using PolicyAdmin.Core.Assumptions;

namespace PolicyAdmin.Core.Tests.Assumptions;

/// <summary>Answers for the kinds of file that a test gives it.</summary>
internal sealed class FakeFiles : TableFileReader
{
    public Func<TableFile, TableRates>? Mortality { get; init; }

    public Func<ScaleFile, ScaleRates>? Scale { get; init; }

    public Func<string, string?, CashValueRows>? CashValues { get; init; }

    public Func<YearlyRateFile, YearlyRates>? Curve { get; init; }

    public Func<YearlyRateFile, YearlyRates>? Lapses { get; init; }

    public override TableRates ReadMortality(TableFile file) => Mortality!(file);

    public override ScaleRates ReadScale(ScaleFile file) => Scale!(file);

    public override CashValueRows ReadCashValues(string path, string? sheet) => CashValues!(path, sheet);

    public override YearlyRates ReadCurve(YearlyRateFile file) => Curve!(file);

    public override YearlyRates ReadLapses(YearlyRateFile file) => Lapses!(file);
}
