using System.Diagnostics;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Messaging;
using PolicyAdmin.Persistence;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Monitoring;

namespace PolicyAdmin.Host.Monitoring;

/// <summary>Whether the instance can take events, and which work is not moving.</summary>
internal sealed class Readiness(
    Database database, Schema schema, Vitals vitals, ObservedIntake intake, Task databaseReady, IReadOnlyCollection<Duty> duties,
    BrokerHealth? broker = null, ProviderKeys? providerKeys = null)
{
    private const string Up = "up";
    private const string Down = "down";

    private static readonly TimeSpan DatabasePatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FirstConnection = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestIdleRun = TimeSpan.FromMinutes(5);

    private readonly Stopwatch _running = Stopwatch.StartNew();
    private bool _hasReachedBroker;

    public async Task<Health> CheckAsync()
    {
        var (state, waiting) = await AskDatabaseAsync();
        List<Cause> causes = [.. DatabaseCauses(waiting), .. BrokerCauses(isDatabaseUp: state == Up)];
        if (providerKeys is { IsFailing: true })
            causes.Add(Cause.IdentityProviderUnavailable);
        var isReady = state == Up && !WaitsForBroker();
        var statusIfReady = causes.Count > 0 ? "degraded" : "ready";
        return new Health(
            Status: isReady ? statusIfReady : Health.NotReady,
            Database: state,
            Broker: broker switch { null => "none", { IsConnected: true } => Up, _ => Down },
            Causes: causes.Count == 0 ? null : causes.ConvertAll(HealthCause.Of));
    }

    /// <summary>Most work needs no broker. But a starting instance gets time to declare its queue, so that it can be sent to once ready.</summary>
    private bool WaitsForBroker()
    {
        if (broker is null)
            return false;

        _hasReachedBroker |= broker.IsConnected && (broker.IsConsuming || !broker.TakesEvents);
        if (!_hasReachedBroker && _running.Elapsed < FirstConnection)
            return true;
        return duties.All(duty => duty == Duty.Intake) && !broker.IsConsuming;
    }

    private IEnumerable<Cause> DatabaseCauses(WaitingWork? waiting)
    {
        if (waiting is null)
            yield return Cause.DatabaseUnavailable;
        else if (database.IsReadOnly)
            yield return Cause.DatabaseReadOnly;
        else if (intake.IsFailing || broker is { IsPaused: true })
            yield return Cause.EventsNotStored;

        if (waiting is { HasRefusedMessages: true })
            yield return Cause.MessagesRefused;
        if (waiting?.RunsIdleFor > LongestIdleRun)
            yield return Cause.RunStalled;
    }

    private IEnumerable<Cause> BrokerCauses(bool isDatabaseUp)
    {
        if (broker is null)
            yield break;

        if (!broker.IsConnected)
            yield return Cause.BrokerUnavailable;
        else if (broker.HasAlarm)
            yield return Cause.BrokerAlarm;
        else if (broker.IsOutboxFailing && isDatabaseUp)
            yield return Cause.OutboxFailing;

        if (isDatabaseUp && broker is { IsConnected: true, TakesEvents: true, IsConsuming: false, IsPaused: false })
            yield return Cause.QueueNotRead;
        if (broker.HasEventsSetAside)
            yield return Cause.EventsSetAside;
        if (broker is { IsConnected: true, IsErrorQueueFailing: true })
            yield return Cause.ErrorQueueUnavailable;
    }

    /// <summary>The waiting work is null unless the database is up.</summary>
    private async Task<(string State, WaitingWork? Waiting)> AskDatabaseAsync()
    {
        using var patience = new CancellationTokenSource(DatabasePatience);
        try
        {
            // Npgsql needs an answer from the server even to cancel.
            return await schema.StateAsync(patience.Token).WaitAsync(patience.Token) switch
            {
                SchemaState.Newer => ("newerThanProgram", null),
                SchemaState.Current when databaseReady.IsCompleted =>
                    (Up, await vitals.WaitingWorkAsync(patience.Token).WaitAsync(patience.Token)),
                _ => ("notMigrated", null),
            };
        }
        catch (Exception error) when (error is OperationCanceledException or Npgsql.PostgresException || Database.OutageOf(error) is not null)
        {
            return (Down, null);
        }
    }
}
