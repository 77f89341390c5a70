using System.Text.Json;

namespace PolicyAdmin.Core.Policies;

/// <summary>
/// Each kind has a file in this folder, with all that is its own. The members are abstract, so that a new kind
/// does not compile until it has said what it stores and what it does.
/// </summary>
public abstract record PolicyEvent(EventType Type, string EventId, string PolicyNumber)
{
    /// <summary>Its fields that hold money, in which a point may have been meant to mark thousands.</summary>
    internal abstract string[] AmountFields { get; }

    /// <summary>What happened, in a line for people.</summary>
    public abstract string Describe();

    /// <summary>Its own fields for a column of a table, without a policy's terms.</summary>
    public abstract string Detail();

    /// <summary>Its part of the canonical form. A field that is added later must be left out at its default.</summary>
    internal abstract void WriteFields(Utf8JsonWriter json);

    internal abstract EventWarning? WarningOfDate(FutureDates future);

    /// <summary>Says where it does nothing, or leaves another event with nothing to do, as the policy stands now.</summary>
    /// <param name="position">Its position in the journal.</param>
    /// <param name="events">The policy's other events, and this one.</param>
    internal abstract IEnumerable<EventWarning> WarningsOfNoEffect(long position, IdleEvents events);

    private protected IEnumerable<EventWarning> HasNoEffect(string field, string reason) =>
        IdleEvent.Warnings(field, [new IdleEvent(EventId, reason)]);
}
