using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Warns of the columns that were not read, but suggest that a term is not the years it was read as.</summary>
internal sealed partial class TermHints(ColumnMapping mapping, IReadOnlyList<Row> firstRows)
{
    private readonly FieldReader? _terms = mapping.ReaderOf(PolicyField.TermYears);
    private readonly FieldReader _issueDates = mapping.ReaderOf(PolicyField.IssueDate)!;

    public IEnumerable<string> Warnings()
    {
        foreach (var column in mapping.Unused)
        {
            var number = column.Index + 1;
            var before = mapping.Readers.Find(reader => reader.Field.InMonths is not null && reader.Column?.Index == column.Index - 1);
            if (before is not null && HeadingRows.IsMonthsUnit(new Cell(column.FullName)))
            {
                yield return $"{column} is not read. If it holds the months that go with {before.Place}, "
                    + $"give --map {before.Field.InMonths!.Label}={number}";
            }
            else if ((before ?? _terms) is { Column: not null } terms && HoldsUnits(column))
            {
                yield return $"{column} is not read, but says months, and {terms.Place} was read as years. "
                    + "Write the unit in the term's own cell, as in 24 months";
            }
            else if (before is not null && UnitHeading().IsMatch(column.Key) && firstRows.Any(row => PolicyWords.SaysToAge(row[column.Index].Text)))
            {
                yield return $"{column} is not read, but says that some terms run to an age, and {before.Place} was read as years. "
                    + "Write that in the term's own cell, as in to age 65";
            }
            else if (!mapping.IsSettled(PolicyField.EndDate) && MayEndTerms(column))
            {
                yield return $"{column} is not read, but looks like endDate, which gives the term. "
                    + $"If it is, give --map endDate={number}; if not, --map endDate= ends this warning";
            }
        }
    }

    private bool HoldsUnits(Column column)
    {
        var headingSaysUnit = UnitHeading().IsMatch(column.Key);
        return firstRows
            .Select(row => row[column.Index])
            .Any(cell => HeadingRows.IsMonthsUnit(cell) || (headingSaysUnit && cell.Text is "M" or "B"));
    }

    /// <summary>
    /// "Jatuh tempo" is a maturity, but also the day that a premium is due. Under any heading, dates may show terms to
    /// be months.
    /// </summary>
    private bool MayEndTerms(Column column)
    {
        if (!mapping.IsSettled(PolicyField.TermYears))
            return column.Key is "jatuhtempo" or "tanggaljatuhtempo" or "tgljatuhtempo";
        return _terms is not null && firstRows.Count(row => EndsTermInMonths(row, column)) * 2 > firstRows.Count;
    }

    private bool EndsTermInMonths(Row row, Column column) =>
        WrittenDate.Of(row[column.Index]).With(_issueDates.Order) is { } end
        && WrittenDate.Of(_issueDates.CellIn(row)).With(_issueDates.Order) is { } issue
        && WrittenTerm.Of(_terms!.CellIn(row), TermUnit.Unstated) is { Unit: TermUnit.Unstated } term
        && Terms.MonthsBetween(issue, end) == term.Count;

    [GeneratedRegex("(term|tenor|period)(unit|uom|type|basis)|satuan")]
    private static partial Regex UnitHeading();
}
