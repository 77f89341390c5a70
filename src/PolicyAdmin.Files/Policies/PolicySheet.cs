using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Policies in rows of CSV or Excel. One pass settles each column's form, and a second makes the events.</summary>
internal sealed class PolicySheet : ImportFile
{
    private readonly SheetSurvey _sheet;
    private readonly Terms _terms;
    private readonly RowEvents _events;
    private readonly FirstReading? _firstReading;
    private readonly RefusedRows _refused;
    private readonly Fault[] _faultsOfEveryRow;
    private readonly HashSet<string> _currencies = [];
    private readonly long _termsLeftOutBefore;
    private decimal _sumRead;

    public PolicySheet(Stream stream, ImportOptions options, ProductCodes products, CancellationToken cancellation)
        : base(stream)
    {
        var choices = FieldChoices.Of(options);
        var source = RowFile.Open(stream, options.Sheet, opening => opening.Any(row => HeadingRows.Score(row, choices) > 2));
        var headings = new HeadingRows([.. source.Rows().Take(RowFile.OpeningRows)], choices);
        _sheet = SheetSurvey.Of(source, headings, choices, options.Forms, products, cancellation);
        var mapping = _sheet.Mapping;

        var warnings = new List<string>();
        var sources = Decide(mapping, warnings, out var doubts);
        Doubts = [.. doubts.Select(doubt => doubt.Fault)];
        if (doubts.Count > 0 && !(options.KeepsDoubts && doubts.TrueForAll(doubt => doubt.Field.IsOfIssue)))
            throw new InputRefusedException(Doubts);
        _faultsOfEveryRow = [.. doubts.Select(doubt => new Fault(doubt.Field.Label, doubt.Fault.ToString()))];
        warnings.AddRange(_sheet.Warnings());
        var unused = mapping.Unused.Select(column => column.FullName).Where(name => name.Length > 0);
        Plan = new ImportPlan(source.Description, _sheet.Count, sources, [.. unused], warnings);

        var exits = ExitsOf(mapping, options.Clock);
        var monthly = new MonthlyTerms(mapping);
        _terms = new Terms(monthly);
        _events = new RowEvents(mapping.Readers, products, (reader, row) => reader.Read(reader.CellIn(row)), _terms, exits, _sheet.CrossChecks());
        _firstReading = FirstReading.Of(headings, choices, options.Forms, mapping, source, products);
        _refused = new RefusedRows(mapping, headings.Main is not null, source.Delimiter);
        if (mapping.ReaderOf(PolicyField.TermYears) is not null && _sheet.LacksSomeEndDates)
            LookForTermsInMonths(() => _terms.SomeAreMonths, cancellation);
        if (mapping.ReaderOf(PolicyField.TermYears) is not null && _sheet.Kinds.Contains(ProductKind.Loan))
            LookForTermsInMonths(() => monthly.SomeLoansAreMonths, cancellation);
        _termsLeftOutBefore = _terms.LeftOut;
    }

    public override ImportPlan Plan { get; }

    public override string RefusalsExtension => ".csv";

    public override IEnumerable<ImportRecord> Records()
    {
        _sumRead = 0;
        foreach (var row in _sheet.Policies())
        {
            var record = RecordOf(row);
            _sumRead += record.SumAssured ?? 0;
            if (record.Product is { } product)
                _currencies.Add(product.Currency);
            yield return record;
        }
    }

    public override IEnumerable<string> ClosingWarnings()
    {
        var sumAssured = _sheet.Mapping.ReaderOf(PolicyField.SumAssured)!;
        if (_sheet.LastTotals is { } totals
            && sumAssured.Column is not null
            && decimal.TryParse(sumAssured.Read(sumAssured.CellIn(totals)).Text, CultureInfo.InvariantCulture, out var stated)
            && stated != _sumRead)
        {
            yield return $"the totals on line {totals.Line} give a sum assured of {stated}, "
                + $"but the amounts that could be read add up to {_sumRead}";
        }

        if (_sheet.CurrencyInTitle is var (sign, line) && _currencies.Count > 0 && !_currencies.Any(currency => Vocabulary.Fits(sign, currency)))
            yield return $"line {line} speaks of {sign}, but the amounts were read in {string.Join(" and ", _currencies.Order(StringComparer.Ordinal))}, the currency of their products";
        if (_terms.LeftOut - _termsLeftOutBefore is > 0 and var count)
            yield return $"{count.Counted("whole life policy has", "whole life policies have")} a term of 0 or one that runs to age {Terms.EndOfLife} or more, which was taken to mean for life";
    }

    public override void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst)
    {
        var row = ((RowRecord)record).Row;
        _refused.Write(output, row, reason, isFirst, _sheet.Shape.FaultOf(row) is null);
    }

    private static Exits? ExitsOf(ColumnMapping mapping, TimeProvider clock)
    {
        if ((mapping.ReaderOf(PolicyField.Status) ?? mapping.HalfOfExit) is not { Field.Kind: FieldKind.Status } statuses)
            return null;
        var datesEveryStatus = mapping.ReaderOf(PolicyField.ExitDate)?.Column?.Key.Contains("status", StringComparison.Ordinal) == true;
        return new Exits(statuses, DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime), datesEveryStatus);
    }

    private static List<FieldSource> Decide(ColumnMapping mapping, List<string> warnings, out List<(PolicyField Field, Fault Fault)> doubts)
    {
        var sources = new List<FieldSource>();
        doubts = [];
        var hasTerms = mapping.IsSettled(PolicyField.TermYears);
        foreach (var reader in mapping.Readers.ToList())
        {
            var otherOrders = mapping.Readers
                .Where(other => other != reader && other.Dates.FirmOrder is not null)
                .Select(other => other.Dates.FirmOrder)
                .Distinct()
                .ToList();
            try
            {
                sources.Add(reader.Decide(warnings, otherOrders is [var only] ? only : null));
            }
            catch (InputRefusedException doubt) when (reader.Field == PolicyField.EndDate && hasTerms)
            {
                // Beside a term the end date is only a check, and the file can be read without it.
                mapping.Readers.Remove(reader);
                warnings.Add($"the terms were not checked against the end dates: {doubt.Faults[0]}");
            }
            catch (InputRefusedException doubt)
            {
                doubts.AddRange(doubt.Faults.Select(fault => (reader.Field, fault)));
            }
        }

        return sources;
    }

    /// <summary>A row with no end date, or a loan in years, must know whether any other row, even a later one, counts months.</summary>
    private void LookForTermsInMonths(Func<bool> isFound, CancellationToken cancellation)
    {
        foreach (var row in _sheet.Policies().TakeWhile(_ => !isFound()))
        {
            cancellation.ThrowIfCancellationRequested();
            _events.Make(row);
        }
    }

    private RowRecord RecordOf(Row row)
    {
        if (_sheet.Shape.FaultOf(row) is { } misshapen)
            return new RowRecord(row.Line, default, [misshapen], null, null, row);
        var record = _events.Make(row);
        if (_sheet.Letters.FaultOf(row) is { } garbled)
            record = new RowRecord(row.Line, default, [.. record.Faults, garbled], record.SumAssured, record.Product, row);
        if (_faultsOfEveryRow.Length > 0)
            record = new RowRecord(row.Line, default, _faultsOfEveryRow, record.SumAssured, record.Product, row);
        return _firstReading?.AddTo(record) ?? record;
    }
}
