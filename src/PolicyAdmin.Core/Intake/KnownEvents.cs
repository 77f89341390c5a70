using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>A warning that is kept beside the event at that position. A repeat of the event may add to those of its first arrival.</summary>
public sealed record KeptWarning(long Position, int Ordinal, EventWarning Warning, bool IsFromRepeat);

/// <summary>What the book holds about the events of a batch.</summary>
/// <param name="LastPosition">The journal's last position.</param>
/// <param name="FirstReleaseThrough">The last position that release 0.1.0 wrote; 0 in a book that began later.</param>
/// <param name="Events">The events that have one of the batch's ids or policies; of a <see cref="LongHistory"/>, at least those that matter.</param>
/// <param name="Premiums">The premiums of those.</param>
/// <param name="Warnings">The warnings of those.</param>
/// <param name="SimilarNumbers">The issued policies whose numbers resemble one of the batch's.</param>
public sealed record StoredState(
    long LastPosition,
    long FirstReleaseThrough,
    IReadOnlyList<RecordedEvent> Events,
    IReadOnlyList<PremiumRecord> Premiums,
    IReadOnlyList<KeptWarning> Warnings,
    IReadOnlyList<string> SimilarNumbers)
{
    /// <summary>For each policy with a <see cref="LongHistory"/>, all its events but its terms.</summary>
    public IReadOnlyDictionary<string, StatusIndex> StatusEvents { get; init; } = new Dictionary<string, StatusIndex>();
}

internal sealed record KnownEvent(long Position, PolicyEvent Event, string Content)
{
    public PremiumRecord? Premium { get; set; }

    public IReadOnlyList<KeptWarning> Warnings { get; set; } = [];
}

/// <summary>The stored events that matter to a batch, together with those that the batch has taken so far.</summary>
internal sealed class KnownEvents
{
    private readonly Dictionary<string, KnownEvent> _byEventId = [];
    private readonly Dictionary<(string PolicyNumber, int Revision), KnownEvent> _revisions = [];
    private readonly Dictionary<string, List<KnownEvent>> _corrections = [];
    private readonly Dictionary<string, TermsStated> _highestRevisions = [];
    private readonly Dictionary<string, KnownEvent> _exitsByContent = [];
    private readonly Dictionary<string, StatusIndex> _statusEvents;

    public KnownEvents(StoredState stored)
    {
        Issued = new SimilarNumbers(stored.SimilarNumbers);
        _statusEvents = stored.StatusEvents.ToDictionary();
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
        var number = known.Event.PolicyNumber;
        _byEventId[known.Event.EventId] = known;
        if (known.Event is TermsStated stated)
            AddRevision(known, stated);
        else
            _statusEvents[number] = StatusEventsOf(number).With(known.Position, known.Event);
        if (known.Event is Terminated)
            _exitsByContent.TryAdd(known.Content, known);
    }

    /// <summary>In the order they were recorded.</summary>
    public IReadOnlyList<KnownEvent> CorrectionsOf(string policyNumber) => (IReadOnlyList<KnownEvent>?)_corrections.GetValueOrDefault(policyNumber) ?? [];

    public StatusIndex StatusEventsOf(string policyNumber) => _statusEvents.GetValueOrDefault(policyNumber, StatusIndex.Empty);

    /// <summary>The event that has this one's id, or is the same revision of its policy.</summary>
    public KnownEvent? InPlaceOf(PolicyEvent policyEvent) =>
        _byEventId.GetValueOrDefault(policyEvent.EventId) ?? (policyEvent is TermsStated stated ? Revision(stated.PolicyNumber, stated.Revision) : null);

    /// <summary>The first termination that has this content, under any id.</summary>
    public KnownEvent? ExitWith(string content) => _exitsByContent.GetValueOrDefault(content);

    public KnownEvent? Revision(string policyNumber, int revision) => _revisions.GetValueOrDefault((policyNumber, revision));

    /// <summary>Whether a higher revision or a reversal has taken it out of use.</summary>
    public bool IsReplaced(PolicyEvent policyEvent) => policyEvent is TermsStated stated
        ? HighestRevision(stated.PolicyNumber)?.Revision > stated.Revision
        : StatusEventsOf(policyEvent.PolicyNumber).FirstReversalOf(policyEvent.EventId) is not null;

    public TermsStated? HighestRevision(string policyNumber) => _highestRevisions.GetValueOrDefault(policyNumber);

    private void AddRevision(KnownEvent known, TermsStated stated)
    {
        var number = stated.PolicyNumber;
        _revisions.TryAdd((number, stated.Revision), known);
        if (!IsReplaced(stated))
            _highestRevisions[number] = stated;
        if (stated.Revision == 0)
            Issued.Add(number);
        else if (!_corrections.TryAdd(number, [known]))
            _corrections[number].Add(known);
    }
}
