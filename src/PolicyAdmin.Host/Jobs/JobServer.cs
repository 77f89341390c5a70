using Hangfire;
using Hangfire.Common;
using Hangfire.Server;
using Npgsql;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Hangfire's workers, started once the database is ready; in a service, its scheduler too.</summary>
internal sealed partial class JobServer(
    Settings settings, Database database, IRunReader runs, JobStorage storage, RunQueue runQueue, AnalysisQueue analysisQueue,
    ValuationJobs jobs, ILogger<JobServer> log, Task databaseReady, bool schedules) : BackgroundService
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(5);

    public static Func<IServiceProvider, JobServer> Factory(Task databaseReady, bool schedules) => services =>
        ActivatorUtilities.CreateInstance<JobServer>(services, databaseReady, schedules);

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
                    await RequeueAbandonedAsync(stoppingToken);
                    await runQueue.ResumeAsync(idleFor: Beat, stoppingToken);
                    if (!isScheduled)
                        await ScheduleAsync(stoppingToken);
                    isScheduled = true;
                    await analysisQueue.ResumeAsync(idleFor: Beat, stoppingToken);
                }
                catch (Exception error) when (!stoppingToken.IsCancellationRequested)
                {
                    // Hangfire words a lost connection in many ways, and none may end the service. The health check reports an outage.
                    if (Database.OutageOf(error) is null)
                        LogBeatFailed(error);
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
        string[] queues = [runQueue.Name, analysisQueue.Name];
        var processes = new List<IBackgroundProcessDispatcherBuilder> { new Worker(queues).UseBackgroundPool(settings.Workers) };
        if (schedules)
        {
            processes.Add(new DelayedJobScheduler(Beat).UseBackgroundPool(1));
            processes.Add(new RecurringJobScheduler(new Hangfire.Client.BackgroundJobFactory(), Beat).UseBackgroundPool(1));
        }

        return new BackgroundProcessingServer(
            storage,
            processes,
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = settings.Workers },
            new BackgroundProcessingServerOptions
            {
                RetryDelay = _ => TimeSpan.FromSeconds(2),
                RestartDelay = TimeSpan.FromSeconds(2),

                // A chunk that is being valued gets this long to finish before it is given back to the queue.
                StopTimeout = TimeSpan.FromSeconds(15),
                ShutdownTimeout = TimeSpan.FromSeconds(20),
            });
    }

    private async Task ScheduleAsync(CancellationToken cancellation)
    {
        var schedule = settings.Schedule;
        var nightly = Job.FromExpression<ValuationJobs>(valuation => valuation.NightlyAsync(CancellationToken.None));
        var options = new RecurringJobOptions { TimeZone = schedule.Zone };
        new RecurringJobManager(storage).AddOrUpdate(ValuationJobs.Nightly, nightly, schedule.Cron, options);

        // Hangfire forgets a missed firing when the cron line changes, so the journal decides what is owed.
        if (await runs.LastScheduledDateAsync(cancellation) is not null)
            await jobs.NightlyAsync(cancellation);
    }

    // Hangfire hands out an abandoned job only when no fresh one is left, which in a queue of many runs is far too late.
    private async Task RequeueAbandonedAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        await using var requeue = new NpgsqlCommand(
            "UPDATE hangfire.jobqueue SET fetchedat = NULL WHERE id IN "
            + "(SELECT id FROM hangfire.jobqueue WHERE fetchedat < now() - $1 FOR UPDATE SKIP LOCKED)",
            connection);
        requeue.Parameters.Add(new NpgsqlParameter { Value = JobServices.Lease });
        await requeue.ExecuteNonQueryAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Looking after the schedule and unfinished runs failed, and is tried again")]
    private partial void LogBeatFailed(Exception error);
}
