using Microsoft.Extensions.Logging.Console;
using PolicyAdmin.Host.Jobs;
using PolicyAdmin.Host.Monitoring;

namespace PolicyAdmin.Host.Wiring;

/// <summary>What the service and the commands that run jobs or a consumer have in common.</summary>
internal static class Hosting
{
    public static TBuilder AddBook<TBuilder>(this TBuilder builder, BookAddress address, LogLevel ownLevel)
        where TBuilder : IHostApplicationBuilder
    {
        builder.Configuration.AddInMemoryCollection(
            [new("Logging:LogLevel:Default", nameof(LogLevel.Warning)), new("Logging:LogLevel:PolicyAdmin", ownLevel.ToString())]);
        builder.Configuration.AddConfiguration(address.Settings.Configuration);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (address.Settings.LogsJson)
            builder.Logging.AddJsonConsole(AsJsonLines);
        else
            builder.Logging.AddSimpleConsole(AsPlainLines);
        builder.Logging.Configure(logging => logging.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);

        // The command line turns signals into cancellation, so the host must not take them as well.
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddBook(address).AddValuationJobs();
        builder.Services.AddSingleton(all => new SharedCommits(all.Get<EventIntake>()));
        builder.Services.AddSingleton<ObservedIntake>().AddSingleton<IEventIntake>(all => all.Get<ObservedIntake>());
        return builder;
    }

    /// <summary>A host with Hangfire's workers and no scheduler, for the length of one command.</summary>
    public static HostApplicationBuilder Worker(BookAddress address)
    {
        var builder = new HostApplicationBuilder(new HostApplicationBuilderSettings { DisableDefaults = true }).AddBook(address, LogLevel.Warning);
        builder.Services.AddHostedService(JobServer.Factory(Task.CompletedTask, schedules: false));
        return builder;
    }

    /// <summary>Starts the host, does the work, and stops the host however the work ends.</summary>
    public static async Task<T> WhileRunningAsync<T>(this IHost host, Func<Task<T>> work)
    {
        await host.StartAsync();
        try
        {
            return await work();
        }
        finally
        {
            await host.StopAsync();
        }
    }

    private static void AsJsonLines(JsonConsoleFormatterOptions console)
    {
        console.IncludeScopes = true;
        console.UseUtcTimestamp = true;
        console.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";
    }

    /// <summary>Standard error escapes every control character, so an entry has one line and no colours.</summary>
    private static void AsPlainLines(SimpleConsoleFormatterOptions console)
    {
        console.SingleLine = true;
        console.ColorBehavior = LoggerColorBehavior.Disabled;
        console.UseUtcTimestamp = true;
        console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
    }

    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
