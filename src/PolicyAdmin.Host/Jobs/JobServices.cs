using Hangfire;
using Hangfire.PostgreSql;
using Npgsql;
using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

internal static class JobServices
{
    /// <summary>How long a worker may give no sign of life before its job is another's.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    /// <summary>Lets this process start runs and analyses. <see cref="JobServer"/> is what works on them.</summary>
    public static IServiceCollection AddValuationJobs(this IServiceCollection services) => services
        .AddSingleton<ValuationJobs>()
        .AddSingleton<RunQueue>()
        .AddSingleton<EnqueueRun>(all => all.Get<RunQueue>().Enqueue)
        .AddSingleton<AnalysisJobs>()
        .AddSingleton<AnalysisQueue>()
        .AddSingleton<EnqueueAnalysis>(all => all.Get<AnalysisQueue>().Enqueue)
        .AddHangfire((all, hangfire) => hangfire
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UseRecommendedSerializerSettings()
            .UsePostgreSqlStorage(storage => storage.UseConnectionFactory(new JobConnections(all.Get<Database>())), new PostgreSqlStorageOptions
            {
                // Its installer takes no lock, so it runs under the migrations' one.
                PrepareSchemaIfNecessary = false,

                // By default a dead worker's job waits half an hour, and a live one's starts again after that long.
                UseSlidingInvisibilityTimeout = true,
                InvisibilityTimeout = Lease,
                DistributedLockTimeout = Lease,

                // A worker hears at once of its own process's jobs, and asks for the others. With LISTEN each would keep
                // a connection outside the pool, and open it again without the password.
                QueuePollInterval = TimeSpan.FromSeconds(1),
                EnableLongPolling = false,
            }));

    private sealed class JobConnections(Database database) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => database.OpenForJobs();
    }
}
