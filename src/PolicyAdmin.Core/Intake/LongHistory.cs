using System.Collections.Immutable;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>All the events of a policy that has many, arranged so that a batch can take the few that matter to it.</summary>
public sealed record LongHistory
{
    private LongHistory()
    {
    }

    public static LongHistory Empty { get; } = new();

    public int Count { get; private init; }

    public StatusIndex StatusEvents { get; private init; } = StatusIndex.Empty;

    private ImmutableSortedDictionary<int, RecordedEvent> Revisions { get; init; } = ImmutableSortedDictionary<int, RecordedEvent>.Empty;

    private int HighestRevision { get; init; }

    /// <summary>The first termination of each content.</summary>
    private ImmutableDictionary<Terminated, RecordedEvent> Exits { get; init; } = ImmutableDictionary<Terminated, RecordedEvent>.Empty;

    /// <summary>With events that were recorded after all that it holds.</summary>
    public LongHistory With(IEnumerable<RecordedEvent> later) =>
        later.OrderBy(recorded => recorded.Position).Aggregate(this, (history, recorded) => history.With(recorded));

    /// <summary>What <see cref="StoredState.Events"/> must hold of this policy to judge these events, besides the events that have their ids.</summary>
    public IEnumerable<RecordedEvent> EventsToJudge(IEnumerable<PolicyEvent> sent)
    {
        List<RecordedEvent?> needed = [Revisions.GetValueOrDefault(0), Revisions.GetValueOrDefault(HighestRevision)];
        var mayEndWaiting = false;
        foreach (var policyEvent in sent)
        {
            mayEndWaiting |= policyEvent.Type == EventType.PolicyIssued && !Revisions.ContainsKey(0);
            if (policyEvent is TermsStated stated)
                needed.Add(Revisions.GetValueOrDefault(stated.Revision));
            else if (policyEvent is Terminated exit)
                needed.Add(Exits.GetValueOrDefault(WithoutId(exit)));
        }

        return needed.OfType<RecordedEvent>().Concat(mayEndWaiting ? Revisions.Values : []);
    }

    private static Terminated WithoutId(Terminated exit) => exit with { EventId = "" };

    private LongHistory With(RecordedEvent recorded)
    {
        var longer = this with { Count = Count + 1, StatusEvents = StatusEvents.With(recorded.Position, recorded.Event) };
        return recorded.Event switch
        {
            TermsStated stated => longer with
            {
                Revisions = Revisions.Add(stated.Revision, recorded),
                HighestRevision = Math.Max(HighestRevision, stated.Revision),
            },
            Terminated exit when !Exits.ContainsKey(WithoutId(exit)) => longer with { Exits = Exits.Add(WithoutId(exit), recorded) },
            _ => longer,
        };
    }
}
