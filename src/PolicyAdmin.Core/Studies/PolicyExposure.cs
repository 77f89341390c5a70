using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Studies;

/// <summary>One record of a study. With the exit under study, it is exposed for all of its days.</summary>
/// <param name="PolicyYear">From 1.</param>
/// <param name="DaysExposed">Of its days.</param>
/// <param name="Days">365 or 366.</param>
/// <param name="HasExit">Whether the exit under study falls in it.</param>
/// <param name="SumAssured">That of its first day, in minor units.</param>
/// <param name="GainsByLapse">Whether it has a cash value to take or a premium to save. Only then does a projection let it lapse.</param>
public readonly record struct ExposedYear(int PolicyYear, int DaysExposed, int Days, bool HasExit, long SumAssured, bool GainsByLapse);

/// <summary>What one policy gives to a study: a record for each policy year that begins within the period, while it is in force.</summary>
public sealed class PolicyExposure
{
    private readonly Holding _stated;
    private readonly StudyRequest _study;
    private readonly Lifecycle _lifecycle;
    private readonly List<ExposedYear> _years = [];

    /// <param name="stated">The terms of its highest revision, with its other events.</param>
    /// <param name="study">The exit to count, and the period.</param>
    public PolicyExposure(Holding stated, StudyRequest study)
    {
        _stated = stated;
        _study = study;
        _lifecycle = new Lifecycle(stated, StatusRules.Current);
        foreach (var spell in Spells())
            Add(spell);
    }

    public IReadOnlyList<ExposedYear> Years => _years;

    /// <summary>Whether it left in the way under study within the period, but in a policy year that is no record.</summary>
    public bool HasUncountedExit { get; private set; }

    /// <summary>The day of its death, or of a lapse that was not reinstated, even outside the period.</summary>
    public DateOnly? Exit { get; private set; }

    private void Add(Spell spell)
    {
        Exit = spell.Exit is null ? null : spell.LastDay;
        var lastDay = LastDayAtRisk(spell);
        var hasExit = spell.Exit == _study.Kind && spell.LastDay == lastDay;
        var isCounted = false;
        var firstStart = spell.FirstDay > _study.From ? spell.FirstDay : _study.From;
        for (var year = YearOf(firstStart.AddDays(-1)) + 1; StartOf(year) <= lastDay; year++)
        {
            var start = StartOf(year);
            var days = StartOf(year + 1).DayNumber - start.DayNumber;
            var daysLeft = lastDay.DayNumber - start.DayNumber + 1;
            isCounted = hasExit && daysLeft <= days;
            var daysExposed = isCounted ? days : Math.Min(days, daysLeft);
            var holding = _lifecycle.HoldingOn(start);
            var gainsByLapse = holding.Product.CashValue is not null || holding.HasPremiumAfter(start);
            _years.Add(new ExposedYear(year, daysExposed, days, isCounted, holding.SumAssured, gainsByLapse));
        }

        HasUncountedExit |= hasExit && !isCounted && lastDay >= _study.From;
    }

    private DateOnly LastDayAtRisk(Spell spell)
    {
        // An annuity in payment cannot lapse.
        var endOfDeferral = _study.Kind == StudyKind.Lapses ? _stated.EndOfDeferral : null;
        ReadOnlySpan<DateOnly?> limits = [spell.LastDay, _lifecycle.EndDate?.AddDays(-1), endOfDeferral?.AddDays(-1)];
        var lastDay = _study.To;
        foreach (var limit in limits)
            lastDay = limit < lastDay ? limit.Value : lastDay;
        return lastDay;
    }

    /// <summary>The stretches of time in force, leaving aside the end of the term. There are several only after a reinstatement.</summary>
    private IEnumerable<Spell> Spells()
    {
        var changes = _lifecycle.StatusesSet().ToList();
        var firstDay = _stated.IssueDate;
        for (var index = 0; index < changes.Count; index++)
        {
            var (date, status) = changes[index];
            if (status == PolicyStatus.InForce)
                continue;

            // One that was cancelled by its issue date was never in force.
            if (status == PolicyStatus.Cancelled && date <= _stated.IssueDate)
                yield break;

            // What follows a lapse is no exit from the policies in force, unless a reinstatement comes between.
            var exit = ExitOf(status);
            var lastDay = exit == StudyKind.Lapses ? DayOfLapse(date) : date;
            index = changes.FindIndex(index, later => later.Status == PolicyStatus.InForce);
            if (index < 0)
            {
                yield return new Spell(firstDay, lastDay, exit);
                yield break;
            }

            // A lapse that is reinstated within its policy year, or by the next one's first day, leaves no gap.
            var reinstated = changes[index].Date;
            if (reinstated <= StartOf(YearOf(date) + 1))
                continue;
            yield return new Spell(firstDay, lastDay, Exit: null);
            firstDay = reinstated;
        }

        yield return new Spell(firstDay, LastDay: null, Exit: null);
    }

    private static StudyKind? ExitOf(PolicyStatus status) => status switch
    {
        PolicyStatus.Died or PolicyStatus.PayingAfterDeath => StudyKind.Deaths,
        PolicyStatus.Lapsed or PolicyStatus.Surrendered => StudyKind.Lapses,
        PolicyStatus.Cancelled or PolicyStatus.Matured or PolicyStatus.Expired or PolicyStatus.InForce or PolicyStatus.NotYetInForce => null,
    };

    private DateOnly DayOfLapse(DateOnly date)
    {
        var isAnniversary = date > _stated.IssueDate && date == StartOf(YearOf(date));
        return isAnniversary && _study.OnAnniversary == AnniversaryRule.DayBefore ? date.AddDays(-1) : date;
    }

    private DateOnly StartOf(int policyYear) => _stated.IssueDate.AddYears(policyYear - 1);

    /// <summary>0 before the issue.</summary>
    private int YearOf(DateOnly date)
    {
        var startingThatYear = date.Year - _stated.IssueDate.Year + 1;
        return Math.Max(0, StartOf(startingThatYear) <= date ? startingThatYear : startingThatYear - 1);
    }

    /// <summary>Both days are included. <paramref name="Exit"/> is the study that counts the way it ended, if any does.</summary>
    private readonly record struct Spell(DateOnly FirstDay, DateOnly? LastDay, StudyKind? Exit);
}
