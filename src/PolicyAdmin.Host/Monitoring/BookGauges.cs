using System.Diagnostics.Metrics;
using PolicyAdmin.Persistence;
using PolicyAdmin.Web.Monitoring;

namespace PolicyAdmin.Host.Monitoring;

/// <summary>The gauges. All but that of health are read from the database, and so are the same on every instance and survive a restart.</summary>
internal sealed class BookGauges
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public BookGauges(Vitals vitals, Readiness readiness, IMeterFactory meters)
    {
        var meter = meters.Create(TelemetrySetup.Name);
        meter.CreateObservableGauge(
            "policyadmin.outbox.age", () => Read(vitals.OutboxAgeAsync), "s", "How long the oldest unsent message has waited; 0 with none.");
        meter.CreateObservableGauge(
            "policyadmin.run.duration", () => Read(vitals.LastRunDurationAsync), "s", "How long the last completed run took.");
        meter.CreateObservableGauge(
            "policyadmin.last_completed_run.age", () => Read(vitals.LastRunAgeAsync), "s", "How long ago the last run was completed.");
        meter.CreateObservableGauge(
            "policyadmin.degraded", () => Causes(readiness), description: "1 for each cause that this instance's health gives, else 0.");
    }

    private static IEnumerable<Measurement<int>> Causes(Readiness readiness)
    {
        var found = readiness.CheckAsync().GetAwaiter().GetResult().Causes ?? [];
        return Enum.GetValues<Cause>().Select(cause =>
            new Measurement<int>(found.Any(one => one.Cause == cause) ? 1 : 0, new KeyValuePair<string, object?>("cause", cause.JsonName())));
    }

    /// <summary>A gauge that cannot be read is absent, since an old value or a 0 would look like health.</summary>
    private static IEnumerable<Measurement<double>> Read(Func<CancellationToken, Task<TimeSpan?>> query)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            // A meter's callback cannot be asynchronous.
            return query(patience.Token).GetAwaiter().GetResult() is { } time ? [new(time.TotalSeconds)] : [];
        }
        catch (Exception error) when (error is OperationCanceledException || Database.OutageOf(error) is not null)
        {
            return [];
        }
    }
}
