using Hangfire;
using Hangfire.PostgreSql;

namespace PolicyAdmin.Host.Jobs;

internal static class JobServices
{
    /// <summary>How long a worker may give no sign of life before its job is another's.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    /// <summary>Lets this process start runs. <see cref="JobServer"/> is what works on them.</summary>
    public static IServiceCollection AddValuationJobs(this IServiceCollection services, Book book) => services
        .AddSingleton<ValuationJobs>()
        .AddHangfire(hangfire => hangfire
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UseRecommendedSerializerSettings()
            .UsePostgreSqlStorage(storage => storage.UseNpgsqlConnection(book.Database.ConnectionString), new PostgreSqlStorageOptions
            {
                // Its installer takes no lock, so it runs under the migrations' one.
                PrepareSchemaIfNecessary = false,

                // By default a dead worker's job waits half an hour, and a live one's starts again after that long.
                UseSlidingInvisibilityTimeout = true,
                InvisibilityTimeout = Lease,
                DistributedLockTimeout = Lease,
                QueuePollInterval = TimeSpan.FromSeconds(1),
                EnableLongPolling = true,
            }));
}
