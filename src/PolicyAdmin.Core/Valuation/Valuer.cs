using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>Values policies at the end of one day, and accounts for each that it does not value.</summary>
/// <param name="catalog">The catalog as of the run's cut-off.</param>
/// <param name="date">The valuation date.</param>
/// <param name="schedules">Where the factors come from.</param>
/// <param name="rules">Those of the run's engine.</param>
/// <param name="today">The day that the run started. It decides warnings only, and no figure.</param>
public sealed class Valuer(ProductCatalog catalog, DateOnly date, IScheduleSource schedules, StatusRules rules, DateOnly today)
{
    /// <summary>How many to value in one call: their schedules fit in memory even when no two share one, and their garbage dies young.</summary>
    public const int PoliciesAtOnce = 2048;

    private readonly Summary _summary = new();
    private readonly List<RunNote> _notes = [];
    private readonly HashSet<(string Basis, string Text)> _basisWarnings = [];
    private readonly FutureDates _future = new(today);
    private long _known;
    private long _valued;
    private long _outOfForce;

    public IReadOnlyList<RunNote> Notes => _notes;

    public RunTally Tally()
    {
        var exceptions = _notes.Count(note => note.Kind == NoteKind.Exception);
        return RunTally.Of(
            new ControlTotals(_known, _valued, _outOfForce, exceptions, _notes.Count - exceptions),
            _summary.Rows(),
            [.. _basisWarnings.Select(warning => $"basis {warning.Basis}: {warning.Text}")]);
    }

    /// <summary>The results of those that could be valued, in order.</summary>
    /// <param name="holdings">The policies as they were stated, with their events.</param>
    /// <param name="cancellation">Stops the reading of factors.</param>
    public async Task<List<ValuedPolicy>> ValueAsync(IReadOnlyList<Holding> holdings, CancellationToken cancellation)
    {
        var inForce = new List<(Holding Holding, ReserveFloor Floor)>(holdings.Count);
        var requests = new List<ScheduleRequest>(holdings.Count);
        foreach (var stated in holdings)
        {
            if (IfInForce(stated) is not { } holding || EntryFor(holding) is not { } entry)
                continue;
            inForce.Add((holding, entry.Floor ?? ReserveFloor.Zero));
            requests.Add(new ScheduleRequest(catalog.Bases[entry.Basis], holding, entry.Methods));
        }

        var found = await schedules.GetAsync(requests, cancellation);
        var valued = new List<ValuedPolicy>(inForce.Count);
        for (var index = 0; index < inForce.Count; index++)
        {
            if (Value(inForce[index].Holding, inForce[index].Floor, requests[index], found[index]) is { } policy)
                valued.Add(policy);
        }

        _valued += valued.Count;
        valued.ForEach(_summary.Add);
        return valued;
    }

    /// <summary>Notes a stored event whose policy has not been issued.</summary>
    public void AddWaiting(PolicyEvent waiting, SimilarNumbers issued) =>
        Warn(waiting.PolicyNumber, new IdleEvent(waiting.EventId, issued.WhyWaiting(waiting.PolicyNumber)).ToString());

    /// <summary>Its terms on the valuation date; null where it is then out of force.</summary>
    private Holding? IfInForce(Holding stated)
    {
        _known++;
        var lifecycle = new Lifecycle(stated, rules);
        if (_future.OfIssue(stated.IssueDate) is { } lateIssue)
            Warn(stated.PolicyNumber, lateIssue.Text);
        if (stated.Events.Count > 0)
            WarnOfEvents(stated, lifecycle);
        if (lifecycle.StatusOn(date).IsInForce())
            return lifecycle.HoldingOn(date);
        _outOfForce++;
        return null;
    }

    private ValuationEntry? EntryFor(Holding holding)
    {
        var entry = holding.Product.ValuationOn(date, holding.IssueDate);
        if (entry is null)
            Except(holding, $"product {holding.Product.Code} has no valuation entry for {date.Iso()} and an issue on {holding.IssueDate.Iso()}");
        return entry;
    }

    private void WarnOfEvents(Holding holding, Lifecycle lifecycle)
    {
        foreach (var idle in lifecycle.Idle)
            Warn(holding.PolicyNumber, idle.ToString());
        var reversed = holding.Events.ReversedIds();
        foreach (var policyEvent in holding.Events.Where(one => one is not TermsStated))
        {
            if (policyEvent.WarningOfDate(_future) is { } warning && !reversed.Contains(policyEvent.EventId))
                Warn(holding.PolicyNumber, $"event {policyEvent.EventId}: {warning.Text}");
        }
    }

    private ValuedPolicy? Value(Holding holding, ReserveFloor floor, ScheduleRequest request, CellSchedule schedule)
    {
        var time = holding.TimeOn(date);
        if (schedule.WhyNotFor(holding, time, request) is { } refusal)
        {
            Except(holding, refusal);
            return null;
        }

        if ((floor == ReserveFloor.CashValue ? holding.CashValueOn(date) : 0) is not { } cashValue)
        {
            Except(holding, "its cash value is too large to store");
            return null;
        }

        var calculated = new long[schedule.Methods.Count];
        for (var slot = 0; slot < calculated.Length; slot++)
            calculated[slot] = Money.Round(schedule.Methods[slot].On(time, holding, request.Basis.Basis.Expenses).Reserve);

        if (time.CompletedYears >= schedule.Methods[0].Years)
        {
            var amount = holding.Product.Cover is null ? "sum assured" : "last cover";
            Warn(holding.PolicyNumber, $"it has outlived the last age of basis {request.Basis.Code}, and is held at its {amount}");
        }

        for (var index = 0; index < schedule.Warnings.Count; index++)
            _basisWarnings.Add((request.Basis.Code, schedule.Warnings[index]));
        return new ValuedPolicy(holding, request.Basis.Code, request.Methods, schedule.Id, time.CompletedYears + 1, calculated)
        {
            Floor = floor,
            CashValue = cashValue,
        };
    }

    private void Except(Holding holding, string reason) => _notes.Add(new RunNote(NoteKind.Exception, holding.PolicyNumber, reason));

    private void Warn(string policyNumber, string reason) => _notes.Add(new RunNote(NoteKind.Warning, policyNumber, reason));
}
