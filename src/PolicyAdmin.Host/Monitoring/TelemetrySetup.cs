using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Web;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Host.Monitoring;

/// <summary>The service's metrics and traces. Nothing leaves the process unless the settings name a collector.</summary>
internal static class TelemetrySetup
{
    /// <summary>The name of the program's own meter and source of spans.</summary>
    public const string Name = "PolicyAdmin";

    private const string Postgres = "Npgsql";

    public static ActivitySource Spans { get; } = new(Name);

    public static void AddTelemetry(this IServiceCollection services, Settings settings)
    {
        var telemetry = services.AddSingleton<BookGauges>().AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(settings.Configuration.Text("OTEL_SERVICE_NAME") ?? "policyadmin"))
            .WithMetrics(metrics => metrics
                .AddInstrumentation(provider => provider.GetRequiredService<BookGauges>())
                .AddMeter(Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter(prometheus =>
                {
                    prometheus.ScopeInfoEnabled = false;
                    prometheus.ScrapeResponseCacheDurationMilliseconds = 0;
                }));
        if (!settings.HasCollector)
            return;

        telemetry.WithMetrics(metrics => metrics.AddOtlpExporter()).WithTracing(tracing => tracing
            .AddSource(Name, Postgres)
            .AddAspNetCoreInstrumentation(http => http.Filter = context =>
                !context.Request.Path.StartsWithSegments("/health") && context.Request.Path != "/metrics")
            .AddProcessor(new PollingFilter())
            .AddOtlpExporter());
    }

    public static void MapMetrics(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(new HttpMethodMetadata([HttpMethods.Get])).Needs(Permission.Read);

        // A count that is first seen at 1 shows no increase, so each starts at 0 once there is a listener.
        app.Lifetime.ApplicationStarted.Register(app.Services.GetRequiredService<ObservedIntake>().CountFromZero);
    }

    /// <summary>Drops the queries that belong to no request, batch or job: the outbox and Hangfire poll several times a second.</summary>
    private sealed class PollingFilter : BaseProcessor<Activity>
    {
        public override void OnStart(Activity data)
        {
            if (data.Source.Name == Postgres && data.Parent is null)
                data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }
    }
}
