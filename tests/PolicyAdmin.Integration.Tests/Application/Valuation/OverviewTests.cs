using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

public sealed class OverviewTests(Servers servers)
{
    [Fact]
    public async Task A_late_run_and_a_failed_one_need_attention_until_others_take_their_place()
    {
        await using var book = new Book(Settings.Load() with { Schedule = ValuationSchedule.Read("0 1 * * *", "UTC", []) }, await servers.NewDatabaseAsync());
        await book.MigrateAsync(default);
        async Task<IEnumerable<string>> TextsAsync() => (await book.Get<Overview>().ReadAsync(default)).Attention.Select(item => item.Text);

        await book.Get<IRunWriter>().StartAsync(new DateOnly(2020, 1, 31), RunTrigger.Scheduled, "scheduler", 100, default);
        await book.RunSteps.FailAsync(1, "the disk is full", default);
        Assert.Equal(["The nightly run is late: the last was for 2020-01-31.", "Run 1, for 2020-01-31, failed."], await TextsAsync());

        await book.Get<IRunWriter>().StartAsync(new DateOnly(2020, 1, 31), RunTrigger.Requested, "operator", 100, default);
        await book.Get<IRunWriter>().StartAsync(book.Today.AddDays(-1), RunTrigger.Scheduled, "scheduler", 100, default);
        Assert.Empty(await TextsAsync());
    }
}
