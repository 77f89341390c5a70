using Microsoft.Extensions.Logging.Console;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Jobs;
using PolicyAdmin.Host.Telemetry;

namespace PolicyAdmin.Host;

/// <summary>What the service and the commands that run jobs or a consumer have in common.</summary>
internal static class Hosting
{
    public static TBuilder AddBook<TBuilder>(this TBuilder builder, Book book, LogLevel ownLevel)
        where TBuilder : IHostApplicationBuilder
    {
        builder.Configuration.AddInMemoryCollection([new("Logging:LogLevel:Default", nameof(LogLevel.Warning)), new("Logging:LogLevel:PolicyAdmin", ownLevel.ToString())]);
        builder.Configuration.AddConfiguration(book.Settings.Configuration);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (book.Settings.LogsJson)
            builder.Logging.AddJsonConsole(console => (console.IncludeScopes, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ss.fffZ"));
        else
            builder.Logging.AddSimpleConsole(AsPlainLines);
        builder.Logging.Configure(logging => logging.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);

        // The command line turns signals into cancellation, so the host must not take them as well.
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddSingleton(book).AddSingleton<IOutbox>(book.Outbox).AddValuationJobs(book);
        builder.Services.AddSingleton(_ => new SharedCommits(book.Intake)).AddSingleton<ObservedIntake>().AddSingleton<IEventIntake>(services => services.GetRequiredService<ObservedIntake>());
        return builder;
    }

    /// <summary>A host with Hangfire's workers and no scheduler, for the length of one command.</summary>
    public static HostApplicationBuilder Worker(Book book)
    {
        var builder = new HostApplicationBuilder(new HostApplicationBuilderSettings { DisableDefaults = true }).AddBook(book, LogLevel.Warning);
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

    /// <summary>Runs a valuation through Hangfire and waits for its end.</summary>
    public static async Task<Run> ValueAsync(this IHost host, DateOnly date, CancellationToken cancellation)
    {
        var book = host.Services.GetRequiredService<Book>();
        var run = await host.Services.GetRequiredService<ValuationJobs>().RequestAsync(date, Book.Actor, cancellation);
        for (var shown = 0; run.Status == RunStatus.Running; run = await book.Runs.FindAsync(run.Id, cancellation) ?? run)
        {
            if (run.ChunksDone > shown && run.Chunks > 1)
                await Console.Error.WriteLineAsync($"run {run.Id}: {shown = run.ChunksDone} of {run.Chunks} chunks");
            await Task.Delay(100, cancellation);
        }

        return run;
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
