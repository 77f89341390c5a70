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
/// <param name="catalog">The catalog as it stands.</param>
/// <param name="pricer">Prices the corrections.</param>
/// <param name="stored">What the book holds about these events.</param>
/// <param name="today">The day that dates are checked against.</param>
/// <param name="isStrict">Whether a new event with an unknown field or a doubtful amount is rejected.</param>
public sealed class IntakeBatch(ProductCatalog catalog, Pricer pricer, StoredState stored, DateOnly today, bool isStrict)
{
    private const int MostWarningsKept = 100;

    private readonly KnownEvents _known = new(stored);
    private readonly FutureDates _future = new(today);
    private readonly List<NewEntry> _entries = [];
    private readonly List<KeptWarning> _warnings = [];
    private readonly OrderedDictionary<string, NewRejection> _rejections = [];
    private readonly Dictionary<string, List<NewRejection>> _rejectionsByEventId = [];
    private readonly List<string> _duplicateInputs = [];

    public IReadOnlyList<NewEntry> Entries => _entries;

    public IReadOnlyList<KeptWarning> Warnings => _warnings;

    public IReadOnlyList<NewRejection> Rejections => _rejections.Values;

    /// <summary>The rejection ids that the duplicates would have: a retry that proves to be a duplicate closes its rejection.</summary>
    public IReadOnlyList<string> DuplicateInputs => _duplicateInputs;

    private Effects Effects => field ??= new Effects(_known, catalog, PriceOf);

    private long NextPosition => stored.LastPosition + _entries.Count + 1;

    public EventOutcome Take(PreparedEvent prepared)
    {
        var outcome = Decide(prepared);
        return prepared.Exit is { } exit && outcome.Outcome is Outcome.Accepted or Outcome.Duplicate ? WithExit(outcome, exit) : outcome;
    }

    private static string RejectionId(PreparedEvent prepared) => Convert.ToHexStringLower(SHA256.HashData(prepared.Incoming.Json.Span));

    private static EventOutcome Answer(string? eventId, Outcome outcome, Premium? premium, IReadOnlyList<Fault> errors, IReadOnlyList<EventWarning> warnings) =>
        new(eventId, outcome, premium, errors, [.. warnings.Select(warning => warning.Text)]) { WarningDetails = warnings };

    private static IEnumerable<EventWarning> WarningsOf(PremiumRecord? record) => record is { ChargedAnnualPremium: not null }
        ? record.ToPremium().Warnings().Select(text => new EventWarning(WarningKind.DoubtfulValue, "chargedAnnualPremium", text))
        : [];

    private EventOutcome Decide(PreparedEvent prepared)
    {
        var policyEvent = prepared.Reading.Event;
        var inItsPlace = policyEvent is null ? null : _known.InPlaceOf(policyEvent);
        var doubts = DoubtsOf(prepared);
        if (inItsPlace is not null && inItsPlace.Content == prepared.Content)
            return Repeat(prepared, inItsPlace, doubts, []);
        if (StoredByFirstRelease(prepared) is { } misread)
            return Repeat(prepared, misread, doubts, IsCorrected(prepared, misread) ? [] : Mismatches.OfFirstReading(misread, prepared));
        if (policyEvent is null || prepared.Content is not { } content)
            return Reject(prepared, Outcome.Rejected, [.. prepared.Reading.Faults, .. doubts.Faults], doubts);
        if (inItsPlace is not null)
            return Reject(prepared, Outcome.Conflict, [Mismatches.Conflict(inItsPlace, policyEvent, content)], doubts);

        var price = policyEvent is TermsStated stated ? prepared.Price ?? PriceOf(stated) : null;
        if (price is { Record: null } || doubts.Faults.Count > 0)
            return Reject(prepared, Outcome.Rejected, [.. price?.Faults ?? [], .. doubts.Faults], doubts);
        return Accept(prepared.Incoming.Actor, policyEvent, content, price, doubts);
    }

    private EventOutcome Accept(string actor, PolicyEvent policyEvent, string content, Price? price, Doubts doubts)
    {
        var number = policyEvent.PolicyNumber;
        var isIssue = policyEvent.Type == EventType.PolicyIssued;
        var waits = !isIssue && _known.Revision(number, 0) is null;
        var record = waits || price?.Record is null ? null : price.Record with { Position = NextPosition };
        var known = new KnownEvent(NextPosition, policyEvent, content) { Premium = record };
        _known.Add(known);
        _entries.Add(new NewEntry(actor, policyEvent, content, record));
        CloseRejectionsOf(policyEvent);
        if (isIssue)
            PriceWaitingRevisions(number, actor);

        List<EventWarning> warnings =
        [
            .. doubts.Warnings,
            .. price?.Warnings.Select(text => new EventWarning(WarningKind.Basis, "productCode", text)) ?? [],
            .. WarningsOf(price?.Record),
            .. WarningsOfToday(known),
        ];
        if (isIssue && _known.Issued.Resembling(number) is { } others)
        {
            warnings.Add(EventWarning.About(
                "policyNumber", WarningKind.SimilarNumber, $"\"{number}\" resembles policy {others}; if they are the same policy, it is now in the book twice"));
        }

        Keep(known, warnings, isFromRepeat: false);
        return Answer(policyEvent.EventId, waits ? Outcome.Waiting : Outcome.Accepted, record?.ToPremium(), [], warnings);
    }

    /// <summary>Over a broker nobody sees the answer, so what a repeat adds to the first warnings is kept too.</summary>
    private EventOutcome Repeat(PreparedEvent prepared, KnownEvent known, Doubts doubts, IEnumerable<EventWarning> mismatches)
    {
        _duplicateInputs.Add(RejectionId(prepared));
        var first = known.Warnings.Where(kept => !kept.IsFromRepeat && kept.Warning.IsLasting).Select(kept => kept.Warning);
        List<EventWarning> warnings =
        [
            .. first.Union(doubts.Warnings).Union(WarningsOf(known.Premium)),
            .. mismatches,
            .. _known.IsReplaced(known.Event) ? [] : Mismatches.OfStoredInput(known, doubts.MissedFields),
            .. WarningsOfToday(known),
            .. prepared.Incoming.Row is { IsInForce: true } ? Effects.WarningsOfRowInForce(known.Event.PolicyNumber, today) : [],
        ];
        Keep(known, warnings, isFromRepeat: true);
        return Answer(prepared.Reading.EventId ?? known.Event.EventId, Outcome.Duplicate, known.Premium?.ToPremium(), [], warnings);
    }

    private EventOutcome Reject(PreparedEvent prepared, Outcome outcome, IReadOnlyList<Fault> errors, Doubts doubts)
    {
        var answer = Answer(prepared.Reading.EventId, outcome, null, errors, [.. doubts.Warnings.Where(warning => errors.All(fault => fault.Field != warning.Field))]);
        if (prepared.Incoming.Row is { Faults.Count: > 0 })
            return answer;

        var id = RejectionId(prepared);
        var rejection = new NewRejection(id, prepared, outcome, errors);
        if (_rejections.TryAdd(id, rejection) && prepared.Reading.EventId is { } eventId && !_rejectionsByEventId.TryAdd(eventId, [rejection]))
            _rejectionsByEventId[eventId].Add(rejection);
        return answer with { RejectionId = id };
    }

    /// <summary>Another system may have sent the same exit under an id of its own.</summary>
    private EventOutcome WithExit(EventOutcome issue, PreparedEvent exit)
    {
        var same = exit.Content is null ? null : _known.ExitWith(exit.Content);
        var ended = same is null ? Decide(exit) : Repeat(exit, same, DoubtsOf(exit), []);
        var outcome = ended.Errors.Count > 0 ? ended.Outcome : issue.Outcome;
        return Answer(issue.EventId, outcome, issue.Premium, ended.Errors, [.. issue.WarningDetails.UnionBy(ended.WarningDetails, warning => warning.Text)]) with
        {
            ExitOutcome = ended.Outcome,
            RejectionId = ended.RejectionId,
        };
    }

    private KnownEvent? StoredByFirstRelease(PreparedEvent prepared) =>
        prepared.FirstReading is { } first && _known.InPlaceOf(first) is { } known && known.Position <= stored.FirstReleaseThrough && known.Content == EventContent.Write(first)
            ? known
            : null;

    /// <summary>Whether a later revision has fixed what was misread: it has the terms that are read now, or they cannot be read at all.</summary>
    private bool IsCorrected(PreparedEvent prepared, KnownEvent misread)
    {
        if (misread.Event is not TermsStated old || _known.HighestRevision(old.PolicyNumber) is not { } highest || highest.Revision == old.Revision)
            return false;
        return prepared.Reading.Event is not TermsStated sent || EventContent.Write(sent with { Terms = highest.Terms }) == prepared.Content;
    }

    private Doubts DoubtsOf(PreparedEvent prepared) =>
        new(prepared.Reading, catalog, isStrict, terms => prepared.Reading.Event is TermsStated stated && ChangesPremium(stated, terms));

    private bool ChangesPremium(TermsStated stated, PolicyTerms other)
    {
        static (long, long, long)? Amounts(Price price) => price.Record is { } record ? (record.NetAnnualPremium, record.GrossAnnualPremium, record.Instalment) : null;

        var isOtherCurrency = other.Currency is not null && other.Currency != stated.Terms.Currency;
        return isOtherCurrency || (Amounts(PriceOf(stated with { Terms = other })) is { } amounts && amounts != Amounts(PriceOf(stated)));
    }

    private Price PriceOf(TermsStated stated) =>
        pricer.PriceRevision(stated, _known.Revision(stated.PolicyNumber, 0) is { } issue ? catalog.AsOf(issue.Position) : catalog, catalog);

    private IEnumerable<EventWarning> WarningsOfToday(KnownEvent known)
    {
        var effects = Effects.WarningsOf(known);
        return known.Event.WarningOfDate(_future) is { } future && !_known.IsReplaced(known.Event) ? effects.Prepend(future) : effects;
    }

    private void Keep(KnownEvent known, List<EventWarning> warnings, bool isFromRepeat)
    {
        if (warnings.Count == 0)
            return;

        var added = warnings.Except(known.Warnings.Select(kept => kept.Warning))
            .Take(MostWarningsKept - known.Warnings.Count)
            .Select((warning, index) => new KeptWarning(known.Position, known.Warnings.Count + index, warning, isFromRepeat))
            .ToList();
        known.Warnings = [.. known.Warnings, .. added];
        _warnings.AddRange(added);
    }

    private void PriceWaitingRevisions(string policyNumber, string actor)
    {
        foreach (var waiting in _known.CorrectionsOf(policyNumber))
        {
            if (waiting is not { Premium: null, Event: TermsStated correction })
                continue;

            // It had a price when it arrived, and a stored event must take effect even if today's basis refuses it.
            var record = pricer.Price(correction, catalog).Record ?? pricer.Price(correction, catalog.AsOf(waiting.Position)).Record
                ?? throw new InvalidOperationException($"The waiting correction {correction.EventId} no longer has a price.");
            waiting.Premium = record with { Position = NextPosition };
            _entries.Add(new NewEntry(actor, null, JsonOutput.Write(new { correction.EventId, EventPosition = waiting.Position }), waiting.Premium));
        }
    }

    private void CloseRejectionsOf(PolicyEvent taken)
    {
        if (!_rejectionsByEventId.TryGetValue(taken.EventId, out var rejections))
            return;
        foreach (var rejection in rejections)
            rejection.IsClosed |= (rejection.Event.Reading.PolicyNumber ?? taken.PolicyNumber) == taken.PolicyNumber;
    }
}
