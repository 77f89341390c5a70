using Cronos;

namespace PolicyAdmin.Application.Valuation;

/// <summary>When the nightly valuation fires. Each time it values the day before, in its own time zone.</summary>
public sealed class ValuationSchedule(string cron, CronExpression expression, TimeZoneInfo zone)
{
    private const string EachNight = "0 1 * * *";

    public string Cron => cron;

    public TimeZoneInfo Zone => zone;

    public static ValuationSchedule Read(string? cron, string? timeZone, List<Fault> faults)
    {
        cron ??= EachNight;
        var format = cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard;
        if (!CronExpression.TryParse(cron, format, out var expression) || expression.GetNextOccurrence(DateTime.UnixEpoch) is null)
            faults.Add(new Fault("Valuation:Cron", $"found \"{Fault.Excerpt(cron)}\"; expected a cron line that fires, such as \"{EachNight}\""));
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(timeZone ?? "UTC", out var zone))
        {
            var found = Fault.Excerpt(timeZone ?? "");
            faults.Add(new Fault("Valuation:TimeZone", $"found \"{found}\"; expected a time zone that this machine knows, such as Asia/Jakarta"));
        }

        return new ValuationSchedule(cron, expression ?? CronExpression.Daily, zone ?? TimeZoneInfo.Utc);
    }

    public DateOnly DateAt(DateTimeOffset instant) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, zone).DateTime);

    /// <summary>The dates owed a scheduled run at this instant, oldest first.</summary>
    public IReadOnlyList<DateOnly> Due(DateOnly lastScheduled, DateTimeOffset now) =>
        NightlyDates.Due(lastScheduled, DateAt(now), day => FirstOn(day) <= now);

    /// <summary>
    /// The same before any scheduled run: all since the schedule was set up.
    /// A job that was triggered by hand before its time values yesterday.
    /// </summary>
    public IReadOnlyList<DateOnly> FirstDue(DateTimeOffset setUp, DateTimeOffset now) =>
        expression.GetNextOccurrence(setUp, zone) is { } first && first <= now ? Due(DateAt(first).AddDays(-2), now) : [DateAt(now).AddDays(-1)];

    private DateTimeOffset? FirstOn(DateOnly day)
    {
        // A day's midnight may not exist, so the search starts before it in every zone.
        var start = new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero);
        return expression.GetOccurrences(start.AddHours(-15), start.AddHours(37), zone)
            .Select(firing => (DateTimeOffset?)firing)
            .FirstOrDefault(firing => DateAt(firing.GetValueOrDefault()) == day);
    }
}
