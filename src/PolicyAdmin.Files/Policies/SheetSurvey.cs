using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>The first pass over a sheet: it tells policies from totals and notes, and shows each reader its cells.</summary>
internal sealed class SheetSurvey
{
    private const int MostLinesNamed = 5;

    private readonly RowFile _source;
    private readonly HeadingRows _headings;
    private readonly ProductCodes _products;
    private readonly FieldReader _policyNumber;
    private readonly List<CellWarnings> _cells;
    private readonly List<Row> _skipped = [];
    private readonly List<Row> _notesOnMonths;
    private readonly Evidence _hidden = new();
    private long _skippedCount;

    private SheetSurvey(RowFile source, HeadingRows headings, ColumnMapping mapping, ProductCodes products)
    {
        _source = source;
        _headings = headings;
        _products = products;
        Mapping = mapping;
        _policyNumber = mapping.ReaderOf(PolicyField.PolicyNumber)!;
        _cells = [.. mapping.Readers.Where(reader => reader.Column is not null).Select(reader => new CellWarnings(reader))];
        _notesOnMonths = [.. headings.Titles.Where(HeadingRows.SaysInMonths)];
        Letters = new Letters(mapping, source.IsCodePage);
        Shape = new RowShape(mapping, source.Delimiter, Policies().Take(RowFile.OpeningRows));
    }

    public ColumnMapping Mapping { get; }

    public RowShape Shape { get; }

    public Letters Letters { get; }

    /// <summary>The number of rows that are policies.</summary>
    public long Count { get; private set; }

    /// <summary>The kinds of product that its rows name.</summary>
    public HashSet<ProductKind> Kinds { get; } = [];

    public Row? LastTotals { get; private set; }

    /// <summary>Whether there is a column of end dates, and a row has none in it.</summary>
    public bool LacksSomeEndDates { get; private set; }

    /// <summary>The first currency that a title names, as in "All amounts in USD".</summary>
    public (string Sign, long Line)? CurrencyInTitle =>
        _headings.Titles.Where(title => title.Filled <= 2)
            .SelectMany(title => title.Cells.Select(cell => Vocabulary.CurrencyIn(cell.Text)).OfType<string>().Select(sign => ((string, long)?)(sign, title.Line)))
            .FirstOrDefault();

    /// <summary>Throws where the file as a whole cannot be read.</summary>
    public static SheetSurvey Of(
        RowFile source, HeadingRows headings, FieldChoices choices, WrittenForms forms, ProductCodes products, CancellationToken cancellation)
    {
        SheetSurvey Survey()
        {
            var survey = new SheetSurvey(source, headings, ColumnMapping.Of(headings, choices, forms, products, source.Rows()), products);
            survey.SeeRows(choices, cancellation);
            survey.ProductHints().RefuseMisfits();
            return survey;
        }

        // A note on the unit may stand under the last row. It changes a column's meaning, so the pass starts again.
        var first = Survey();
        foreach (var note in first._notesOnMonths)
            headings.TakeUnitFrom(note);
        return headings.Columns.SequenceEqual(first.Mapping.Columns) ? first : Survey();
    }

    public IEnumerable<Row> Policies() => Body().Where(row => !IsTotals(row) && !IsNote(row));

    public CrossChecks CrossChecks() => new(Mapping, Kinds, FirstPolicies());

    public IEnumerable<string> Warnings()
    {
        var hasEndDates = Mapping.ReaderOf(PolicyField.EndDate) is { Dates.HasDates: true };
        var termsAreMonths = Mapping.ReaderOf(PolicyField.TermMonths) is not null && Mapping.ReaderOf(PolicyField.TermYears) is null;
        var firstPolicies = FirstPolicies();
        var checks = CrossChecks();
        return
        [
            .. HeadingNotes.Warnings(Mapping),
            .. new UnusedColumns(Mapping, firstPolicies).Warnings(checks),
            .. new TermHints(Mapping, firstPolicies).Warnings(),
            .. ProductHints().Warnings(_headings.Titles.Concat(_skipped), checks),
            .. _cells.SelectMany(cells => cells.Warnings(hasEndDates, termsAreMonths)),
            .. WarningsOnLines(),
            .. Letters.Warnings(),
            .. _source is WorkbookRows workbook ? WarningsOnWorkbook(workbook) : [],
        ];
    }

    /// <summary>Words in a single cell, and not a whole row that is separated by another mark.</summary>
    private static bool IsNote(Row row) =>
        row.Filled == 1 && row.First.Text is var text && text.Contains(' ') && text.Count(char.IsLetter) > text.Count(char.IsDigit) && text.Count(",;\t|".Contains) < 3;

    /// <summary>It has its label in the place of a policy number, or no such number, and no date or sex.</summary>
    private bool IsTotals(Row row) =>
        _policyNumber.CellIn(row) is var number && Column.IsTotalsLabel(number.IsEmpty ? row.First : number)
        && Mapping.Readers.TrueForAll(reader =>
            reader is not { Column: not null, Field: { IsOfIssue: true, Kind: FieldKind.Date or FieldKind.Sex } }
            || reader.CellIn(row).IsEmpty);

    private List<Row> FirstPolicies() => [.. _headings.FirstRows.Where(row => IsBody(row) && !IsTotals(row) && !IsNote(row))];

    private ProductHints ProductHints() => new(Mapping, Kinds, FirstPolicies());

    private IEnumerable<Row> Body() => _source.Rows().Where(IsBody);

    private bool IsBody(Row row)
    {
        if (_headings.Main is not { } main)
            return true;
        bool Repeats(Row heading) => _policyNumber.CellIn(row).Text == _policyNumber.CellIn(heading).Text && row.Repeats(heading);
        for (var below = 0; below < _headings.Below.Count; below++)
        {
            if (Repeats(_headings.Below[below]))
                return false;
        }

        return row.Line > _headings.LastLine && !Repeats(main);
    }

    private void SeeRows(FieldChoices choices, CancellationToken cancellation)
    {
        foreach (var words in _headings.Titles.Concat(_headings.Below))
            RefuseScale(words);
        RefuseMergedRows();

        var codes = Mapping.ReaderOf(PolicyField.ProductCode)!;
        var endDates = Mapping.ReaderOf(PolicyField.EndDate);
        foreach (var row in Body())
        {
            cancellation.ThrowIfCancellationRequested();
            CheckWords(row, choices);
            if (IsTotals(row) || IsNote(row))
            {
                Skip(row);
                continue;
            }

            Count++;
            if (row.IsHidden)
                _hidden.Add(_policyNumber.CellIn(row), row.Line);
            if (Shape.FaultOf(row) is not null)
                continue;
            var product = _products.Of(row, codes);
            if (product is not null)
                Kinds.Add(product.Kind);
            foreach (var reader in Mapping.Readers)
            {
                if (reader.Serves(product))
                    reader.See(row);
            }

            foreach (var cells in _cells)
                cells.See(row, product);
            Letters.See(row);
            LacksSomeEndDates = LacksSomeEndDates || (endDates is not null && !(endDates.Serves(product) && endDates.CanRead(endDates.CellIn(row))));
        }

        if (Count == 0)
            throw new InputRefusedException("", "the file has headings but no policies");
    }

    /// <summary>A row of words may change the meaning of the rows around it.</summary>
    private void CheckWords(Row row, FieldChoices choices)
    {
        var isWords = !Array.Exists(row.Cells, cell => cell.Text is [>= '0' and <= '9', ..]);
        if (IsNote(row) || (isWords && Count == 0))
            RefuseScale(row);
        if (!isWords)
            return;
        if (Count > 0 && _headings.Main is not null && HeadingRows.Score(row, choices) > 2)
            throw new InputRefusedException("", "found other headings, so the rows below may have their columns in another order; import them as a file of their own", row.Line);
        var inYears = Mapping.Readers.Where(reader => reader is { Column: not null, Field.InMonths: not null });
        if (inYears.FirstOrDefault(reader => HeadingRows.IsMonthsUnit(reader.CellIn(row))) is { } terms)
        {
            throw new InputRefusedException(terms.Place, "this line says that it counts months; "
                + "put the unit in its heading, or in each cell", row.Line);
        }
    }

    /// <summary>Under a term, (M) is months.</summary>
    private void RefuseScale(Row words)
    {
        bool IsUnderTerm(int index) => _headings.Below.Contains(words) && Mapping.Readers.Exists(reader => reader.Field.IsTerm && reader.Column?.Index == index);
        if (words.Cells.Index().Any(cell => Vocabulary.SaysScaled(cell.Item.Text) && !IsUnderTerm(cell.Index)))
            throw new InputRefusedException("", "this line says that the amounts are in thousands or millions; expected them in full", words.Line);
    }

    private void Skip(Row row)
    {
        if (IsTotals(row))
            LastTotals = row;
        else if (_notesOnMonths.Count < MostLinesNamed && HeadingRows.SaysInMonths(row))
            _notesOnMonths.Add(row);
        if (_skippedCount++ < MostLinesNamed)
            _skipped.Add(row);
    }

    /// <summary>Only the first of such rows holds the value, and the others would get the field's default.</summary>
    private void RefuseMergedRows()
    {
        foreach (var (column, line) in (_source as WorkbookRows)?.MergedDown ?? [])
        {
            if (line <= _headings.LastLine || Mapping.Readers.Find(reader => reader.Column?.Index == column) is not { } merged)
                continue;
            if (merged.Field != PolicyField.Group || Mapping.IsChosen(PolicyField.Group))
            {
                throw new InputRefusedException(merged.Place, "has a cell that is merged over several rows; "
                    + "unmerge it, and give each row its value", line);
            }

            // Release 0.1.0 did not read groups, and so took such a file.
            Mapping.Readers.Remove(merged);
        }
    }

    private IEnumerable<string> WarningsOnLines()
    {
        var terms = Mapping.Readers.FindAll(reader => reader is { Column: not null, Field.IsTerm: true });
        var hasOnlyLoans = Kinds.SetEquals([ProductKind.Loan]);
        if (_notesOnMonths is [var note, ..] && !hasOnlyLoans && terms.Count > 0 && terms.TrueForAll(reader => reader.Field.IsOfIssue))
        {
            yield return $"line {note.Line} speaks of months, but {terms[0].Place} was read as years. "
                + "If it counts months, add (months) to its heading";
        }

        bool IsUsed(Row title) => Mapping.Columns.Any(column => column.Group.Length > 0 && column.Group == title[column.Index].Text);
        bool IsWide(Row title) => title.Filled > _headings.Main!.Filled / 2 && title.Filled > 2;
        foreach (var row in _headings.Titles.Where(title => IsWide(title) && !IsUsed(title)).Take(MostLinesNamed))
            yield return $"line {row.Line} is above the headings, and was not read";
        foreach (var row in _skipped)
            yield return $"line {row.Line} was skipped as a total or a note: {row.First.Quoted}";
        if (_skippedCount > _skipped.Count)
            yield return $"{(_skippedCount - _skipped.Count).Counted("more line was", "more lines were")} skipped as totals or notes";
    }

    private IEnumerable<string> WarningsOnWorkbook(WorkbookRows workbook)
    {
        if (_hidden.Any)
        {
            yield return $"{_hidden.Count.Counted("row is", "rows are")} hidden or filtered out, and read all the same; "
                + $"the first is {_hidden}. Delete rows that are not to be imported";
        }

        foreach (var sheet in workbook.OtherSheets)
            yield return $"the sheet \"{Fault.Excerpt(sheet)}\" was not read; if it holds policies, import it with --sheet";
        if (workbook.IsXls)
        {
            yield return "in an .xls workbook a cell with an error such as #N/A reads as empty; "
                + "save it as .xlsx to have those found";
        }

        if (workbook.IsXls && Mapping.Readers.Exists(reader => reader.Dates.HasDayNumbers))
        {
            yield return "in an .xls workbook bare day numbers are counted from 1900; "
                + "if it uses the 1904 date system, save it as .xlsx";
        }
    }
}
