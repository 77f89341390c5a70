using Hangfire;
using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Hangfire's workers, started once the database is ready; in a service, its scheduler too.</summary>
internal sealed class JobServer(Book book, JobStorage storage, ValuationJobs jobs, Task databaseReady, bool schedules) : BackgroundService
{
    private const string Nightly = "nightly-valuation";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(5);

    public static Func<IServiceProvider, JobServer> Factory(Task databaseReady, bool schedules) => services =>
        new JobServer(services.GetRequiredService<Book>(), services.GetRequiredService<JobStorage>(), services.GetRequiredService<ValuationJobs>(), databaseReady, schedules);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await databaseReady.WaitAsync(stoppingToken);
        using var server = Start();
        try
        {
            for (var isScheduled = !schedules; ; await Task.Delay(Beat, stoppingToken))
            {
                try
                {
                    if (!isScheduled)
                        await ScheduleAsync(stoppingToken);
                    isScheduled = true;
                    if (HasNoJobs())
                        await jobs.ResumeAsync(idleFor: Beat, stoppingToken);
                }
                catch (Exception error) when (Database.OutageOf(error) is not null || error is Hangfire.Storage.DistributedLockTimeoutException or Hangfire.PostgreSql.PostgreSqlDistributedLockException)
                {
                    // The health check and the workers report an outage; the next beat tries again.
                }
            }
        }
        finally
        {
            server.SendStop();
            await server.WaitForShutdownAsync(CancellationToken.None);
        }
    }

    // BackgroundJobServer hides RetryDelay, and by default waits up to five minutes after the database is back.
    private BackgroundProcessingServer Start()
    {
        string[] queues = [EnqueuedState.DefaultQueue];
        var processes = new List<IBackgroundProcessDispatcherBuilder> { new Worker(queues).UseBackgroundPool(book.Settings.Workers) };
        if (schedules)
        {
            processes.Add(new DelayedJobScheduler(Beat).UseBackgroundPool(1));
            processes.Add(new RecurringJobScheduler(new Hangfire.Client.BackgroundJobFactory(), Beat).UseBackgroundPool(1));
        }

        return new BackgroundProcessingServer(
            storage,
            processes,
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = book.Settings.Workers },
            new BackgroundProcessingServerOptions
            {
                RetryDelay = _ => TimeSpan.FromSeconds(2),
                RestartDelay = TimeSpan.FromSeconds(2),

                // A chunk in hand gets this long to finish before it is given back to the queue.
                StopTimeout = TimeSpan.FromSeconds(15),
                ShutdownTimeout = TimeSpan.FromSeconds(20),
            });
    }

    private async Task ScheduleAsync(CancellationToken cancellation)
    {
        var schedule = book.Settings.Schedule;
        new RecurringJobManager(storage).AddOrUpdate(
            Nightly, Job.FromExpression<ValuationJobs>(valuation => valuation.NightlyAsync(CancellationToken.None)), schedule.Cron, new RecurringJobOptions { TimeZone = schedule.Zone });

        // Hangfire forgets a missed firing when the cron line changes, so the journal decides what is owed.
        if (await book.Runs.LastScheduledDateAsync(cancellation) is not null)
            await jobs.NightlyAsync(cancellation);
    }

    private bool HasNoJobs()
    {
        var monitor = storage.GetMonitoringApi();
        return monitor.EnqueuedCount(EnqueuedState.DefaultQueue) + monitor.FetchedCount(EnqueuedState.DefaultQueue) == 0;
    }
}
