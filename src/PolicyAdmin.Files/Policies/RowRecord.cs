using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>A record of a spreadsheet. It keeps its cells, in case it must be written to the file of refusals.</summary>
internal sealed record RowRecord(long Line, ReadOnlyMemory<byte> Json, IReadOnlyList<Fault> Faults, decimal? SumAssured, ProductFacts? Product, Row Row)
    : ImportRecord(Line, Json, Faults, SumAssured, Product)
{
    public override int Size => Json.Length + Row.Cells.Sum(cell => cell.Text.Length);
}
