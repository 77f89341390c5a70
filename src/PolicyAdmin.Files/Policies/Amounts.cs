using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a cell of money, with the currency that it, its format or its heading names.</summary>
internal static class Amounts
{
    /// <summary>Rp 500.000 is in no doubt, since no amount in rupiah has three decimals.</summary>
    public static WrittenNumber NumberIn(Cell cell, string? headingCurrency)
    {
        var number = WrittenNumber.Of(cell);
        if (!number.IsDoubtful || !Vocabulary.RulesOutThousandths(Vocabulary.Currency(number.Unit) ?? headingCurrency))
            return number;
        return number.DoubtfulMark == DecimalMark.Comma ? number with { WithComma = null } : number with { WithPoint = null };
    }

    public static FieldValue Read(Cell cell, DecimalMark mark, string? headingCurrency)
    {
        var number = NumberIn(cell, headingCurrency);
        var currency = number.Unit.Length == 0 ? headingCurrency : Vocabulary.Currency(number.Unit);
        var text = number.Unit.Length > 0 && currency is null ? null : number.With(mark);
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) || amount is < 0 or > 1e18m)
            return FieldValue.Refused($"an amount in full and not below 0, such as {Example(mark)}");
        if (cell.Kind == CellKind.Text && MayBeRounded(text))
            return FieldValue.Refused("all its digits, but a spreadsheet may have rounded it");

        if (cell.Format is { Words.Length: > 0 } format)
        {
            // A format that shows 25,000,000 as "25 juta" has the amount in full. One that shows 25 so does not.
            if (!format.HidesThousands && Vocabulary.IsScale(format.Words))
                return FieldValue.Refused("an amount in full, where the cell's format says thousands or millions");
            currency = CurrencyShownBy(format) ?? currency;
        }

        return new FieldValue(Money.Format(Money.Normalize(amount)), Currency: currency);
    }

    public static string? CurrencyShownBy(CellFormat format) => Vocabulary.Currency(format.Words) ?? Vocabulary.CurrencyIn(format.Words);

    /// <summary>Refuses an amount that names another currency than its product's, where that is known.</summary>
    public static FieldValue InCurrency(FieldValue value, string? currency) =>
        value.Currency is { } sign && currency is not null && !Vocabulary.Fits(sign, currency)
            ? FieldValue.Refused($"an amount in {currency}, the product's currency, and not in {sign}")
            : value;

    public static string Example(DecimalMark mark) => mark == DecimalMark.Point ? "1,234.56" : "1.234,56";

    private static bool MayBeRounded(string text) =>
        text.Split("E+") is [var mantissa, var exponent]
        && mantissa.Count(char.IsAsciiDigit) <= int.Parse(exponent, CultureInfo.InvariantCulture);
}
