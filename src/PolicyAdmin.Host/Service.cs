using PolicyAdmin.Core;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Host.Jobs;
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
        onListening?.Invoke(app.Urls);
        try
        {
            await PrepareDatabaseAsync(book, migrates, log, cancellation);
            ready.SetResult();
            await app.WaitForShutdownAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await app.StopAsync(CancellationToken.None);
        }
    }

    public static WebApplication Build(Book book, string? urls, IReadOnlyCollection<Duty> duties, Task databaseReady)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "policyadmin" }).AddBook(book, LogLevel.Information);
        builder.WebHost.UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")).Options.AddServerHeader = false)
            .UseUrls(urls ?? builder.Configuration["Urls"] ?? builder.Configuration["ASPNETCORE_URLS"] ?? Loopback);

        // Without a broker the outbox keeps its rows for a process that has one.
        builder.Services.AddPolicyMessaging(book.Settings.RabbitMq, consume: duties.Contains(Duty.Intake));
        if (book.Settings.RabbitMq is not null)
            builder.Services.AddOutboxRelay();
        if (duties.Contains(Duty.Valuation))
            builder.Services.AddHostedService(JobServer.Factory(databaseReady, schedules: true));
        builder.Services.AddApi();

        var app = builder.Build();
        app.UseApi(databaseReady, duties);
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

    [LoggerMessage(LogLevel.Information, "Listening on {Urls}")]
    private static partial void LogListening(ILogger log, ICollection<string> urls);

    [LoggerMessage(LogLevel.Warning, "Waiting for the database. {Reason}")]
    private static partial void LogWaiting(ILogger log, string reason);
}
