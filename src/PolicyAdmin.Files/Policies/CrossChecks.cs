using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Compares a cell that is not empty with the terms that its row would be stored with, and warns or refuses.</summary>
internal delegate void CrossCheck(RowValues row, Column column, Cell cell);

/// <summary>
/// Holds each loan and annuity against the columns that are not stored, but say what its terms are.
/// It sees every row, since one odd loan may stand far down a list.
/// </summary>
internal sealed class CrossChecks
{
    private readonly List<(ProductKind Kind, Column Column, CrossCheck Check)> _checks = [];

    public CrossChecks(ColumnMapping mapping, HashSet<ProductKind> kinds, IReadOnlyList<Row> firstRows)
    {
        var (loans, annuities, premiums) = (new LoanColumns(mapping, firstRows), new AnnuityColumns(mapping), new RegularPremiums(mapping));
        foreach (var kind in kinds.Where(kind => kind is ProductKind.Loan or ProductKind.Annuity))
        {
            foreach (var column in mapping.Unused)
                Add(kind, column, premiums.CheckOf(column) ?? (kind == ProductKind.Loan ? loans.CheckOf(column) : annuities.CheckOf(column)));
            foreach (var reader in mapping.Readers.Where(reader => reader.Column is not null))
                Add(kind, reader.Column!, premiums.CheckOf(reader) ?? (kind == ProductKind.Annuity ? annuities.CheckOf(reader) : null));
        }
    }

    /// <summary>The numbers that a cell may be. Nothing has settled the decimal mark of a column that is not read.</summary>
    public static IEnumerable<decimal> NumbersIn(Cell cell)
    {
        var number = WrittenNumber.Of(cell);
        foreach (var text in new[] { number.WithPoint, number.WithComma })
        {
            if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e20m)
                yield return value;
        }
    }

    /// <summary>Whether the column's meaning is known here, so that a guess at it would only mislead.</summary>
    public bool Covers(Column column) => _checks.Exists(check => check.Column == column);

    /// <summary>The row's terms must be settled.</summary>
    public void Apply(RowValues values, Row row)
    {
        if (values.Faults.Count > 0)
            return;
        foreach (var (kind, column, check) in _checks)
        {
            var cell = row[column.Index];
            if (kind == values.Product?.Kind && cell.Text is not ("" or "-" or "–") && !Vocabulary.MeansNoValue(cell.Text))
                check(values, column, cell);
        }
    }

    private void Add(ProductKind kind, Column column, CrossCheck? check)
    {
        if (check is not null)
            _checks.Add((kind, column, check));
    }
}
