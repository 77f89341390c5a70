using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a mortality rating, which is a percentage of standard mortality or an extra on top of it.</summary>
internal static class Ratings
{
    private const double Standard = 100;
    private const double LargestFactor = 10;

    public static bool ShowsPlus(Cell cell) =>
        cell.Text is ['+', ..] || (cell.Format is { ShowsPlus: true } && cell.Text is not ['-', ..]);

    public static FieldValue Read(Cell cell, DecimalMark mark, bool headingSaysExtra)
    {
        var number = WrittenNumber.Of(cell);
        var isExtra = headingSaysExtra || ShowsPlus(cell);
        var percent = number.IsRate && number.With(mark) is { } text ? WrittenNumber.ToDouble(text) : double.NaN;
        if ((isExtra && percent == 0) || (!number.IsNumber && Vocabulary.IsStandard(cell.Text)))
            return default;
        if (!double.IsFinite(percent) || (percent <= LargestFactor && number.Unit != "%"))
        {
            return FieldValue.Refused(isExtra
                ? "an extra percentage such as 50 or +50%, not a factor or a number of years"
                : "a percentage such as 150 or 150%, not a factor such as 1.5");
        }

        // The rounding takes off the noise of adding binary fractions.
        var rating = isExtra ? Math.Round(Standard + percent, 10) : percent;
        return new FieldValue(rating.ToString("R", CultureInfo.InvariantCulture));
    }
}
