using System.Globalization;
using PolicyAdmin.Application.Studies;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>A study for people: a table by count, and one by sum assured for each currency.</summary>
internal static class StudyPrinter
{
    private static readonly string[] Figures = ["Actual", "Exposure", "Rate %", "95% from", "95% to", "Expected", "A/E %", "Credibility"];

    public static void Print(Study study, StudyRow total)
    {
        Console.WriteLine($"Study {study.Id} of {study.Kind.JsonName()} from {study.From.Iso()} to {study.To.Iso()}, at position {study.CutOff}");
        string[] headers = [.. study.By.Select(by => Words.Of(by)), .. Figures];
        List<(object?[] Group, StudyRow Row)> lines =
        [
            .. (study.Rows ?? []).Select(row => (study.By.Select(by => ValueOf(by, row)).ToArray(), row)),
            ([.. study.By.Select((_, index) => index == 0 ? "Total" : null)], total),
        ];
        Terminal.WriteTable("By count", headers, lines.Select(line => (object?[])[.. line.Group, .. Cells(line.Row)]));
        foreach (var currency in total.BySumAssured.Select(amounts => amounts.Currency))
        {
            Terminal.WriteTable($"By sum assured, in {currency}", headers, lines.SelectMany(
                line => line.Row.BySumAssured.Where(amounts => amounts.Currency == currency),
                (line, amounts) => (object?[])[.. line.Group, .. Cells(amounts)]));
        }
    }

    private static object? ValueOf(StudyGrouping by, StudyRow row) => by switch
    {
        StudyGrouping.PolicyYear => row.PolicyYear,
        StudyGrouping.Age => row.Age,
        StudyGrouping.Sex => row.Sex,
        StudyGrouping.Product => row.Product,
    };

    private static object?[] Cells(StudyRow row) =>
    [
        (decimal)row.Actual, Fixed(row.Exposure, 3), .. Rates(row.Rate, row.Interval),
        Fixed(row.Expected, 3), Fixed(100 * row.ActualToExpected, 1), Fixed(row.Credibility, 2),
    ];

    private static object?[] Cells(StudyAmounts row) =>
    [
        row.Actual, row.Exposure, .. Rates(row.Rate, row.Interval),
        row.Expected, Fixed(100 * row.ActualToExpected, 1), Fixed(row.Credibility, 2),
    ];

    private static object?[] Rates(double rate, RateInterval interval) =>
        [Fixed(100 * rate, 4), Fixed(100 * interval.Lower, 4), Fixed(100 * interval.Upper, 4)];

    /// <summary>A table shows a <c>decimal</c> with all of its places.</summary>
    private static decimal? Fixed(double? figure, int places) => figure is { } value
        ? decimal.Parse(value.ToString($"F{places}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : null;
}
