using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>A warning that is kept beside the event at that position. A repeat of the event may add to those of its first arrival.</summary>
public sealed record KeptWarning(long Position, int Ordinal, EventWarning Warning, bool IsFromRepeat);

/// <summary>What the book holds about the events of a batch.</summary>
/// <param name="LastPosition">The journal's last position.</param>
/// <param name="FirstReleaseThrough">The last position that release 0.1.0 wrote; 0 in a book that began later.</param>
/// <param name="Events">The events that have one of the batch's ids or policies.</param>
/// <param name="Premiums">The premiums of those.</param>
/// <param name="Warnings">The warnings of those.</param>
/// <param name="SimilarNumbers">The issued policies whose numbers resemble one of the batch's.</param>
public sealed record StoredState(
    long LastPosition,
    long FirstReleaseThrough,
    IReadOnlyList<RecordedEvent> Events,
    IReadOnlyList<PremiumRecord> Premiums,
    IReadOnlyList<KeptWarning> Warnings,
    IReadOnlyList<string> SimilarNumbers);

internal sealed record KnownEvent(long Position, PolicyEvent Event, string Content)
{
    public PremiumRecord? Premium { get; set; }

    public IReadOnlyList<KeptWarning> Warnings { get; set; } = [];
}

/// <summary>The stored events that matter to a batch, together with those that the batch has taken so far.</summary>
internal sealed class KnownEvents
{
    private readonly Dictionary<string, KnownEvent> _byEventId = [];
    private readonly Dictionary<string, List<KnownEvent>> _byPolicy = [];

    public KnownEvents(StoredState stored)
    {
        Issued = new SimilarNumbers(stored.SimilarNumbers);
        var premiums = stored.Premiums.ToDictionary(premium => (premium.PolicyNumber, premium.Revision));
        var warnings = stored.Warnings.ToLookup(kept => kept.Position);
        foreach (var recorded in stored.Events.OrderBy(recorded => recorded.Position))
        {
            Add(new KnownEvent(recorded.Position, recorded.Event, EventContent.Write(recorded.Event))
            {
                Premium = recorded.Event is TermsStated stated ? premiums.GetValueOrDefault((stated.PolicyNumber, stated.Revision)) : null,
                Warnings = [.. warnings[recorded.Position]],
            });
        }
    }

    public SimilarNumbers Issued { get; }

    public void Add(KnownEvent known)
    {
        _byEventId[known.Event.EventId] = known;
        if (!_byPolicy.TryAdd(known.Event.PolicyNumber, [known]))
            _byPolicy[known.Event.PolicyNumber].Add(known);
        if (known.Event.Type == EventType.PolicyIssued)
            Issued.Add(known.Event.PolicyNumber);
    }

    /// <summary>In the order they were recorded.</summary>
    public IReadOnlyList<KnownEvent> OfPolicy(string policyNumber) => (IReadOnlyList<KnownEvent>?)_byPolicy.GetValueOrDefault(policyNumber) ?? [];

    /// <summary>The event that has this one's id, or is the same revision of its policy.</summary>
    public KnownEvent? InPlaceOf(PolicyEvent policyEvent) =>
        _byEventId.GetValueOrDefault(policyEvent.EventId) ?? (policyEvent is TermsStated stated ? Revision(stated.PolicyNumber, stated.Revision) : null);

    public KnownEvent? Revision(string policyNumber, int revision) =>
        _byPolicy.GetValueOrDefault(policyNumber)?.Find(known => known.Event is TermsStated stated && stated.Revision == revision);

    /// <summary>Whether a higher revision or a reversal has taken it out of use.</summary>
    public bool IsReplaced(PolicyEvent policyEvent) => policyEvent is TermsStated stated
        ? HighestRevision(stated.PolicyNumber)?.Revision > stated.Revision
        : OfPolicy(policyEvent.PolicyNumber).Select(known => known.Event).ReversalOf(policyEvent) is not null;

    public TermsStated? HighestRevision(string policyNumber) =>
        OfPolicy(policyNumber).Select(known => known.Event).OfType<TermsStated>().MaxBy(stated => stated.Revision);
}
