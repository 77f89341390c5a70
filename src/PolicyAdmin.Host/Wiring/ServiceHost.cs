using PolicyAdmin.Host.Jobs;
using PolicyAdmin.Host.Monitoring;
using PolicyAdmin.Messaging;
using PolicyAdmin.Persistence;
using PolicyAdmin.Web;
using PolicyAdmin.Web.Monitoring;

namespace PolicyAdmin.Host.Wiring;

/// <summary>The kinds of work that one instance can be told to do.</summary>
internal enum Duty
{
    Api,
    Intake,
    Valuation,
}

/// <summary>The long-running service: API, consumer, outbox relay and scheduler.</summary>
internal static partial class ServiceHost
{
    private const string Loopback = "http://127.0.0.1:5080";

    /// <summary>Serves until cancelled. It starts whether or not the database and the broker are up.</summary>
    public static async Task RunAsync(
        BookAddress address, string? urls, IReadOnlyCollection<Duty> duties, bool migrates,
        Action<ICollection<string>>? onListening, CancellationToken cancellation)
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var app = Build(address, urls, duties, ready.Task);
        var book = app.Services;
        var watchdog = book.Get<DatabaseSetup>().Watchdog;
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputRefusedException("urls", $"cannot listen: {error.Message}");
        }

        var log = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(ServiceHost));
        LogListening(log, app.Urls);
        watchdog.Ended += process => LogSessionEnded(log, process);
        onListening?.Invoke(app.Urls);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        try
        {
            await PrepareDatabaseAsync(book, migrates, log, stopping.Token).WaitAsync(stopping.Token);
            ready.SetResult();

            // An outdated instance can write nothing, and would keep its jobs and messages from those that can.
            throw new StoreUnavailableException(await UntilOutdatedAsync(book, stopping.Token).WaitAsync(stopping.Token));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            LogStopping(log);
        }
        finally
        {
            await app.StopAsync(CancellationToken.None);
        }
    }

    public static WebApplication Build(BookAddress address, string? urls, IReadOnlyCollection<Duty> duties, Task databaseReady)
    {
        var settings = address.Settings;
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "policyadmin" };
        var builder = WebApplication.CreateEmptyBuilder(options).AddBook(address, LogLevel.Information);
        builder.WebHost
            .UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")).Options.AddServerHeader = false)
            .UseUrls(urls ?? builder.Configuration["Urls"] ?? builder.Configuration["ASPNETCORE_URLS"] ?? Loopback);

        // No part takes new work while another finishes its own.
        builder.Services.Configure<HostOptions>(host => host.ServicesStopConcurrently = true);

        // Without a broker the outbox keeps its rows for a process that has one.
        if (settings.RabbitMq is { } broker)
        {
            builder.Services.AddSingleton<StoreCheck>(all => all.Get<Schema>().RequireWritableAsync);
            builder.Services.AddBroker(broker, takesEvents: duties.Contains(Duty.Intake), databaseReady);
        }

        if (duties.Contains(Duty.Valuation))
            builder.Services.AddHostedService(JobServer.Factory(databaseReady, schedules: true));
        builder.Services.AddSingleton(all => ActivatorUtilities.CreateInstance<Readiness>(all, databaseReady, duties));
        builder.Services.AddSingleton<CheckHealth>(all => all.Get<Readiness>().CheckAsync);
        builder.Services.AddTelemetry(settings);
        builder.Services.AddWeb(settings.Web);

        var app = builder.Build();
        app.UsePipeline(settings.Web);
        app.MapMetrics();
        if (duties.Contains(Duty.Api))
            app.MapApiAndConsole(settings.Web);
        return app;
    }

    private static async Task PrepareDatabaseAsync(IServiceProvider book, bool migrates, ILogger log, CancellationToken cancellation)
    {
        for (string? told = null; ; await Task.Delay(TimeSpan.FromSeconds(1), cancellation))
        {
            SchemaState? state = null;
            try
            {
                state = await book.Get<Schema>().StateAsync(cancellation);
                if (migrates || state == SchemaState.Newer)
                    await book.Get<DatabaseSetup>().MigrateAsync(cancellation);
                else if (state != SchemaState.Current)
                    throw new StoreUnavailableException(Schema.Mismatch(isNewer: false));
                return;
            }
            catch (Exception error) when (state != SchemaState.Newer && Database.OutageOf(error) is { } outage)
            {
                if (outage.Message != told)
                    LogWaiting(log, told = outage.Message);
            }
        }
    }

    /// <summary>Returns, with the reason, when the database has a newer schema or has lost history.</summary>
    private static async Task<string> UntilOutdatedAsync(IServiceProvider book, CancellationToken cancellation)
    {
        var history = book.Get<Database>().History;
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            try
            {
                if (await book.Get<Schema>().StateAsync(cancellation) == SchemaState.Newer)
                    return Schema.Mismatch(isNewer: true);
                await history.CheckAsync(cancellation);
                if (history.Loss is { } loss)
                    return loss;
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                // The health check reports an outage, which must not end the service.
                await book.Get<BookAddress>().ReviveAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Stopping, once the work in hand is done")]
    private static partial void LogStopping(ILogger log);

    [LoggerMessage(LogLevel.Warning, "Ended PostgreSQL session {Process}, which held a lock for an instance that has gone quiet")]
    private static partial void LogSessionEnded(ILogger log, int process);

    [LoggerMessage(LogLevel.Information, "Listening on {Urls}")]
    private static partial void LogListening(ILogger log, ICollection<string> urls);

    [LoggerMessage(LogLevel.Warning, "Waiting for the database. {Reason}")]
    private static partial void LogWaiting(ILogger log, string reason);
}
