using System.Security.Cryptography;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>A journal entry to append: an event, or with no event the pricing of a correction that had waited.</summary>
public sealed record NewEntry(string Actor, PolicyEvent? Event, string Content, PremiumRecord? Premium);

/// <summary>Input to keep with its reasons. It is closed already where a later event of its batch took its id.</summary>
public sealed record NewRejection(string Id, PreparedEvent Event, Outcome Outcome, IReadOnlyList<Fault> Errors)
{
    public bool IsClosed { get; internal set; }
}

/// <summary>Decides each event's outcome in turn, and gathers what must be stored. It does no I/O.</summary>
public sealed class IntakeBatch
{
    private readonly ProductCatalog _catalog;
    private readonly Pricer _pricer;
    private readonly long _lastPosition;
    private readonly Dictionary<string, Known> _byEventId = [];
    private readonly Dictionary<string, List<Known>> _revisionsByPolicy = [];
    private readonly List<NewEntry> _entries = [];
    private readonly OrderedDictionary<string, NewRejection> _rejections = [];
    private readonly List<string> _duplicateInputs = [];

    /// <param name="catalog">The catalog as it stands.</param>
    /// <param name="pricer">Prices the corrections.</param>
    /// <param name="lastPosition">The journal's last position.</param>
    /// <param name="stored">The stored events that have one of the batch's ids, and the issues and corrections of its policies.</param>
    /// <param name="premiums">The premiums of those.</param>
    public IntakeBatch(ProductCatalog catalog, Pricer pricer, long lastPosition, IEnumerable<RecordedEvent> stored, IEnumerable<PremiumRecord> premiums)
    {
        (_catalog, _pricer, _lastPosition) = (catalog, pricer, lastPosition);
        var byRevision = premiums.ToDictionary(premium => (premium.PolicyNumber, premium.Revision));
        foreach (var recorded in stored)
        {
            var premium = recorded.Event is TermsStated stated ? byRevision.GetValueOrDefault((stated.PolicyNumber, stated.Revision)) : null;
            Remember(new Known(recorded.Position, recorded.Event, EventContent.Write(recorded.Event)) { Premium = premium });
        }
    }

    public IReadOnlyList<NewEntry> Entries => _entries;

    public IReadOnlyList<NewRejection> Rejections => _rejections.Values;

    /// <summary>The rejection ids that the duplicates would have: a retry that proves to be a duplicate closes its rejection.</summary>
    public IReadOnlyList<string> DuplicateInputs => _duplicateInputs;

    private long NextPosition => _lastPosition + _entries.Count + 1;

    public EventOutcome Take(PreparedEvent prepared)
    {
        if (prepared is not { Reading.Event: { } policyEvent, Content: { } content })
            return Reject(prepared, Outcome.Rejected, prepared.Reading.Faults);

        var stated = policyEvent as TermsStated;
        if ((_byEventId.GetValueOrDefault(policyEvent.EventId) ?? (stated is null ? null : FindRevision(stated.PolicyNumber, stated.Revision))) is { } known)
            return known.Content == content ? Repeat(prepared, known) : Reject(prepared, Outcome.Conflict, [ConflictWith(known, policyEvent)]);

        var issue = FindRevision(policyEvent.PolicyNumber, 0);
        var price = stated is null ? null : prepared.Price ?? _pricer.PriceRevision(stated, issue is null ? _catalog : _catalog.AsOf(issue.Position), _catalog);
        if (price is { Record: null })
            return Reject(prepared, Outcome.Rejected, price.Faults);

        var waits = issue is null && policyEvent.Type != EventType.PolicyIssued;
        var record = waits || price?.Record is null ? null : price.Record with { Position = NextPosition };
        Remember(new Known(NextPosition, policyEvent, content) { Premium = record });
        _entries.Add(new NewEntry(prepared.Incoming.Actor, policyEvent, content, record));
        CloseRejectionsOf(policyEvent);
        if (policyEvent.Type == EventType.PolicyIssued)
            PriceWaitingRevisions(policyEvent.PolicyNumber, prepared.Incoming.Actor);

        var premium = record?.ToPremium();
        return new EventOutcome(
            policyEvent.EventId, waits ? Outcome.Waiting : Outcome.Accepted, premium, [], [.. prepared.Reading.Warnings, .. price?.Warnings ?? [], .. premium?.Warnings() ?? []]);
    }

    private static string RejectionId(PreparedEvent prepared) => Convert.ToHexStringLower(SHA256.HashData(prepared.Incoming.Json.Span));

    private static Fault ConflictWith(Known known, PolicyEvent policyEvent) => policyEvent switch
    {
        _ when known.Event.EventId == policyEvent.EventId =>
            new Fault("eventId", $"{policyEvent.EventId} is stored with other content, at position {known.Position}; expected a new eventId for a new event"),
        TermsStated { Revision: > 0 } correction =>
            new Fault("revision", $"revision {correction.Revision} of policy {correction.PolicyNumber} is stored with other content, as event {known.Event.EventId}; expected a higher revision"),
        _ => new Fault("policyNumber", $"policy {policyEvent.PolicyNumber} was issued on other terms, by event {known.Event.EventId}; send PolicyCorrected to change them"),
    };

    private void PriceWaitingRevisions(string policyNumber, string actor)
    {
        foreach (var waiting in _revisionsByPolicy[policyNumber])
        {
            if (waiting is not { Premium: null, Event: TermsStated correction })
                continue;

            // It had a price when it arrived, and a stored event must take effect even if today's basis refuses it.
            var record = _pricer.Price(correction, _catalog).Record ?? _pricer.Price(correction, _catalog.AsOf(waiting.Position)).Record
                ?? throw new InvalidOperationException($"The waiting correction {correction.EventId} no longer has a price.");
            waiting.Premium = record with { Position = NextPosition };
            _entries.Add(new NewEntry(actor, null, JsonOutput.Write(new { correction.EventId, EventPosition = waiting.Position }), waiting.Premium));
        }
    }

    private EventOutcome Repeat(PreparedEvent prepared, Known known)
    {
        _duplicateInputs.Add(RejectionId(prepared));
        var premium = known.Premium?.ToPremium();
        return new EventOutcome(prepared.Reading.EventId, Outcome.Duplicate, premium, [], [.. prepared.Reading.Warnings, .. premium?.Warnings() ?? []]);
    }

    private EventOutcome Reject(PreparedEvent prepared, Outcome outcome, IReadOnlyList<Fault> errors)
    {
        var id = RejectionId(prepared);
        _rejections.TryAdd(id, new NewRejection(id, prepared, outcome, errors));
        return new EventOutcome(prepared.Reading.EventId, outcome, null, errors, prepared.Reading.Warnings, id);
    }

    private void CloseRejectionsOf(PolicyEvent stored)
    {
        foreach (var rejection in _rejections.Values)
            rejection.IsClosed |= rejection.Event.Reading is var refused && refused.EventId == stored.EventId && (refused.PolicyNumber ?? stored.PolicyNumber) == stored.PolicyNumber;
    }

    private Known? FindRevision(string policyNumber, int revision) =>
        _revisionsByPolicy.GetValueOrDefault(policyNumber)?.Find(known => known.Event is TermsStated stated && stated.Revision == revision);

    private void Remember(Known known)
    {
        _byEventId[known.Event.EventId] = known;
        if (known.Event is TermsStated && !_revisionsByPolicy.TryAdd(known.Event.PolicyNumber, [known]))
            _revisionsByPolicy[known.Event.PolicyNumber].Add(known);
    }

    private sealed record Known(long Position, PolicyEvent Event, string Content)
    {
        public PremiumRecord? Premium { get; set; }
    }
}
