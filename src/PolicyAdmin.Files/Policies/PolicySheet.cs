using System.Globalization;
using System.Text;
using System.Text.Unicode;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Policies in rows of CSV or Excel. One pass settles each column's form, and a second makes the events.</summary>
internal sealed class PolicySheet : ImportFile
{
    private readonly RowFile _source;
    private readonly ColumnMapping _mapping;
    private readonly IssueEvents _events;
    private readonly RefusedRows _refused;
    private readonly FieldReader _policyNumber;
    private readonly FieldReader _sumAssured;
    private readonly RowShape _shape;
    private readonly List<Row> _passedOver = [];
    private long _passedOverCount;
    private Row? _lastTotals;
    private Witness? _accented;
    private decimal _sumRead;

    public PolicySheet(Stream stream, ImportOptions options, Func<string, ProductFacts?> products, CancellationToken cancellation)
        : base(stream)
    {
        _source = RowFile.Open(stream, options.Sheet, opening => opening.Any(row => ColumnMapping.Score(row, options) > 2));
        _mapping = new ColumnMapping([.. _source.Rows().Take(RowFile.OpeningRows)], options);
        (_policyNumber, _sumAssured) = (_mapping.ReaderOf(PolicyField.PolicyNumber)!, _mapping.ReaderOf(PolicyField.SumAssured)!);
        (_events, _refused) = (new IssueEvents(_mapping, products), new RefusedRows(_mapping, _source.Delimiter));
        _shape = new RowShape(_mapping, _source.Delimiter, Body().Where(row => !IsTotals(row) && !IsNote(row)).Take(RowFile.OpeningRows));
        foreach (var title in _mapping.Titles)
            RefuseScale(title);
        RefuseMergedRows();

        var count = Survey(options, cancellation);
        var warnings = new List<string>();
        var sources = Decide(warnings);
        warnings.AddRange(LeftOut());
        Plan = new ImportPlan(_source.Description, count, sources, [.. _mapping.Unused.Select(column => column.Name)], warnings);
    }

    public override ImportPlan Plan { get; }

    public override string RefusalsExtension => ".csv";

    internal override IEnumerable<ImportRecord> Records()
    {
        _sumRead = 0;
        foreach (var row in Body().Where(row => !IsTotals(row) && !IsNote(row)))
        {
            var record = _shape.FaultOf(row) is { } fault ? new ImportRecord(row.Line, default, [fault], null, null, row) : _events.Make(row);
            _sumRead += record.SumAssured ?? 0;
            yield return record;
        }
    }

    internal override IEnumerable<string> ClosingWarnings()
    {
        if (_lastTotals is not null && _sumAssured.Column is not null && decimal.TryParse(_sumAssured.Read(_sumAssured.CellIn(_lastTotals)).Text, CultureInfo.InvariantCulture, out var stated) && stated != _sumRead)
            yield return $"the totals on line {_lastTotals.Line} give a sum assured of {stated}, but the amounts that could be read add up to {_sumRead}";
        if (_events.TermsLeftOut > 0)
            yield return $"{_events.TermsLeftOut} whole life policies have a term of 0 or one that runs to age {IssueEvents.EndOfLife} or more, which was taken to mean for life";
    }

    internal override void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst) => _refused.Write(output, record.Row!, reason, isFirst, _shape.FaultOf(record.Row!) is null);

    private IEnumerable<Row> Body() => _mapping.Heading is { } heading
        ? _source.Rows().Where(row => row.Line > heading.Line && !(_policyNumber.CellIn(row).Text == _policyNumber.CellIn(heading).Text && row.Repeats(heading)))
        : _source.Rows();

    private static void RefuseScale(Row words)
    {
        if (words.Cells.Any(cell => Vocabulary.SaysScaled(cell.Text)))
            throw new InputRefusedException("", "by this line the amounts are in thousands or millions; expected them in full", words.Line);
    }

    /// <summary>Only the first of such rows holds the value, and the others would get the field's default.</summary>
    private void RefuseMergedRows()
    {
        foreach (var (column, line) in (_source as WorkbookRows)?.MergedDown ?? [])
        {
            if (line > (_mapping.Heading?.Line ?? 0) && _mapping.Readers.Find(reader => reader.Column?.Index == column) is { Column: { } merged })
                throw new InputRefusedException(merged.ToString(), "has a cell that is merged over several rows; unmerge it, and give each row its value", line);
        }
    }

    private long Survey(ImportOptions options, CancellationToken cancellation)
    {
        var count = 0L;
        foreach (var row in Body())
        {
            cancellation.ThrowIfCancellationRequested();
            var isWords = !Array.Exists(row.Cells, cell => cell.Text is [>= '0' and <= '9', ..]);
            if (IsNote(row) || (isWords && count == 0))
                RefuseScale(row);
            if (isWords && count > 0 && _mapping.Heading is not null && ColumnMapping.Score(row, options) > 2)
                throw new InputRefusedException("", "found other headings, so the rows below may have their columns in another order; import them as a file of their own", row.Line);
            if (IsTotals(row) || IsNote(row))
            {
                _lastTotals = IsTotals(row) ? row : _lastTotals;
                if (_passedOverCount++ < 5)
                    _passedOver.Add(row);
                continue;
            }

            count++;
            if (_shape.FaultOf(row) is not null)
                continue;
            foreach (var reader in _mapping.Readers)
                reader.See(row);
            if (_source.IsCodePage)
                CheckLetters(row);
        }

        return count > 0 ? count : throw new InputRefusedException("", "the file has headings but no policies");
    }

    /// <summary>One stray byte makes a UTF-8 file pass for Windows-1252, which would change the letters of its policy numbers.</summary>
    private void CheckLetters(Row row)
    {
        foreach (var cell in _mapping.Readers.Where(reader => reader is { Column: not null, Field.Kind: FieldKind.Key }).Select(reader => reader.CellIn(row)).Where(cell => !Ascii.IsValid(cell.Text)))
        {
            if (Utf8.IsValid(TextFile.Windows1252.GetBytes(cell.Text)))
                throw new InputRefusedException("", $"found {cell.Quoted}: the file mixes UTF-8 with another encoding; save it again as UTF-8", row.Line);
            _accented ??= new Witness(cell, row.Line);
        }
    }

    private List<FieldSource> Decide(List<string> warnings)
    {
        var (sources, faults) = (new List<FieldSource>(), new List<Fault>());
        foreach (var reader in _mapping.Readers)
        {
            try
            {
                sources.Add(reader.Decide(warnings));
            }
            catch (InputRefusedException doubt)
            {
                faults.AddRange(doubt.Faults);
            }
        }

        return faults.Count == 0 ? sources : throw new InputRefusedException(faults);
    }

    private IEnumerable<string> LeftOut()
    {
        foreach (var column in _mapping.Unused.Where(Vocabulary.TellsOfState))
            yield return $"{column} is not read: each row becomes one policy, in force until an event ends it";
        foreach (var row in _mapping.Titles.Where(row => row.Filled > _mapping.Heading!.Filled / 2 && row.Filled > 2).Take(5))
            yield return $"line {row.Line} is above the headings, and was not read";
        foreach (var row in _passedOver)
            yield return $"line {row.Line} was passed over as a total or a note: {row.First.Quoted}";
        if (_passedOverCount > _passedOver.Count)
            yield return $"{_passedOverCount - _passedOver.Count} more lines were passed over as totals or notes";
        if (_accented is not null)
            yield return $"the file is not Unicode and was read as Windows-1252; if {_accented} has the wrong letters, save the file as UTF-8";
        foreach (var sheet in (_source as WorkbookRows)?.OtherSheets ?? [])
            yield return $"the sheet \"{Fault.Excerpt(sheet)}\" was not read; if it holds policies, import it with --sheet";
        if (_source is WorkbookRows { HidesErrors: true })
            yield return "in an .xls workbook a cell with an error such as #N/A reads as empty; save it as .xlsx to have those found";
    }

    /// <summary>It has its label in the place of a policy number, or no such number, and no date or sex.</summary>
    private bool IsTotals(Row row) =>
        _policyNumber.CellIn(row) is var number && Column.IsTotalsLabel(number.IsEmpty ? row.First : number)
        && _mapping.Readers.TrueForAll(reader => reader.Column is null || reader.Field.Kind is not (FieldKind.Date or FieldKind.Sex) || reader.CellIn(row).IsEmpty);

    /// <summary>Words in a single cell, and not a whole row that was parted by another mark.</summary>
    private static bool IsNote(Row row) =>
        row.Filled == 1 && row.First.Text is var text && text.Contains(' ') && text.Count(char.IsLetter) > text.Count(char.IsDigit) && text.Count(",;\t|".Contains) < 3;
}
