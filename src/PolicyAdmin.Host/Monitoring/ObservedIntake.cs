using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace PolicyAdmin.Host.Monitoring;

/// <summary>The intake, with spans, counts and a log. Only ids are logged: input and faults may hold a birth date.</summary>
internal sealed partial class ObservedIntake(SharedCommits intake, IMeterFactory meters, ILogger<ObservedIntake> log) : IEventIntake
{
    /// <summary>Senders choose the names of unknown fields, and each name is a series that the monitoring system must keep.</summary>
    private const int MostFieldsCounted = 100;

    /// <summary>Senders that were told 503 try again within this time, or have gone to another instance.</summary>
    private static readonly TimeSpan OutageMemory = TimeSpan.FromSeconds(45);

    private readonly ConcurrentDictionary<string, bool> _fieldsCounted = new();

    private readonly Counter<long> _warnings = meters.Create(TelemetrySetup.Name)
        .CreateCounter<long>("policyadmin.event.warnings", description: "Warnings about events, by field and kind.");

    private readonly Counter<long> _events = meters.Create(TelemetrySetup.Name)
        .CreateCounter<long>("policyadmin.events", description: "Events that reached this instance, by outcome.");

    private long _lastOutage;

    /// <summary>Whether the last events met an outage, a short time ago.</summary>
    public bool IsFailing => Volatile.Read(ref _lastOutage) is > 0 and var at && Stopwatch.GetElapsedTime(at) < OutageMemory;

    public async Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation)
    {
        var spans = StartSpans(events);
        try
        {
            var outcomes = await intake.SubmitAsync(events, cancellation);
            Volatile.Write(ref _lastOutage, 0);
            foreach (var (outcome, count) in outcomes.CountBy(one => one.Outcome))
                Count(outcome, count);
            foreach (var warning in outcomes.SelectMany(one => one.WarningDetails))
                Count(warning);
            foreach (var (incoming, outcome) in events.Zip(outcomes))
                Log(incoming, outcome);
            return outcomes;
        }
        catch (Exception error)
        {
            if (error is StoreUnavailableException)
                Volatile.Write(ref _lastOutage, Stopwatch.GetTimestamp());
            spans.ForEach(span => span.SetStatus(ActivityStatusCode.Error, error.GetType().Name));
            throw;
        }
        finally
        {
            spans.ForEach(span => span.Dispose());
        }
    }

    public void CountFromZero()
    {
        foreach (var outcome in Enum.GetValues<Outcome>())
            Count(outcome, 0);
    }

    /// <summary>One transaction serves many senders, and each gets a span. The queries fall under one, to which the others link.</summary>
    private static List<Activity> StartSpans(IReadOnlyList<IncomingEvent> events)
    {
        if (!TelemetrySetup.Spans.HasListeners())
            return [];

        var senders = events
            .Select(incoming => ActivityContext.TryParse(incoming.TraceParent, null, isRemote: true, out var sender) ? sender : default)
            .Where(sender => sender.TraceFlags.HasFlag(ActivityTraceFlags.Recorded)).Distinct().ToList();
        var batch = Start(senders.FirstOrDefault(), []);
        var others = senders.Skip(1).Select(sender => Start(sender, batch is null ? [] : [new ActivityLink(batch.Context)])).Reverse().ToList();
        Activity.Current = batch ?? Activity.Current;
        return [.. others.Append(batch).OfType<Activity>()];

        Activity? Start(ActivityContext parent, ActivityLink[] links) => TelemetrySetup.Spans.StartActivity(
            "store events", parent == default ? ActivityKind.Internal : ActivityKind.Consumer, parent,
            [new("policyadmin.events", events.Count)], links);
    }

    private void Count(Outcome outcome, int count) => _events.Add(count, new KeyValuePair<string, object?>("outcome", outcome.JsonName()));

    private void Count(EventWarning warning)
    {
        if (!_fieldsCounted.ContainsKey(warning.Field) && _fieldsCounted.Count < MostFieldsCounted)
            _fieldsCounted.TryAdd(warning.Field, true);
        var field = _fieldsCounted.ContainsKey(warning.Field) ? warning.Field : "(other)";
        _warnings.Add(1, new("field", field), new("kind", warning.Kind.JsonName()));
    }

    private void Log(IncomingEvent incoming, EventOutcome outcome)
    {
        var name = outcome.Outcome.JsonName();
        if (outcome.RejectionId is { } rejection)
            LogRefused(outcome.EventId, incoming.Actor, name, rejection);
        else
            LogTaken(outcome.EventId, incoming.Actor, name);
    }

    [LoggerMessage(LogLevel.Debug, "Event {EventId} from {Actor}: {Outcome}")]
    private partial void LogTaken(string? eventId, string actor, string outcome);

    [LoggerMessage(LogLevel.Information, "Event {EventId} from {Actor}: {Outcome}, kept as rejection {RejectionId}")]
    private partial void LogRefused(string? eventId, string actor, string outcome, string rejectionId);
}
