namespace PolicyAdmin.Core.Valuation;

/// <summary>The dates that the schedule owes a run.</summary>
public static class NightlyDates
{
    /// <summary>After an outage, this many of the latest missed dates are valued, and every month end before them.</summary>
    public const int CatchUpLimit = 31;

    /// <param name="last">The last date that is not owed one.</param>
    /// <param name="today">The date in the valuation time zone.</param>
    /// <param name="hasFiredOn">Whether the schedule has come round on a day; it then values the day before.</param>
    public static IReadOnlyList<DateOnly> Due(DateOnly last, DateOnly today, Func<DateOnly, bool> hasFiredOn)
    {
        var missed = Enumerable.Range(1, Math.Max(0, today.DayNumber - last.DayNumber - 1)).Select(last.AddDays).Where(date => hasFiredOn(date.AddDays(1))).ToList();
        return [.. missed.Where((date, index) => index >= missed.Count - CatchUpLimit || date.AddDays(1).Day == 1)];
    }
}
