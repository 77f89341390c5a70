using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>
/// Reads a row as release 0.1.0 did, mistakes included, so that intake knows a row that it stored then.
/// It need only be exact for rows that 0.1.0 accepted. Nothing that it makes is ever stored.
/// </summary>
internal sealed class FirstReading
{
    private readonly RowEvents _events;
    private readonly WorkbookRows? _workbook;
    private readonly FieldReader[] _watched;
    private readonly bool _anyRowMayDiffer;

    private FirstReading(List<FieldReader> first, ColumnMapping today, RowFile source, ProductCodes products)
    {
        _events = new RowEvents(first, products, Read, new Terms(monthly: null));
        _workbook = source as WorkbookRows;
        foreach (var reader in first)
        {
            // One odd cell used to settle a column, where an option is needed now.
            if (today.ReaderOf(reader.Field) is { } seen)
                reader.Follow(seen, seen.Numbers.MarkOfLongFractions ?? seen.Mark, seen.Dates.ShownOrder ?? seen.Order);
        }

        var now = today.Readers.FindAll(reader => reader.Field != PolicyField.Status && reader.Field != PolicyField.ExitDate);
        _anyRowMayDiffer = _workbook is { CountsDaysFrom1904: true }
            || now.Exists(HasHeadingWithNewMeaning)
            || !now.Select(Form).SequenceEqual(first.Select(Form));
        bool MayHaveCellsWithNewMeaning(PolicyField field) =>
            field.Name is "mortalityPercent" or "riskClass" or "reference" || (field.IsTerm && _workbook is not null);
        _watched = [.. now.Where(reader => MayHaveCellsWithNewMeaning(reader.Field))];
    }

    /// <summary>Null where 0.1.0 refused the whole file. Today's readers must have decided their forms.</summary>
    public static FirstReading? Of(
        HeadingRows headings, FieldChoices choices, WrittenForms forms, ColumnMapping today, RowFile source, ProductCodes products)
    {
        // It knew one row of headings, fewer headings, and only the fields of the issue.
        static Dictionary<PolicyField, string> Known(Dictionary<PolicyField, string> given) =>
            given.Where(pair => pair.Key.IsOfIssue).ToDictionary();
        ColumnMapping first;
        try
        {
            first = new ColumnMapping(headings.PlainColumns, new FieldChoices(Known(choices.Map), Known(choices.Set)), forms);
        }
        catch (InputRefusedException)
        {
            return null;
        }

        // A heading did not change the meaning of a rating or a term.
        FieldReader AsItWas(FieldReader reader) =>
            reader.Column is { } column && (reader.Field.Kind == FieldKind.Percent || reader.Field.IsTerm)
                ? new FieldReader(reader.Field, new Column(column.Index, ""), default, forms)
                : reader;
        return first.Faults.Count == 0 ? new FirstReading(first.Readers.ConvertAll(AsItWas), today, source, products) : null;
    }

    /// <summary>Adds the first reading to a row's record, where that is another event than today's.</summary>
    public RowRecord AddTo(RowRecord record)
    {
        if (!_anyRowMayDiffer && record.Faults.Count == 0 && !HasCellWithNewMeaning(record.Row))
            return record;
        var first = _events.Make(record.Row).Json;
        return first.Span.SequenceEqual(record.Json.Span) ? record : record with { FirstReading = first };
    }

    private static (PolicyField, int?, DecimalMark, DateOrder) Form(FieldReader reader) =>
        (reader.Field, reader.Column?.Index, reader.Mark, reader.Order);

    private static bool HasHeadingWithNewMeaning(FieldReader reader) =>
        reader.Column is { } column
        && (column.FullName != column.Name || PolicyWords.SaysToAge(column.Name) || PolicyWords.SaysExtra(column.Name));

    private bool HasCellWithNewMeaning(Row row)
    {
        foreach (var reader in _watched)
        {
            var cell = reader.CellIn(row);
            if ((reader.Field.IsTerm && cell.Format is not null) || Vocabulary.MeansNoValue(cell.Text) || Ratings.ShowsPlus(cell))
                return true;
        }

        return false;
    }

    private FieldValue Read(FieldReader reader, Row row)
    {
        // It saw neither a cell's format nor that day numbers count from 1904.
        var cell = reader.CellIn(row) with { Format = null, CountsDaysFrom1904 = false };
        var wasMoved = cell.Kind == CellKind.Date && _workbook!.MovesDateAt(row.Line, reader.Column!.Index);
        var wasEmpty = cell.Text is "NULL" or "null" or "NA" or "N/A" or "n/a" or "NaN" or "nan";
        return reader.Field.Kind switch
        {
            FieldKind.Date when wasMoved && Dates.Parse(cell.Text) is { } date =>
                new FieldValue(date.AddDays(-WorkbookRows.DaysFrom1900To1904).Iso()),
            FieldKind.Percent => reader.Read(new Cell(cell.Text.TrimStart('+'), cell.Kind)),
            FieldKind.Key when cell.Text is "NULL" or "null" => default,
            FieldKind.RiskClass when !wasEmpty && Vocabulary.MeansNoValue(cell.Text) => new FieldValue(cell.Text),
            _ => reader.Read(cell),
        };
    }
}
