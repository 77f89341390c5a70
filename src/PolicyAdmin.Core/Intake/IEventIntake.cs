using System.Text.Json.Serialization;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

public enum Outcome
{
    Accepted,
    Duplicate,
    Conflict,
    Waiting,
    Rejected,
}

/// <summary>The one path of every event, however it arrived.</summary>
public interface IEventIntake
{
    /// <summary>
    /// Gives each event's outcome, in order, once all are committed. Bad input is an outcome and never an exception.
    /// Throws <see cref="StoreUnavailableException"/> while the database is away; the same batch may then be sent again.
    /// </summary>
    Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation);
}

/// <summary>An event as it arrived.</summary>
/// <param name="Json">Any bytes at all; a good event is one JSON object.</param>
/// <param name="Actor">Who sent it.</param>
/// <param name="TraceParent">The sender's W3C trace context, where it came through a broker.</param>
public sealed record IncomingEvent(ReadOnlyMemory<byte> Json, string Actor, string? TraceParent = null);

public sealed record EventOutcome(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? EventId,
    Outcome Outcome,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Premium? Premium,
    IReadOnlyList<Fault> Errors,
    IReadOnlyList<string> Warnings,
    string? RejectionId = null);
