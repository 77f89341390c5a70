using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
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
    private readonly Estimator _estimator = new(date);
    private readonly HashSet<CatalogBasis> _shortCurves = [];
    private long _known;
    private long _valued;
    private long _outOfForce;

    public IReadOnlyList<RunNote> Notes => _notes;

    /// <summary>Gets the flows of each policy that has an estimate.</summary>
    public BookFlows Flows { get; init; } = new();

    public RunTally Tally()
    {
        var exceptions = _notes.Count(note => note.Kind == NoteKind.Exception);
        return RunTally.Of(
            new ControlTotals(_known, _valued, _outOfForce, exceptions, _notes.Count - exceptions),
            _summary.Rows(),
            [
                .. _basisWarnings.Select(warning => $"basis {warning.Basis}: {warning.Text}"),
                .. _shortCurves.Select(basis => basis.WarningOfShortCurve()),
            ]);
    }

    /// <summary>The results of those that could be valued, in order.</summary>
    /// <param name="holdings">The policies as they were stated, with their events.</param>
    /// <param name="cancellation">Stops the reading of factors.</param>
    public async Task<List<ValuedPolicy>> ValueAsync(IReadOnlyList<Holding> holdings, CancellationToken cancellation)
    {
        var inForce = new List<(Holding Holding, ValuationEntry Entry)>(holdings.Count);
        var requests = new List<ScheduleRequest>(holdings.Count);
        foreach (var stated in holdings)
        {
            if (IfInForce(stated) is not { } holding || EntryFor(holding) is not { } entry)
                continue;
            inForce.Add((holding, entry));
            requests.Add(new ScheduleRequest(catalog.Bases[entry.Basis], holding, entry.Methods));
        }

        var found = await schedules.GetAsync(requests, cancellation);
        var valued = new List<ValuedPolicy>(inForce.Count);
        for (var index = 0; index < inForce.Count; index++)
        {
            if (Value(inForce[index].Holding, inForce[index].Entry, requests[index], found[index]) is { } policy)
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

    private ValuedPolicy? Value(Holding holding, ValuationEntry entry, ScheduleRequest request, CellSchedule schedule)
    {
        var floor = entry.Floor ?? ReserveFloor.Zero;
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

        var calculated = new long[entry.Methods.Items.Length];
        schedule.Fill(holding, time, request, entry.Methods, calculated);
        if (entry.Methods.HasEstimates && !TryEstimate(holding, entry, calculated))
            return null;

        if (schedule.Methods.Count > 0 && time.CompletedYears >= schedule.Methods[0].Years)
            WarnOfOutliving(holding, request.Basis);
        NoteWarnings(request.Basis, schedule.Warnings);
        return new ValuedPolicy(holding, request.Basis.Code, entry.Methods, schedule.Id, time.CompletedYears + 1, calculated)
        {
            Floor = floor,
            CashValue = cashValue,
            ProjectionBasisCode = entry.ProjectionBasis,
        };
    }

    private bool TryEstimate(Holding holding, ValuationEntry entry, long[] calculated)
    {
        var basis = catalog.Bases[entry.BasisOf(ReserveMethod.BestEstimate)];
        try
        {
            var projection = CellProjections.Shared.Of(holding, basis);
            var months = _estimator.Fill(projection, holding, entry.Methods, calculated, Flows.Of(holding.Product.Code));
            var isWarnedOfAlready = entry.ProjectionBasis is null && !entry.Methods.WithSchedules.Items.IsEmpty;
            if (months < 0 && !isWarnedOfAlready)
                WarnOfOutliving(holding, basis);
            if (months > 12 * basis.YearsOfCurve)
                _shortCurves.Add(basis);
            NoteWarnings(basis, projection.Warnings);
            return true;
        }
        catch (Exception error) when (Estimator.WhyRefused(error, basis) is { } reason)
        {
            Except(holding, reason);
            return false;
        }
    }

    private void NoteWarnings(CatalogBasis basis, IReadOnlyList<string> warnings)
    {
        for (var index = 0; index < warnings.Count; index++)
            _basisWarnings.Add((basis.Code, warnings[index]));
    }

    private void WarnOfOutliving(Holding holding, CatalogBasis basis)
    {
        var amount = holding.Product.Cover is null ? "sum assured" : "last cover";
        Warn(holding.PolicyNumber, $"it has outlived the last age of basis {basis.Code}, and is held at its {amount}");
    }

    private void Except(Holding holding, string reason) => _notes.Add(new RunNote(NoteKind.Exception, holding.PolicyNumber, reason));

    private void Warn(string policyNumber, string reason) => _notes.Add(new RunNote(NoteKind.Warning, policyNumber, reason));
}
