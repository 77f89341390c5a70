using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>Finds which of a policy's events cannot apply, for the warnings of intake.</summary>
/// <param name="index">The policy's events.</param>
/// <param name="applies">Its highest revision.</param>
/// <param name="stated">That revision's holding, where the index alone cannot judge the events; else null.</param>
internal sealed class IdleEvents(StatusIndex index, TermsStated applies, Holding? stated)
{
    /// <summary>To go through a longer history for each new event would hold up intake. Every run still warns of them.</summary>
    private const int MostToGoThrough = 200;

    public TermsStated Applies => applies;

    public Reversed? FirstReversalOf(string eventId) => index.FirstReversalOf(eventId);

    public bool IsStray(Reversed reversal) => index.IsStray(reversal);

    /// <summary>The status at the end of the day, as far as these events decide it: in force where none has ended the policy.</summary>
    public PolicyStatus StatusOn(DateOnly date)
    {
        if (stated is null)
            return index.StatusOn(date, applies.Cover);
        var status = LifecycleOf(stated, index.Events).StatusOn(date);
        return status is PolicyStatus.NotYetInForce or PolicyStatus.Matured or PolicyStatus.Expired ? PolicyStatus.InForce : status;
    }

    /// <summary>Those that were recorded before that position.</summary>
    public IEnumerable<IdleEvent> Before(long position) => stated is null
        ? index.IdleBefore(position, applies.Cover)
        : Among(stated, index.Events).Where(idle => index.PositionOf(idle.EventId) < position);

    /// <summary>The event itself if it cannot apply, else the others that could apply without it.</summary>
    public IEnumerable<IdleEvent> BecauseOf(PolicyEvent cause)
    {
        if (stated is null)
        {
            return cause switch
            {
                Reversed reversal => index.IdleBecauseOf(reversal, applies.Cover),
                DatedEvent dated when dated.Change() is { } change => index.IdleBecauseOf(change, applies.Cover),
                _ => throw new InvalidOperationException($"The index cannot judge an event of the type {cause.Type}."),
            };
        }

        var idle = Among(stated, index.Events);
        if (idle.FirstOrDefault(one => one.EventId == cause.EventId) is { } own)
            return [own];
        var anyway = idle.Count == 0 ? [] : Among(stated, index.Events.Where(other => other.EventId != cause.EventId));
        return idle.ExceptBy(anyway.Select(one => one.EventId), one => one.EventId);
    }

    private static Lifecycle LifecycleOf(Holding stated, IEnumerable<PolicyEvent> events) => new(stated with { Events = [.. events] }, StatusRules.Current);

    private IReadOnlyList<IdleEvent> Among(Holding holding, IEnumerable<PolicyEvent> events) =>
        index.Count is 0 or > MostToGoThrough ? [] : LifecycleOf(holding, events).Idle;
}
