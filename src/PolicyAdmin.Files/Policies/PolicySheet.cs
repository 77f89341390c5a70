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
    private readonly int _leastCells;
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
        _leastCells = _mapping.Readers.Max(reader => reader.Column?.Index + 1) ?? 0;
        if (_mapping.Titles.FirstOrDefault(row => row.Cells.Any(cell => Vocabulary.SaysScaled(cell.Text))) is { } scaled)
            throw new InputRefusedException("", "by this title the amounts are in thousands or millions; expected them in full", scaled.Line);

        var count = Survey(cancellation);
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
            var record = Misshapen(row) is { } fault ? new ImportRecord(row.Line, default, [fault], null, null, row) : _events.Make(row);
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

    internal override void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst) => _refused.Write(output, record.Row!, reason, isFirst, Misshapen(record.Row!) is null);

    private IEnumerable<Row> Body() => _mapping.Heading is { } heading
        ? _source.Rows().Where(row => row.Line > heading.Line && !(_policyNumber.CellIn(row).Text == _policyNumber.CellIn(heading).Text && row.Repeats(heading)))
        : _source.Rows();

    private long Survey(CancellationToken cancellation)
    {
        var count = 0L;
        foreach (var row in Body())
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsTotals(row) || IsNote(row))
            {
                _lastTotals = IsTotals(row) ? row : _lastTotals;
                if (_passedOverCount++ < 5)
                    _passedOver.Add(row);
                continue;
            }

            count++;
            if (Misshapen(row) is not null)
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

    /// <summary>In text, a cell too many or too few moves the rest into the wrong columns, and a file that was cut short ends in part of a number.</summary>
    private Fault? Misshapen(Row row) =>
        _source.Delimiter is null || (row.Cells.Length >= _leastCells && row.Width <= _mapping.Columns.Count) ? null
        : new Fault("", $"found {row.Cells.Length} cells; expected {_mapping.Columns.Count}, one for each column. A value with the separator in it needs quotation marks");
}
