using PolicyAdmin.Core;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Host.Jobs;
using PolicyAdmin.Host.Monitoring;
using PolicyAdmin.Host.Telemetry;
using PolicyAdmin.Host.WebConsole;
using PolicyAdmin.Messaging;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host;

/// <summary>The kinds of work that one instance can be told to do.</summary>
internal enum Duty
{
    Api,
    Intake,
    Valuation,
}

/// <summary>The long-running service: API, consumer, outbox relay and scheduler.</summary>
internal static partial class Service
{
    private const string Loopback = "http://127.0.0.1:5080";

    /// <summary>Serves until cancelled. It starts whether or not the database and the broker are up.</summary>
    public static async Task RunAsync(Book book, string? urls, IReadOnlyCollection<Duty> duties, bool migrates, Action<ICollection<string>>? onListening, CancellationToken cancellation)
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var app = Build(book, urls, duties, ready.Task);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new Core.Input.InputRefusedException("urls", $"cannot listen: {error.Message}");
        }

        var log = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Service));
        LogListening(log, app.Urls);
        book.Watchdog.Ended += process => LogSessionEnded(log, process);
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

    public static WebApplication Build(Book book, string? urls, IReadOnlyCollection<Duty> duties, Task databaseReady)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "policyadmin" }).AddBook(book, LogLevel.Information);
        builder.WebHost.UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")).Options.AddServerHeader = false)
            .UseUrls(urls ?? builder.Configuration["Urls"] ?? builder.Configuration["ASPNETCORE_URLS"] ?? Loopback);

        // No part takes new work while another finishes its own.
        builder.Services.Configure<HostOptions>(host => host.ServicesStopConcurrently = true);

        // Without a broker the outbox keeps its rows for a process that has one.
        if (book.Settings.RabbitMq is { } broker)
            builder.Services.AddBroker(broker, takesEvents: duties.Contains(Duty.Intake), databaseReady, book.Schema.RequireWritableAsync);
        builder.Services.AddSingleton<UnavailableLog>().AddSingleton(services =>
            new Readiness(book, services.GetRequiredService<ObservedIntake>(), services.GetService<BrokerHealth>(), services.GetService<ProviderKeys>(), databaseReady, duties));
        if (duties.Contains(Duty.Valuation))
            builder.Services.AddHostedService(JobServer.Factory(databaseReady, schedules: true));
        builder.Services.AddApi(book.Settings);
        builder.Services.AddWebConsole(book);

        var app = builder.Build();
        app.UseApi(duties);
        return app;
    }

    private static async Task PrepareDatabaseAsync(Book book, bool migrates, ILogger log, CancellationToken cancellation)
    {
        for (string? told = null; ; await Task.Delay(TimeSpan.FromSeconds(1), cancellation))
        {
            SchemaState? state = null;
            try
            {
                state = await book.Schema.StateAsync(cancellation);
                if (migrates || state == SchemaState.Newer)
                    await book.MigrateAsync(cancellation);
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
    private static async Task<string> UntilOutdatedAsync(Book book, CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(2), cancellation);
            try
            {
                if (await book.Schema.StateAsync(cancellation) == SchemaState.Newer)
                    return Schema.Mismatch(isNewer: true);
                await book.Database.History.CheckAsync(cancellation);
                if (book.Database.History.Loss is { } loss)
                    return loss;
            }
            catch (Exception) when (!cancellation.IsCancellationRequested)
            {
                // The health check reports an outage, which must not end the service.
                await book.ReviveAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
