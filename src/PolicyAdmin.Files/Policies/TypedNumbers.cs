using System.Globalization;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a number from a form as <c>import</c> reads a column with that one cell.</summary>
internal static class TypedNumbers
{
    private const int DecimalsLikeThousands = 3;

    public static TypedNumber Read(string fieldName, string text, Product? product, int? age)
    {
        var field = PolicyField.Named(fieldName, fieldName);
        var cell = Cell.Written(text);
        var number = WrittenNumber.Of(cell);
        var isSettledByCurrency = Vocabulary.RulesOutThousandths(Vocabulary.Currency(number.Unit));
        if (field.Kind is not (FieldKind.Amount or FieldKind.Percent) || !number.IsDoubtful || isSettledByCurrency)
            return Read(field, cell, mark: null, product, age);

        var (grouped, fraction) = number.DoubtfulMark == DecimalMark.Point
            ? (number.WithComma, number.WithPoint)
            : (number.WithPoint, number.WithComma);
        var doubt = $"may hold thousands ({grouped}) or decimals ({decimal.Parse(fraction!, CultureInfo.InvariantCulture):0.###})";
        if (!IsLikelyWithPoint(field, number, product))
        {
            var isRupiah = field.Kind == FieldKind.Amount && product?.Currency == "IDR";
            return Refused($"{cell.Quoted} {doubt}; write it with no thousands separator{(isRupiah ? ", or with Rp before it" : "")}");
        }

        var read = Read(field, cell, DecimalMark.Point, product, age);
        return read.Error is null ? read with { Warnings = [$"{cell.Quoted} {doubt}, and was read as {read.Value}", .. read.Warnings] } : read;
    }

    /// <summary>A form has no <c>--decimal-mark</c>. So where a decimal point gives the only usual value, as in 250,000 or 137.125%, a warning is enough.</summary>
    private static bool IsLikelyWithPoint(PolicyField field, WrittenNumber number, Product? product)
    {
        var givesFraction = number.DoubtfulMark == DecimalMark.Point;
        return field.Kind == FieldKind.Percent ? givesFraction : !givesFraction || product?.Decimals >= DecimalsLikeThousands;
    }

    private static TypedNumber Read(PolicyField field, Cell cell, DecimalMark? mark, Product? product, int? age)
    {
        var reader = new FieldReader(field, column: null, cell, new WrittenForms(mark));
        var warnings = new List<string>();
        try
        {
            reader.See(new Row(1, [cell]));
            reader.Decide(warnings);
        }
        catch (InputRefusedException refusal)
        {
            return Refused(refusal.Faults[0].Message);
        }

        var value = Amounts.InCurrency(reader.Read(cell), product?.Currency);
        if (value.Expected is { } expected)
            return Refused($"found {cell.Quoted}; expected {expected}");
        return value.Unit is TermUnit.Months or TermUnit.ToAge ? InYears(cell, value, age) : new TypedNumber(value.Text, null, warnings);
    }

    private static TypedNumber InYears(Cell cell, FieldValue term, int? age)
    {
        var count = int.Parse(term.Text!, CultureInfo.InvariantCulture);
        if (term.Unit == TermUnit.Months)
            return count % 12 == 0 ? Years(count / 12) : Refused($"found {cell.Quoted}; expected whole years");
        if (age is not { } atIssue)
            return Refused($"found {cell.Quoted}, which needs the age of just one life; expected the years");
        return count > atIssue ? Years(count - atIssue) : Refused($"found {cell.Quoted}; expected an age above {atIssue}, the age at issue");

        static TypedNumber Years(int years) => new(years.ToString(CultureInfo.InvariantCulture), null, []);
    }

    private static TypedNumber Refused(string error) => new(null, error, []);
}
