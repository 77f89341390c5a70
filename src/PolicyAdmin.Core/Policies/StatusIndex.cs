using System.Collections.Immutable;

namespace PolicyAdmin.Core.Policies;

/// <summary>
/// A policy's events but its terms, for intake, which asks about each as it comes. Making a <see cref="Lifecycle"/> each time would cost
/// the square of their number. It can judge only those that do no more than set a status: see <see cref="IdleEvents"/>.
/// </summary>
public sealed record StatusIndex
{
    private StatusIndex()
    {
    }

    internal static StatusIndex Empty { get; } = new();

    internal int Count => ById.Count;

    internal IEnumerable<PolicyEvent> Events => ById.Values.Select(recorded => recorded.Event);

    /// <summary>Whether it has an event that does more than set a status.</summary>
    internal bool HasAlterations { get; private init; }

    private ImmutableDictionary<string, (long Position, PolicyEvent Event)> ById { get; init; } =
        ImmutableDictionary<string, (long, PolicyEvent)>.Empty;

    /// <summary>By the id that they name, in the order they were recorded.</summary>
    private ImmutableDictionary<string, ImmutableList<Reversed>> Reversals { get; init; } = ImmutableDictionary<string, ImmutableList<Reversed>>.Empty;

    /// <summary>Those that name no termination or reinstatement, by their own ids. It is not used once <see cref="HasAlterations"/> is set.</summary>
    private ImmutableSortedDictionary<string, Reversed> StrayReversals { get; init; } = ImmutableSortedDictionary.Create<string, Reversed>(StringComparer.Ordinal);

    private OrderedChanges Standing { get; init; } = OrderedChanges.Empty;

    /// <summary>Add events in the order they were recorded. One that it holds already changes nothing, and neither do terms.</summary>
    internal StatusIndex With(long position, PolicyEvent policyEvent)
    {
        if (policyEvent is TermsStated || ById.ContainsKey(policyEvent.EventId))
            return this;

        var index = this with { ById = ById.Add(policyEvent.EventId, (position, policyEvent)) };
        if (policyEvent is Reversed reversal)
            return index.WithReversal(reversal);
        return index.ChangeWithId(policyEvent.EventId) is { } change ? index.WithChange(change) : index with { HasAlterations = true };
    }

    internal long PositionOf(string eventId) => ById[eventId].Position;

    internal Reversed? FirstReversalOf(string eventId) => ReversalsOf(eventId) is [var first, ..] ? first : null;

    /// <summary>The status at the end of the day, as far as these events decide it: in force where none has ended the policy.</summary>
    internal PolicyStatus StatusOn(DateOnly date, CoverPeriod cover) => Standing.StatusBefore(StatusChange.StartOf(date.AddDays(1)), cover);

    /// <summary>The events recorded before that position that cannot apply.</summary>
    internal IEnumerable<IdleEvent> IdleBefore(long position, CoverPeriod cover) => ById.IsEmpty
        ? []
        : StrayReversals.Values.Select(stray => stray.AsStray()).Concat(Standing.Idle(cover)).Where(idle => PositionOf(idle.EventId) < position);

    /// <summary>For a termination or reinstatement that stands: itself if it cannot apply, else the others that could apply without it.</summary>
    internal IEnumerable<IdleEvent> IdleBecauseOf(StatusChange change, CoverPeriod cover) =>
        Standing.AsIdle(change, cover) is { } own ? [own] : Standing.IdleUnless(Standing.StatusBefore(change, cover), change, cover);

    /// <summary>The same for a reversal.</summary>
    internal IEnumerable<IdleEvent> IdleBecauseOf(Reversed reversal, CoverPeriod cover)
    {
        if (ChangeWithId(reversal.Reverses) is not { } reversed)
            return [reversal.AsStray()];

        var isReversedAnyway = ReversalsOf(reversal.Reverses).Count > 1;
        var wouldNotApply = Standing.AsIdle(reversed, cover) is not null;
        return isReversedAnyway || wouldNotApply ? [] : Standing.IdleUnless(reversed.Status, reversed, cover);
    }

    internal bool IsStray(Reversed reversal) => ById.GetValueOrDefault(reversal.Reverses).Event is not DatedEvent;

    private StatusIndex WithChange(StatusChange change) => ReversalsOf(change.EventId) is [_, ..] earlier
        ? this with { StrayReversals = StrayReversals.RemoveRange(earlier.Select(reversal => reversal.EventId)) }
        : this with { Standing = Standing.With(change) };

    private StatusIndex WithReversal(Reversed reversal)
    {
        var reversals = Reversals.SetItem(reversal.Reverses, ReversalsOf(reversal.Reverses).Add(reversal));
        return ChangeWithId(reversal.Reverses) is { } change
            ? this with { Reversals = reversals, Standing = Standing.Without(change) }
            : this with { Reversals = reversals, StrayReversals = StrayReversals.Add(reversal.EventId, reversal) };
    }

    private StatusChange? ChangeWithId(string eventId) => (ById.GetValueOrDefault(eventId).Event as DatedEvent)?.Change();

    private ImmutableList<Reversed> ReversalsOf(string eventId) => Reversals.GetValueOrDefault(eventId) ?? [];
}
