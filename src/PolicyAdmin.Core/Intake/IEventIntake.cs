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
    /// Throws <see cref="StoreUnavailableException"/> while the database is unavailable; the same batch may then be sent again.
    /// </summary>
    Task<IReadOnlyList<EventOutcome>> SubmitAsync(IReadOnlyList<IncomingEvent> events, CancellationToken cancellation);
}

/// <summary>An event as it arrived.</summary>
/// <param name="Json">Any bytes at all; a good event is one JSON object.</param>
/// <param name="Actor">Who sent it.</param>
/// <param name="TraceParent">The sender's W3C trace context, where it came through a broker.</param>
public sealed record IncomingEvent(ReadOnlyMemory<byte> Json, string Actor, string? TraceParent = null)
{
    /// <summary>Where the event was made from a row of a spreadsheet.</summary>
    public SheetRow? Row { get; init; }
}

/// <summary>What a row of a spreadsheet says besides its <c>PolicyIssued</c> event.</summary>
public sealed record SheetRow
{
    /// <summary>
    /// Why the row cannot be read. It is then rejected with no rejection kept, since it goes back to the user in a file,
    /// unless the book holds its <see cref="FirstReading"/>.
    /// </summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>
    /// The event that release 0.1.0 made of the row, where that is another one; else empty.
    /// If that release stored it, the row is a duplicate, with a warning that names what differs.
    /// </summary>
    public ReadOnlyMemory<byte> FirstReading { get; init; }

    /// <summary>
    /// The <c>PolicyTerminated</c> event of the row's status; else empty. It is stored only where the issue is accepted
    /// or a duplicate, and the policy does not have the same exit already, under any <c>eventId</c>.
    /// </summary>
    public ReadOnlyMemory<byte> Exit { get; init; }

    /// <summary>Whether its status says in force. That undoes no stored exit, but gives a warning where there is one.</summary>
    public bool IsInForce { get; init; }
}

public sealed record EventOutcome(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? EventId,
    Outcome Outcome,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Premium? Premium,
    IReadOnlyList<Fault> Errors,
    IReadOnlyList<string> Warnings,
    string? RejectionId = null)
{
    /// <summary>What became of <see cref="SheetRow.Exit"/>. Its warnings and errors are among those of the row.</summary>
    [JsonIgnore]
    public Outcome? ExitOutcome { get; init; }

    /// <summary>The same warnings with their kinds and fields, for counting.</summary>
    [JsonIgnore]
    public IReadOnlyList<EventWarning> WarningDetails { get; init; } = [];
}
