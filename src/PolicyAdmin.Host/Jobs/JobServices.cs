using Hangfire;
using Hangfire.PostgreSql;

namespace PolicyAdmin.Host.Jobs;

internal static class JobServices
{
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
                InvisibilityTimeout = TimeSpan.FromSeconds(10),
                DistributedLockTimeout = TimeSpan.FromSeconds(10),
                QueuePollInterval = TimeSpan.FromSeconds(1),
                EnableLongPolling = true,
            }));
}
