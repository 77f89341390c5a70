using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rates;

/// <summary>A rate on a date, and the line that gives it.</summary>
internal sealed record Observation(DateOnly Date, double Rate, long Line)
{
    public int Month => MonthOf(Date);

    /// <summary>A count of months, for telling how far apart two dates are.</summary>
    public static int MonthOf(DateOnly date) => (date.Year * 12) + date.Month;
}

/// <summary>Turns dated rates into an evenly spaced series, oldest first.</summary>
internal static class Spacing
{
    private const string HoldRemedy = "give --hold if each rate stays until the next, as in a list of changes";
    private const int LongestLikelyHold = 120;

    /// <summary>The series, and the months from each of its rates to the next.</summary>
    /// <param name="observations">In the order of the file.</param>
    /// <param name="periodMonths">The months that one row stands for.</param>
    /// <param name="file">What the user says of the step.</param>
    /// <param name="warnings">Gains what looks odd.</param>
    public static (List<Observation> Series, int Months) Of(List<Observation> observations, int periodMonths, RateFile file, List<string> warnings)
    {
        var series = LastOfEachMonth(observations, warnings);

        // One rate for each month, with no gaps, proves the dates in any order.
        if ((file.Hold || series.Count < observations.Count) && FirstOutOfOrder(observations) is { } odd)
            warnings.Add($"the dates are out of order from line {odd.Line}; check for a mistyped date, and that the file holds only one series");
        if (AreFinancialYears(series))
        {
            warnings.Add($"the dates were read as financial years, so {series[0].Date:yyyy-MM} stands for the year that starts in {series[0].Date.Year}");
            series = series.ConvertAll(one => one with { Date = new DateOnly(one.Date.Year, 1, 1) });
            periodMonths = 12;
        }

        if (!file.Hold)
            return (series, UsualGap(series, file.Step, warnings));

        var months = file.Step is { } years ? WholeMonths(years) : Math.Max(periodMonths, MonthsOfDatedPeriods(series));
        return (Held(series, months, warnings), months);
    }

    /// <summary>Rows may run forwards or backwards, but a turn is a sign of a mistake.</summary>
    private static Observation? FirstOutOfOrder(List<Observation> observations)
    {
        var steps = observations.Zip(observations.Skip(1), (one, next) => (Sign: Math.Sign(next.Month - one.Month), Row: next)).ToList();
        var direction = steps.Sum(step => step.Sign) < 0 ? -1 : 1;
        return steps.Find(step => step.Sign == -direction).Row;
    }

    /// <summary>2001-02 and 2002-03 look like two months that are 13 months apart.</summary>
    private static bool AreFinancialYears(List<Observation> series) =>
        series.Count > 2 && series.TrueForAll(one => one.Date.Day == 1 && one.Date.Month == (one.Date.Year + 1) % 100);

    /// <summary>The months in a quarter, half year or year, where each date is the first or last day of one; else 1.</summary>
    private static int MonthsOfDatedPeriods(List<Observation> series)
    {
        var gaps = series.Zip(series.Skip(1), (before, after) => after.Month - before.Month).ToList();
        var least = gaps.Min();
        var areEdges = series.TrueForAll(one => one.Date.Day == 1) || series.TrueForAll(one => one.Date.AddDays(1).Day == 1);
        var areRegular = gaps.TrueForAll(gap => gap % least == 0) && gaps.Count(gap => gap == least) * 2 > gaps.Count;
        return least is 3 or 6 or 12 && areEdges && areRegular ? least : 1;
    }

    private static List<Observation> LastOfEachMonth(List<Observation> observations, List<string> warnings)
    {
        var sorted = observations.OrderBy(observation => observation.Date).ToList();
        foreach (var (one, next) in sorted.Zip(sorted.Skip(1)))
        {
            if (one.Date == next.Date && one.Rate != next.Rate)
                throw new InputRefusedException("", $"{one.Date.Iso()} has another rate on line {one.Line}; expected one rate for each date", next.Line);
        }

        var months = sorted.GroupBy(observation => observation.Month).Select(month => month.Last()).ToList();
        if (months.Count < 2)
            throw new InputRefusedException("", "the rates all fall in one month; expected a history");

        // Excel turns Dec-22 and Dec-23, when typed, into the 22nd and 23rd of December of the present year.
        var monthSteps = observations.Zip(observations.Skip(1), (one, next) => Math.Sign(next.Month - one.Month)).ToList();
        var goesRoundOneYear = sorted[0].Date.Year == sorted[^1].Date.Year && monthSteps.Contains(1) && monthSteps.Contains(-1);
        if (goesRoundOneYear && months.Count < observations.Count)
            warnings.Add($"the dates are out of order and all fall in {sorted[0].Date.Year}; check that a spreadsheet has not taken years, as in Dec-23, for days");
        return months;
    }

    private static int UsualGap(List<Observation> series, double? given, List<string> warnings)
    {
        var gaps = series.Zip(series.Skip(1), (before, after) => (Before: before, After: after, Months: after.Month - before.Month)).ToList();
        var usual = gaps.CountBy(gap => gap.Months).MaxBy(count => count.Value).Key;
        var uneven = gaps.FindAll(gap => gap.Months != usual);
        if (given is { } years && !IsAbout(years, usual))
        {
            var remedy = uneven.Count == 0 ? "leave --step out" : $"leave --step out, or {HoldRemedy}";
            var apart = usual.Counted("month");
            throw new InputRefusedException("step", $"found {years}, but the dates are {apart} apart, counting the last rate of each month; {remedy}");
        }

        if (uneven is not [var odd, ..])
            return usual;

        var fault = $"the rates are not evenly spaced: {odd.Before.Date.Iso()} is followed by {odd.After.Date.Iso()}, "
            + $"where {usual.Counted("month")} is usual ({uneven.Count.Counted("such gap")} in all)";
        if (given is null)
            throw new InputRefusedException("", $"{fault}; add the missing rates, or {HoldRemedy}", odd.After.Line);
        warnings.Add($"{fault}. --step leaves out the time between them; {HoldRemedy}");
        return usual;
    }

    /// <summary>Counts back from the last rate, so that the series ends with it whatever the step.</summary>
    private static List<Observation> Held(List<Observation> changes, int months, List<string> warnings)
    {
        foreach (var (before, after) in changes.Zip(changes.Skip(1)).Where(pair => pair.Second.Month - pair.First.Month > LongestLikelyHold))
            warnings.Add($"the rate of {before.Date.Iso()} was held until {after.Date.Iso()}; check the dates on lines {before.Line} and {after.Line}");

        var series = new List<Observation>();
        for (var month = changes[^1].Month; month >= changes[0].Month; month -= months)
        {
            var inForce = changes.FindLast(change => change.Month <= month)!;
            series.Add(inForce with { Date = inForce.Date.AddMonths(month - inForce.Month) });
        }

        series.Reverse();
        return series;
    }

    private static int WholeMonths(double years)
    {
        var months = (int)Math.Round(years * 12);
        return months > 0 && IsAbout(years, months)
            ? months
            : throw new InputRefusedException("step", $"found {years}; with --hold, expected a whole number of months in years, such as 0.25");
    }

    private static bool IsAbout(double years, int months) => Math.Abs((years * 12) - months) <= 0.05 * months;
}
