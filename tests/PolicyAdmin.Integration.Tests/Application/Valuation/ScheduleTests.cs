using System.Globalization;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

public sealed class ScheduleTests(Servers servers)
{
    [Theory]
    [InlineData("30 2 * * *", "America/New_York")]
    [InlineData("30 1 * * *", "America/New_York")]
    [InlineData("0 0 * * *", "America/Santiago")]
    [InlineData("30 23 * * *", "America/Santiago")]
    [InlineData("0 1 * * *", "Asia/Jakarta")]
    [InlineData("0 0 * * *", "Pacific/Kiritimati")]
    public void Each_date_is_due_once_and_only_after_it_has_ended_across_daylight_saving_changes(string cron, string zone)
    {
        var schedule = ValuationSchedule.Read(cron, zone, []);
        var valued = new List<DateOnly> { Day("2024-12-29") };

        for (var now = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero); valued[^1] < Day("2025-12-31"); now = now.AddMinutes(30))
        {
            valued.AddRange(schedule.Due(valued[^1], now));
            Assert.InRange(schedule.DateAt(now).DayNumber - valued[^1].DayNumber, 1, 2);
        }

        Assert.Equal(Enumerable.Range(0, 368).Select(Day("2024-12-29").AddDays), valued);
    }

    [Theory]
    [InlineData(null, "2025-03-10T00:59:00Z", "2025-03-06", "2025-03-07 2025-03-08")]
    [InlineData(null, "2025-03-10T01:00:00Z", "2025-03-06", "2025-03-07 2025-03-08 2025-03-09")]
    [InlineData("0 1 1 * *", "2025-03-10T01:00:00Z", "2024-12-31", "2025-01-31 2025-02-28")]
    public void The_missed_firings_are_due_in_order(string? cron, string now, string last, string expected) => Assert.Equal(
        expected, string.Join(' ', ValuationSchedule.Read(cron, null, []).Due(Day(last), DateTimeOffset.Parse(now, CultureInfo.InvariantCulture)).Select(date => date.Iso())));

    [Theory]
    [InlineData("2025-01-29T12:00:00Z", "2025-01-28")]
    [InlineData("2025-01-30T01:00:00Z", "2025-01-29")]
    [InlineData("2025-02-03T09:00:00Z", "2025-01-29 2025-01-30 2025-01-31 2025-02-01 2025-02-02")]
    public void An_outage_before_the_first_scheduled_run_loses_no_date(string now, string expected) => Assert.Equal(
        expected,
        string.Join(' ', ValuationSchedule.Read(null, null, []).FirstDue(new(2025, 1, 29, 10, 0, 0, TimeSpan.Zero), DateTimeOffset.Parse(now, CultureInfo.InvariantCulture)).Select(date => date.Iso())));

    [Fact]
    public void After_a_long_outage_the_month_ends_and_the_last_31_dates_are_due() => Assert.Equal(
        [Day("2024-01-31"), Day("2024-02-29"), .. Enumerable.Range(0, 31).Select(Day("2024-03-15").AddDays)],
        NightlyDates.Due(Day("2024-01-10"), today: Day("2024-04-15"), _ => true));

    [Fact]
    public async Task Two_instances_make_one_scheduled_run_for_each_date_and_catch_up()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", term: 60));

        // A zone in which it is about noon, so that the date cannot change during the test.
        var hoursEast = 12 - DateTime.UtcNow.Hour;
        var today = DateOnly.FromDateTime(DateTime.UtcNow.AddHours(hoursEast));
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Valuation__Cron"] = "* * * * * *", ["Valuation__TimeZone"] = $"Etc/GMT{-hoursEast:+0;-0}" } };
        await using var first = Support.Service.Launch(cli);
        await using var second = Support.Service.Launch(cli);
        async Task ScheduledAsync(int days) => await Eventually.PassesAsync(
            async () => Assert.Equal(
                Enumerable.Range(-days, days).Select(offset => $"{today.AddDays(offset).Iso()} completed 1 scheduler"),
                await book.LinesAsync("SELECT valuation_date, status, policies, actor FROM audit.runs WHERE trigger = 'scheduled' ORDER BY run_id")),
            () => first.Log + second.Log);

        await ScheduledAsync(days: 1);

        // As if that run had been made four nights ago, and the service had been down since.
        await book.TamperAsync("UPDATE ledger.runs SET valuation_date = valuation_date - 4");
        await ScheduledAsync(days: 5);
        Assert.Null(await book.Get<IRunWriter>().StartAsync(today.AddDays(-1), RunTrigger.Scheduled, "test", 1, default));
    }
}
