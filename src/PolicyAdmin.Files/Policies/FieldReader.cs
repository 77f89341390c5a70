using System.Globalization;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>A cell as the event will have it, or what was expected in its place. With neither, the field is left out.</summary>
/// <param name="Text">The value, in the form of JSON.</param>
/// <param name="Expected">What was expected, where the cell cannot be read.</param>
/// <param name="Currency">The currency that an amount's cell or heading names.</param>
internal readonly record struct FieldValue(string? Text, string? Expected = null, string? Currency = null);

/// <summary>Reads one field. It is shown every cell of its column first, so that the whole column decides how each is read.</summary>
internal sealed class FieldReader
{
    private readonly Cell _constant;
    private readonly WrittenForms _forms;
    private readonly string _place;
    private readonly string? _headingCurrency;
    private readonly bool _asksIfSmoker;
    private readonly NumberSurvey _numbers;
    private readonly DateSurvey _dates;
    private readonly HashSet<char> _letters = [];
    private DecimalMark _mark;
    private DateOrder _order;

    public FieldReader(PolicyField field, Column? column, Cell constant, WrittenForms forms)
    {
        (Field, Column, _constant, _forms) = (field, column, constant, forms);
        _place = column?.ToString() ?? $"--set {field.Label}";
        (_numbers, _dates) = (new NumberSurvey(_place), new DateSurvey(_place, forms));
        _headingCurrency = Vocabulary.CurrencyIn(column?.Name ?? "");
        _asksIfSmoker = column is not null && (column.Key.Contains("smok", StringComparison.Ordinal) || column.Key.Contains("rokok", StringComparison.Ordinal));
    }

    public PolicyField Field { get; }

    /// <summary>Null where one value was set for every row.</summary>
    public Column? Column { get; }

    private string MeaningOfP => _letters.Contains('W') ? "male" : "female";

    public Cell CellIn(Row row) => Column is null ? _constant : row[Column.Index];

    public void See(Row row)
    {
        var cell = CellIn(row);
        if (Field.Kind == FieldKind.Date)
            _dates.See(cell, row.Line);
        else if (Field.Kind is FieldKind.Amount or FieldKind.Percent)
            _numbers.See(Number(cell), cell, row.Line);
        else if (Field.Kind == FieldKind.Sex && cell.Text is [var letter])
            _letters.Add(char.ToUpperInvariant(letter));
    }

    /// <summary>Settles the column's form, or throws where it is in doubt.</summary>
    public FieldSource Decide(List<string> warnings)
    {
        if (Field.Kind == FieldKind.Amount && Vocabulary.SaysScaled(Column?.Name ?? ""))
            throw new InputRefusedException(_place, "by its heading the amounts are in thousands or millions; expected them in full");
        if (Field.Kind is FieldKind.Years or FieldKind.Frequency && Vocabulary.SaysMonths(Column?.Name ?? ""))
            throw new InputRefusedException(_place, $"by its heading it counts months; expected {(Field.Kind == FieldKind.Years ? "whole years" : "the payments in a year")}");
        if (Field.Kind == FieldKind.RiskClass && Vocabulary.AsksIfNotSmoker(Column?.Key ?? ""))
            throw new InputRefusedException(_place, "by its heading yes may mean a non-smoker; head it Risk class, and write the classes in it");
        if (_letters.IsSupersetOf("LPW"))
            throw new InputRefusedException(_place, "mixes L/P with P/W, so P may be perempuan or pria; write the sexes in one way");
        if (_letters.Contains('P') && !_letters.Overlaps("LW"))
            warnings.Add($"{_place}: P was read as perempuan (female), though there is no L to confirm it; if it means pria, write that");

        _order = _dates.Decide();
        _mark = _numbers.ForAmounts(_forms.DecimalMark);
        if (Column is null && Read(_constant).Expected is { } expected)
            throw new InputRefusedException(_place, $"found {_constant.Quoted}; expected {expected}");
        return new FieldSource(Field.Label, Column?.ToString() ?? $"set to {_constant.Text}", Field.Kind switch
        {
            FieldKind.Date => _dates.Describe(_order),
            FieldKind.Amount or FieldKind.Percent when _numbers.HasMarks => _mark == DecimalMark.Point ? "1,234.56" : "1.234,56",
            FieldKind.Sex when _letters.Contains('P') => $"P is {MeaningOfP}",
            _ => null,
        });
    }

    public FieldValue Read(Cell cell)
    {
        if (cell.IsEmpty || cell.Text is "-" or "–" or "NULL" or "null" || (cell.Text is "NA" or "N/A" or "n/a" or "NaN" or "nan" && Field.Kind != FieldKind.Key))
            return default;
        if (cell.Text is "#ERROR" or "#N/A" or ['#', .., '!' or '?' or '#'])
            return Unfit("a value, not a spreadsheet's error or a formula that was never calculated");
        return Field.Kind switch
        {
            FieldKind.Key => Key(cell),
            FieldKind.Date => WrittenDate.Of(cell, _forms.LatestYear).With(_order) is { } date ? new FieldValue(date.Iso()) : Unfit("a real date such as 2024-02-29, in the form of its column"),
            FieldKind.Amount => Amount(cell),
            FieldKind.Years => Years(cell),
            FieldKind.Frequency => (Whole(cell, "x") ?? Vocabulary.Frequency(cell.Text)) is { } frequency ? new FieldValue(frequency) : Unfit("the payments in a year, or a word such as monthly, tahunan or single"),
            FieldKind.Sex => (cell.Text is "P" or "p" ? MeaningOfP : Vocabulary.Sex(cell.Text)) is { } sex ? new FieldValue(sex) : Unfit("male or female, M or F, L or P, pria or wanita"),
            FieldKind.RiskClass when _asksIfSmoker => Vocabulary.SmokerClass(cell.Text) is { } riskClass ? new FieldValue(riskClass) : Unfit("yes or no, smoker or nonsmoker"),
            FieldKind.Percent => Percent(cell),
            _ => new FieldValue(Field == PolicyField.Currency ? Vocabulary.Currency(cell.Text) ?? cell.Text : cell.Text),
        };
    }

    /// <summary>The cell in a form that needs no other row to be understood, for the file of refused rows.</summary>
    public string Plain(Cell cell) => (Field.Kind, Read(cell)) switch
    {
        (FieldKind.Date or FieldKind.Sex, { Text: { } text }) => text,
        (FieldKind.Amount, { Text: { } text, Currency: var currency }) => (currency == _headingCurrency ? "" : $"{currency} ") + (_mark == DecimalMark.Comma ? text.Replace('.', ',') : text),
        _ => cell.Text,
    };

    private static FieldValue Unfit(string expected) => new(null, expected);

    private static string? Whole(Cell cell, string unit) =>
        WrittenNumber.Of(cell) is var number && (number.Unit.Length == 0 || number.Unit == unit) ? number.Whole()?.ToString(CultureInfo.InvariantCulture) : null;

    /// <summary>A spreadsheet turns a long number into 1.23457E+15.</summary>
    private static FieldValue Key(Cell cell) =>
        cell.Text.Contains("E+", StringComparison.OrdinalIgnoreCase) && WrittenNumber.Of(cell) is { IsNumber: true, Unit: "" } ? Unfit("all its digits, which a spreadsheet has rounded away; store the column as text")
        : cell.Kind == CellKind.Date ? Unfit("text, where the sheet has made a date of it; store the column as text")
        : new FieldValue(cell.Text);

    private FieldValue Years(Cell cell)
    {
        var number = WrittenNumber.Of(cell);
        return Vocabulary.IsYears(number.Unit) && number.Whole() is { } years ? new FieldValue(years.ToString(CultureInfo.InvariantCulture))
            : Field.Insured is null && Vocabulary.IsForLife(cell.Text) ? default
            : Unfit("a whole number of years");
    }

    /// <summary>Rp 500.000 is in no doubt, since no amount in rupiah has three decimals.</summary>
    private WrittenNumber Number(Cell cell)
    {
        var number = WrittenNumber.Of(cell);
        return !number.IsDoubtful || !Vocabulary.RulesOutThousandths(Vocabulary.Currency(number.Unit) ?? _headingCurrency) ? number
            : number.DoubtfulMark == DecimalMark.Comma ? number with { WithComma = null }
            : number with { WithPoint = null };
    }

    private FieldValue Amount(Cell cell)
    {
        var number = Number(cell);
        var currency = number.Unit.Length == 0 ? _headingCurrency : Vocabulary.Currency(number.Unit);
        if (number.With(_mark) is not { } text || (number.Unit.Length > 0 && currency is null) || !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) || amount is < 0 or > 1e18m)
            return Unfit($"an amount in full and not below 0, such as {(_mark == DecimalMark.Point ? "1,234.56" : "1.234,56")}");
        return cell.Kind == CellKind.Text && text.Split("E+") is [var mantissa, var exponent] && mantissa.Count(char.IsAsciiDigit) <= int.Parse(exponent, CultureInfo.InvariantCulture)
            ? Unfit("all its digits, which a spreadsheet may have rounded away")
            : new FieldValue(Money.Format(Money.Normalize(amount)), Currency: currency);
    }

    private FieldValue Percent(Cell cell)
    {
        var number = Number(cell);
        return number.IsRate && number.With(_mark) is { } text && WrittenNumber.ToDouble(text) is var percent && double.IsFinite(percent) && (percent > 10 || number.Unit == "%")
            ? new FieldValue(percent.ToString("R", CultureInfo.InvariantCulture))
            : Unfit("a percentage such as 150 or 150%, not a factor such as 1.5");
    }
}
