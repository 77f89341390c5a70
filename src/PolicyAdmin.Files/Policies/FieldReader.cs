using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>A cell as the event will have it, or what was expected in its place. With neither, the field is left out.</summary>
/// <param name="Text">The value, in the form of JSON.</param>
/// <param name="Expected">What was expected, where the cell cannot be read.</param>
/// <param name="Currency">The currency that an amount's cell or heading names.</param>
/// <param name="Unit">What a term counts. For a frequency, years where it is a word such as "yearly". For a rate, its period.</param>
internal readonly record struct FieldValue(string? Text, string? Expected = null, string? Currency = null, TermUnit Unit = default)
{
    public static FieldValue Refused(string expected) => new(null, expected);
}

/// <summary>
/// Reads one field. It is shown every cell of its column first, so that the whole column decides how each is read.
/// </summary>
internal sealed class FieldReader
{
    private readonly Cell _constant;
    private readonly WrittenForms _forms;
    private readonly string _heading;
    private readonly string? _headingCurrency;
    private readonly bool _asksIfSmoker;
    private readonly bool _isExtraRating;
    private readonly TermUnit _termUnit;
    private readonly LoanRates? _rates;
    private HashSet<char> _letters = [];

    public FieldReader(PolicyField field, Column? column, Cell constant, WrittenForms forms)
    {
        Field = field;
        Column = column;
        _constant = constant;
        _forms = forms;
        _heading = column?.FullName ?? "";
        Place = column?.ToString() ?? $"--set {field.Label}";
        Numbers = new NumberSurvey(Place);
        Dates = new DateSurvey(Place, forms);
        _headingCurrency = Vocabulary.CurrencyIn(_heading);
        _asksIfSmoker = Vocabulary.SaysSmoking(_heading);
        _isExtraRating = PolicyWords.SaysExtra(_heading);
        _termUnit = field.IsTerm && !field.IsOfIssue ? TermUnit.Months
            : field.IsTerm && PolicyWords.SaysToAge(_heading) ? TermUnit.ToAge
            : field.Kind == FieldKind.Period ? Annuities.UnitOf(column?.FullName ?? field.Name)
            : TermUnit.Unstated;
        _rates = field.Kind == FieldKind.Rate ? new LoanRates(Place, _heading) : null;
        OnlyFor = field.UsedBy is { } kind ? [kind] : [];
    }

    public PolicyField Field { get; }

    /// <summary>Null where one value was set for every row.</summary>
    public Column? Column { get; }

    /// <summary>The column or option, for messages.</summary>
    public string Place { get; }

    /// <summary>The kinds of product in whose rows it is read; empty for all.</summary>
    public HashSet<ProductKind> OnlyFor { get; }

    /// <summary>Whether its heading is the event's own name for the field, which leaves no doubt what is meant.</summary>
    public bool IsNamedAsInEvent => Column is not null && Column.Name.Equals(Field.Name, StringComparison.OrdinalIgnoreCase);

    public NumberSurvey Numbers { get; }

    public DateSurvey Dates { get; }

    public DecimalMark Mark { get; private set; }

    public DateOrder Order { get; private set; }

    private string MeaningOfP => _letters.Contains('W') ? "male" : "female";

    /// <summary>That is a flat extra on the sum assured, and no share of standard mortality.</summary>
    private bool IsRatingPerMille => Field.Kind == FieldKind.Percent && Vocabulary.SaysPerMille(_heading);

    public Cell CellIn(Row row) => Column is null ? _constant : row[Column.Index];

    public bool Serves(ProductFacts? product) => OnlyFor.Count == 0 || (product is not null && OnlyFor.Contains(product.Kind));

    public bool IsBlankOrZero(Cell cell) => HasNoValue(cell) || WrittenNumber.Of(cell).Whole() == 0 || Vocabulary.MeansNone(cell.Text);

    /// <summary>Whether the column is empty in these rows, or has a cell that can be read as this field.</summary>
    public bool Suits(IEnumerable<Row> rows)
    {
        var cells = rows.Select(CellIn).Where(cell => !HasNoValue(cell)).ToList();
        var holdsOtherThings = Field.Kind switch
        {
            FieldKind.Frequency => cells.Exists(cell => Vocabulary.SaysPaymentMethod(cell.Text)),
            FieldKind.Rate => _headingCurrency is not null,
            FieldKind.Amount when Field == PolicyField.SinglePremium => _heading.AsSpan().ContainsAny('%', '‰'),
            _ => IsRatingPerMille,
        };
        return !holdsOtherThings && (cells.Count == 0 || cells.Exists(CanRead));
    }

    /// <summary>Whether the cell holds a value of this field, in any form that the column may turn out to have.</summary>
    public bool CanRead(Cell cell) => Field.Kind switch
    {
        FieldKind.Date => WrittenDate.Of(cell).IsDate && !HasNoValue(cell),
        FieldKind.Amount => WrittenNumber.Of(cell).IsNumber,
        FieldKind.Percent => WrittenNumber.Of(cell).IsRate || Vocabulary.IsStandard(cell.Text),
        FieldKind.Rate => LoanRates.MayBeRate(cell),
        FieldKind.Period => WrittenTerm.Of(cell, _termUnit) is not null || Vocabulary.MeansNone(cell.Text),
        _ => Read(cell).Expected is null,
    };

    public void See(Row row)
    {
        var cell = CellIn(row);
        if (Field.Kind == FieldKind.Date && (Field.IsOfIssue || !HasNoValue(cell)))
            Dates.See(cell, row.Line);
        else if (Field.Kind is FieldKind.Amount or FieldKind.Percent)
            Numbers.See(Amounts.NumberIn(cell, _headingCurrency), cell, row.Line);
        else if (Field.Kind == FieldKind.Sex && cell.Text is [var letter])
            _letters.Add(char.ToUpperInvariant(letter));
        else
            _rates?.See(cell, row.Line);
    }

    /// <summary>Settles the column's form, or throws where it is in doubt.</summary>
    /// <param name="warnings">Told of what the column does not prove.</param>
    /// <param name="orderElsewhere">The order that the file's other dates show.</param>
    public FieldSource Decide(List<string> warnings, DateOrder? orderElsewhere = null)
    {
        RefuseHeading();
        _rates?.Decide(warnings);
        if (_letters.IsSupersetOf("LPW"))
            throw new InputRefusedException(Place, "mixes L/P with P/W, so P may be perempuan or pria; write the sexes in one way");
        if (_letters.Contains('P') && !_letters.Overlaps("LW"))
        {
            warnings.Add($"{Place}: P was read as perempuan (female), though there is no L to confirm it; "
                + "if it means pria, write that");
        }

        Order = Dates.Decide(warnings, orderElsewhere, followsOthers: !Field.IsOfIssue);
        Mark = Numbers.ForAmounts(_forms.DecimalMark, warnings);
        if (Column is null && Read(_constant).Expected is { } expected)
            throw new InputRefusedException(Place, $"found {_constant.Quoted}; expected {expected}");
        return new FieldSource(Field.Label, Column?.ToString() ?? $"set to {_constant.Text}", Field.Kind switch
        {
            FieldKind.Date => Dates.Describe(Order),
            FieldKind.Percent when _isExtraRating => "added to 100",
            FieldKind.Amount or FieldKind.Percent when Numbers.HasMarks => Amounts.Example(Mark),
            FieldKind.Sex when _letters.Contains('P') => $"P is {MeaningOfP}",
            FieldKind.Years when _termUnit == TermUnit.ToAge => "to an age",
            FieldKind.Rate => _rates!.Description,
            _ => null,
        });
    }

    /// <summary>Takes the forms of a reader that has seen the same cells, in place of seeing them.</summary>
    public void Follow(FieldReader other, DecimalMark mark, DateOrder order)
    {
        _letters = other._letters;
        Mark = mark;
        Order = order;
    }

    public FieldValue Read(Cell cell)
    {
        if (HasNoValue(cell))
            return default;
        if (cell.Text is "#ERROR" or "#N/A" or ['#', .., '!' or '?' or '#'])
            return FieldValue.Refused("a value, not a spreadsheet's error or a formula that was never calculated");
        return Field.Kind switch
        {
            FieldKind.Key => Key(cell),
            FieldKind.Date => Either(
                WrittenDate.Of(cell, _forms.LatestYear).With(Order)?.Iso(),
                "a real date such as 2024-02-29, in the form of its column"),
            FieldKind.Amount => Amounts.Read(cell, Mark, _headingCurrency),
            FieldKind.Years => Field.IsTerm ? Term(cell) : Age(cell),
            FieldKind.Frequency => Frequency(cell),
            FieldKind.Sex => Either(
                cell.Text is "P" or "p" ? MeaningOfP : PolicyWords.Sex(cell.Text),
                "male or female, M or F, L or P, pria or wanita"),
            FieldKind.RiskClass when _asksIfSmoker => Either(PolicyWords.SmokerClass(cell.Text), "yes or no, smoker or nonsmoker"),
            FieldKind.Percent => Ratings.Read(cell, Mark, _isExtraRating),
            FieldKind.Status => Either(Exits.Status(cell.Text), Exits.ExpectedStatus),
            FieldKind.Rate => _rates!.Read(cell),
            FieldKind.Period => Period(cell),
            _ => new FieldValue(Field == PolicyField.Currency ? Vocabulary.Currency(cell.Text) ?? cell.Text : cell.Text),
        };
    }

    /// <summary>The cell in a form that needs no other row and no format to be understood, for the file of refused rows.</summary>
    public string Plain(Cell cell) => (Field.Kind, Read(cell)) switch
    {
        (FieldKind.Date or FieldKind.Sex, { Text: { } text }) => text,
        (FieldKind.Amount, { Text: { } text, Currency: var currency }) =>
            (currency == _headingCurrency ? "" : $"{currency} ") + (Mark == DecimalMark.Comma ? text.Replace('.', ',') : text),
        (FieldKind.Percent, _) when Ratings.ShowsPlus(cell) => $"+{cell.Text.TrimStart('+')}",
        (FieldKind.Years or FieldKind.Period, { Unit: TermUnit.ToAge, Text: var age }) => $"to age {age}",
        (FieldKind.Years or FieldKind.Period, { Unit: TermUnit.Months, Text: var months }) when cell.Format is not null => $"{months} months",
        (FieldKind.Rate, _) or (_, { Expected: not null }) => cell.Shown,
        _ => cell.Text,
    };

    private static FieldValue Either(string? text, string expected) => new(text, text is null ? expected : null);

    private static FieldValue Frequency(Cell cell)
    {
        if (TimesAYear(cell) is { } times)
            return new FieldValue(times);
        return PolicyWords.Frequency(cell.Text) is { } meaning
            ? new FieldValue(meaning, Unit: meaning == "1" ? TermUnit.Years : TermUnit.Unstated)
            : FieldValue.Refused("the payments in a year, or a word such as monthly, tahunan or single");
    }

    private static string? TimesAYear(Cell cell)
    {
        var showsInterval = cell.Format is { } format && PolicyWords.SaysMonths(format.Words);
        var number = WrittenNumber.Of(cell);
        return number.Unit is "" or "x" && !showsInterval ? number.Whole()?.ToString(CultureInfo.InvariantCulture) : null;
    }

    /// <summary>A spreadsheet turns a long number into 1.23457E+15.</summary>
    private static FieldValue Key(Cell cell)
    {
        if (cell.Text.Contains("E+", StringComparison.OrdinalIgnoreCase) && WrittenNumber.Of(cell) is { IsNumber: true, Unit: "" })
            return FieldValue.Refused("all its digits, but a spreadsheet has rounded it; store the column as text");
        return cell.Kind == CellKind.Date
            ? FieldValue.Refused("text, where the sheet has made a date of it; store the column as text")
            : new FieldValue(cell.Text);
    }

    private static FieldValue Age(Cell cell)
    {
        var number = WrittenNumber.Of(cell);
        var showsYears = cell.Format is null || WrittenTerm.Of(cell, TermUnit.Years) is { Unit: TermUnit.Years };
        var years = showsYears && Vocabulary.IsYears(number.Unit) ? number.Whole() : null;
        return Either(years?.ToString(CultureInfo.InvariantCulture), "a whole number of years");
    }

    private bool HasNoValue(Cell cell) =>
        cell.Text is "" or "-" or "–"
        || (Field.Kind != FieldKind.Key && Vocabulary.MeansNoValue(cell.Text))
        || (Field is { Kind: FieldKind.Date, IsOfIssue: false } && Vocabulary.MeansNoDate(cell.Text));

    private void RefuseHeading()
    {
        if (Field.Kind == FieldKind.Amount && Vocabulary.SaysScaled(_heading))
        {
            throw new InputRefusedException(Place, "its heading says that the amounts are in thousands or millions; "
                + "expected them in full");
        }

        if (Field.Kind is FieldKind.Years or FieldKind.Frequency && _termUnit != TermUnit.Months && PolicyWords.SaysMonths(_heading))
        {
            var expected = Field.Kind == FieldKind.Years ? "whole years" : "the payments in a year";
            throw new InputRefusedException(Place, $"its heading says that it counts months; expected {expected}");
        }

        if (IsRatingPerMille)
            throw new InputRefusedException(Place, "its heading says that it is per mille; expected a percentage of standard mortality");
        if ((Field.IsTerm || Field.Kind == FieldKind.Period) && Vocabulary.SaysOtherTime(_heading))
            throw new InputRefusedException(Place, "its heading says that it counts days, weeks or quarters; expected years or months");
        if (Field.Kind == FieldKind.RiskClass && Vocabulary.AsksIfNotSmoker(Column?.Key ?? ""))
        {
            throw new InputRefusedException(Place, "under this heading, yes may mean a non-smoker; "
                + "head it Risk class, and write the classes in it");
        }
    }

    private FieldValue Period(Cell cell) => WrittenTerm.Of(cell, _termUnit) is { Count: >= 0 } period
        ? new FieldValue(period.Count.ToString(CultureInfo.InvariantCulture), Unit: period.Unit)
        : Vocabulary.MeansNone(cell.Text) ? new FieldValue("0", Unit: TermUnit.Years)
        : FieldValue.Refused("a whole number of years from 0, or a period such as 120 months");

    private FieldValue Term(Cell cell)
    {
        if (WrittenTerm.Of(cell, _termUnit) is { } term)
            return new FieldValue(term.Count.ToString(CultureInfo.InvariantCulture), Unit: term.Unit);
        if (Field == PolicyField.PremiumYears && PolicyWords.Frequency(cell.Text) == PolicyWords.SinglePremium)
            return new FieldValue("1", Unit: TermUnit.Years);
        return Vocabulary.IsForLife(cell.Text)
            ? default
            : FieldValue.Refused("a whole number of years, or a term such as 120 months or to age 65");
    }
}
